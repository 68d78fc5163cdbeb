// SPDX-License-Identifier: GPL-2.0-or-later
/* Adds, removes and changes links, and takes mrtd off routers. */
#include "tools/mrtplan/advice/edit.h"

#include <math.h>
#include <string.h>

#include "tools/mrtplan/advice/link_spec.h"
#include "tools/mrtplan/analysis/outage.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/error.h"

/* Each option's name, then its value. */
static GPtrArray *requests;

static gboolean remember(const char *option, const char *value, G_GNUC_UNUSED gpointer data,
			 G_GNUC_UNUSED GError **error)
{
	if (!requests)
		requests = g_ptr_array_new();
	g_ptr_array_add(requests, g_strdup(option));
	g_ptr_array_add(requests, g_strdup(value));
	return TRUE;
}

const GOptionEntry edit_options[] = {
	{ "add", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, remember,
	  "Add a link: A,B,METRIC[,REVERSE][,capacity=N][,latency=MS]", "LINK" },
	{ "remove", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, remember, "Remove a link",
	  "A,B" },
	{ "set", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, remember,
	  "Change a link's metric, capacity or latency, written as for --add", "LINK" },
	{ "without", 0, G_OPTION_FLAG_FILENAME, G_OPTION_ARG_CALLBACK, remember,
	  "These do not run mrtd: names with commas between, or a file of names", "LIST" },
	G_OPTION_ENTRY_NULL,
};

static bool has_settings(const struct link_spec *spec)
{
	return spec->metrics[0] || !isnan(spec->capacity) || !isnan(spec->latency);
}

static void apply_settings(const struct network *network, struct link *link,
			   const struct link_spec *spec)
{
	for (int end = 0; end < 2; end++) {
		if (spec->metrics[0] && !network_node(network, link->ends[end])->is_lan)
			link->metrics[end] = spec->metrics[link->ends[end] != spec->ends[0]];
		if (!isnan(spec->capacity))
			link->capacities[end] = spec->capacity;
	}
	/* Only its metric made it drained. */
	link->drained &= !spec->metrics[0];
	if (!isnan(spec->latency)) {
		link->has_latency = true;
		link->latency = spec->latency;
	}
}

static char *describe(const char *verb, const struct network *network, const struct link *link,
		      uint32_t from)
{
	uint32_t to = link_far_end(link, from);
	GString *text = g_string_new(verb);

	g_string_append_printf(text, " link %s - %s: metric %u", network_name(network, from),
			       network_name(network, to), link_metric_from(link, from));
	if (link->metrics[0] != link->metrics[1])
		g_string_append_printf(text, ", and %u back", link_metric_from(link, to));
	if (link_capacity_from(link, from) > 0)
		g_string_append_printf(text, ", capacity %.10g", link_capacity_from(link, from));
	if (link->has_latency)
		g_string_append_printf(text, ", latency %g ms", link->latency);
	return g_string_free(g_string_append_c(text, '.'), FALSE);
}

static char *add_link(struct network *network, const struct link_spec *spec, GError **error)
{
	uint32_t count = network->links->len;
	struct link *link;

	if (!spec->metrics[0]) {
		fail(error, "a new link needs a metric: A,B,METRIC");
		return NULL;
	}
	if (network_node(network, spec->ends[0])->is_lan &&
	    network_node(network, spec->ends[1])->is_lan) {
		fail(error, "a link cannot join two LANs");
		return NULL;
	}
	link = network_add_link(network, spec->ends[0], spec->ends[1], 0, 0);
	/* After a removal, the number of links is no longer a free number. */
	if (count)
		link->number = network_link(network, count - 1)->number + 1;
	apply_settings(network, link, spec);
	return describe("Add", network, link, spec->ends[0]);
}

static char *change_link(struct network *network, const struct link_spec *spec, bool is_removal,
			 GError **error)
{
	uint32_t index = outage_cheapest_link(network, spec->ends[0], spec->ends[1]);
	char *sentence = NULL;

	if (index == NO_LINK) {
		fail(error, "no link joins these two");
	} else if (has_settings(spec) == is_removal) {
		fail(error, is_removal ? "give only the link's ends: A,B"
				       : "give a metric, capacity=N or latency=MS after the ends");
	} else {
		apply_settings(network, network_link(network, index), spec);
		sentence = describe(is_removal ? "Remove" : "Set", network,
				    network_link(network, index), spec->ends[0]);
		if (is_removal)
			g_array_remove_index(network->links, index);
	}
	return sentence;
}

static char *dismiss(struct network *network, const char *list, GError **error)
{
	g_autofree bool *is_listed = deployment_read_list(network, list, error);
	g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
	g_autofree char *joined = NULL;

	if (!is_listed)
		return NULL;
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		struct node *node = network_node(network, index);

		if (!is_listed[index])
			continue;
		node->runs_mrt = node->is_chosen_root = false;
		g_ptr_array_add(names, node->name);
	}
	if (!names->len) {
		fail(error, "this names no router");
		return NULL;
	}
	joined = g_strjoinv(", ", (char **)names->pdata);
	return g_strdup_printf("Run no mrtd on %s.", joined);
}

static char *apply(struct network *network, const char *option, const char *value, GError **error)
{
	struct link_spec spec;

	if (!strcmp(option, "--without"))
		return dismiss(network, value, error);
	if (!link_spec_parse(network, value, &spec, error))
		return NULL;
	if (!strcmp(option, "--add"))
		return add_link(network, &spec, error);
	return change_link(network, &spec, !strcmp(option, "--remove"), error);
}

GPtrArray *edits_apply(struct network *network, GError **error)
{
	g_autoptr(GPtrArray) sentences = g_ptr_array_new_with_free_func(g_free);

	if (!requests) {
		fail_usage(error, "give a change: --add, --remove, --set or --without");
		return NULL;
	}
	for (unsigned int at = 0; at < requests->len; at += 2) {
		const char *option = requests->pdata[at], *value = requests->pdata[at + 1];
		g_autofree char *shown = printable(value);
		char *sentence = apply(network, option, value, error);

		if (!sentence) {
			g_prefix_error(error, "%s %s: ", option, shown);
			return NULL;
		}
		g_ptr_array_add(sentences, sentence);
	}
	return g_steal_pointer(&sentences);
}
