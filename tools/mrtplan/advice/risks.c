// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan risks: the repairs that share a risk with the link that they protect. */
#include <inttypes.h>

#include "tools/mrtplan/advice/advice.h"
#include "tools/mrtplan/advice/exposure.h"
#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/prose.h"

#define LISTED_DESTINATIONS 3

static gboolean as_json;

static const GOptionEntry options[] = {
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON, with every destination", NULL },
	G_OPTION_ENTRY_NULL,
};

static char *join_links(const struct network *network, const GArray *links)
{
	GString *text = g_string_new(NULL);

	for (unsigned int at = 0; at < links->len; at++) {
		const uint32_t *ends = network_link(network, index_at(links, at))->ends;

		g_string_append_printf(text, "%s%s - %s", at ? ", " : "",
				       network_name(network, ends[0]),
				       network_name(network, ends[1]));
	}
	return g_string_free(text, FALSE);
}

static void add_exposure_row(struct sheet *sheet, const struct adjacencies *adjacencies,
			     const struct risk_group *group, const struct exposure *exposure)
{
	const struct network *network = adjacencies->network;
	const struct adjacency *hop = &adjacencies->all[exposure->hop];
	g_autofree char *crossed = join_links(network, exposure->crossed);
	g_autofree char *destinations =
		names_join(network, (const void *)exposure->destinations->data,
			   exposure->destinations->len, LISTED_DESTINATIONS);

	sheet_add(sheet, "%s", group->name);
	sheet_add(sheet, "%s > %s", network_name(network, hop->from),
		  network_name(network, hop->to.router));
	sheet_add(sheet, "%s", crossed);
	sheet_add(sheet, "%s", destinations);
}

static void print_exposures(const GPtrArray *groups, const struct adjacencies *adjacencies)
{
	struct sheet *sheet = sheet_new("llll", "Group|Protected hop|Repair crosses|Destinations");
	unsigned int count = 0;

	for (unsigned int at = 0; at < groups->len; at++) {
		const struct risk_group *group = groups->pdata[at];

		for (unsigned int each = 0; each < group->exposures->len; each++)
			if (count++ < text_page.longest_list)
				add_exposure_row(sheet, adjacencies, group,
						 group->exposures->pdata[each]);
	}
	page_show(&text_page, sheet);
	if (count > text_page.longest_list)
		page_say(&text_page, "--json lists the other %u.", count - text_page.longest_list);
}

static void print_text(const GPtrArray *groups, const struct adjacencies *adjacencies)
{
	struct sheet *sheet = sheet_new("lrrrr", "Group|Links|Repairs|Exposed|Avoidable");
	unsigned int exposed = 0;

	for (unsigned int at = 0; at < groups->len; at++) {
		const struct risk_group *group = groups->pdata[at];

		exposed += group->exposed > 0;
		sheet_add(sheet, "%s", group->name);
		sheet_add(sheet, "%u", group->links->len);
		sheet_add(sheet, "%" PRIu64, group->repairs);
		sheet_add(sheet, "%" PRIu64, group->exposed);
		sheet_add(sheet, "%" PRIu64, group->avoidable);
	}
	advice_print_title("Shared risks", adjacencies->network);
	page_say(
		&text_page,
		"Groups with exposed repairs: %u of %u. A repair is exposed if it may cross another link of the group whose link it protects. That is avoidable if the group's loss leaves some path: the traffic then waits for the IGP.",
		exposed, groups->len);
	page_show(&text_page, sheet);
	if (exposed)
		print_exposures(groups, adjacencies);
}

static void add_links(struct json_object *list, const struct network *network, const GArray *links)
{
	for (unsigned int at = 0; at < links->len; at++) {
		const struct link *link = network_link(network, index_at(links, at));
		struct json_object *object = json_add_object(list, NULL);

		json_add_text(object, "from", network_name(network, link->ends[0]));
		json_add_text(object, "to", network_name(network, link->ends[1]));
		json_add_count(object, "link", link->number);
	}
}

static void add_exposure(struct json_object *object, const struct adjacencies *adjacencies,
			 const struct exposure *exposure)
{
	const struct network *network = adjacencies->network;
	const struct adjacency *hop = &adjacencies->all[exposure->hop];
	struct json_object *list;

	json_add_text(object, "from", network_name(network, hop->from));
	json_add_text(object, "to", network_name(network, hop->to.router));
	json_add_count(object, "link", network_link(network, exposure->link)->number);
	add_links(json_add_array(object, "crosses"), network, exposure->crossed);
	list = json_add_array(object, "destinations");
	for (unsigned int at = 0; at < exposure->destinations->len; at++)
		json_add_text(list, NULL,
			      network_name(network, index_at(exposure->destinations, at)));
}

static void print_json(const GPtrArray *groups, const struct adjacencies *adjacencies)
{
	struct json_object *document = json_new_document();
	struct json_object *list = json_add_array(document, "groups");

	for (unsigned int at = 0; at < groups->len; at++) {
		const struct risk_group *group = groups->pdata[at];
		struct json_object *object = json_add_object(list, NULL), *hops;

		json_add_text(object, "name", group->name);
		add_links(json_add_array(object, "links"), adjacencies->network, group->links);
		json_add_count(object, "repairs", group->repairs);
		json_add_count(object, "exposed", group->exposed);
		json_add_count(object, "avoidable", group->avoidable);
		hops = json_add_array(object, "exposedHops");
		for (unsigned int each = 0; each < group->exposures->len; each++)
			add_exposure(json_add_object(hops, NULL), adjacencies,
				     group->exposures->pdata[each]);
	}
	json_print(document);
}

static bool risks(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	g_autoptr(GPtrArray) groups = risk_groups_list(network);
	struct adjacencies *adjacencies;
	struct forwarding *forwarding;
	struct atlas *atlas;

	if (!groups->len)
		return fail_at(
			error, network->path, 0,
			"no link has a shared risk group: give them in a column or attribute \"srlg\"");
	atlas = atlas_new(network, error);
	if (!atlas)
		return false;
	adjacencies = adjacencies_new(network);
	progress_begin(2, "Repairs");
	forwarding = forwarding_new(adjacencies, MRT_LOWPOINT, MRT_POLICY_SHORTCUTS_FIRST);
	risk_groups_examine(groups, atlas, forwarding);
	progress_end();
	(as_json ? print_json : print_text)(groups, adjacencies);
	forwarding_free(forwarding);
	adjacencies_free(adjacencies);
	atlas_free(atlas);
	return true;
}

const struct command risks_command = {
	.name = "risks",
	.summary = "List the repairs that share a risk with the link that they protect",
	.options = options,
	.shared_options = { deployment_options, parallel_options },
	.run = risks,
};
