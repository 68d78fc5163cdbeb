// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan convert: writes the network as it was understood, for people and for other programs. */
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/command.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/read/demands.h"

static gboolean as_json;
static char *demand_file;

static const GOptionEntry options[] = {
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON, with every node and its flags",
	  NULL },
	{ "demands", 0, 0, G_OPTION_ARG_FILENAME, &demand_file,
	  "Write the demands of this file, in place of the links or in the JSON", "FILE" },
	G_OPTION_ENTRY_NULL,
};

static void add_node(struct json_object *nodes, const struct node *node)
{
	struct json_object *object = json_add_object(nodes, NULL);

	json_add_text(object, "name", node->name);
	json_add_count(object, "id", node->id);
	json_add_flag(object, "lan", node->is_lan);
	json_add_flag(object, "mrt", node->runs_mrt && !node->is_lan);
	json_add_flag(object, "drained", node->drained);
	json_add_flag(object, "overloaded", node->overloaded);
	json_add_count(object, "rootPriority", node->root_priority);
	if (node->has_position) {
		json_add_real(object, "x", node->x);
		json_add_real(object, "y", node->y);
	}
}

static void add_link(struct json_object *links, const struct network *network,
		     const struct link *link)
{
	struct json_object *object = json_add_object(links, NULL), *risks = NULL;

	json_add_text(object, "from", network_name(network, link->ends[0]));
	json_add_text(object, "to", network_name(network, link->ends[1]));
	json_add_count(object, "metric", link->metrics[0]);
	json_add_count(object, "reverseMetric", link->metrics[1]);
	json_add_flag(object, "ineligible", link->ineligible);
	json_add_flag(object, "drained", link->drained);
	if (link->capacities[0] > 0 || link->capacities[1] > 0) {
		json_add_real(object, "capacity", link->capacities[0]);
		json_add_real(object, "reverseCapacity", link->capacities[1]);
	}
	if (link->has_latency)
		json_add_real(object, "latency", link->latency);
	if (*link->risks)
		risks = json_add_array(object, "sharedRisks");
	for (const char *const *risk = link->risks; *risk; risk++)
		json_add_text(risks, NULL, *risk);
}

static void add_demands(struct json_object *document, const struct network *network)
{
	struct json_object *list = json_add_array(document, "demands");

	for (unsigned int at = 0; at < network->demands->len; at++) {
		const struct demand *demand = (struct demand *)(void *)network->demands->data + at;
		struct json_object *object = json_add_object(list, NULL);

		json_add_text(object, "from", network_name(network, demand->from));
		json_add_text(object, "to", network_name(network, demand->to));
		json_add_real(object, "traffic", demand->traffic);
	}
}

static void print_json(const struct network *network)
{
	struct json_object *document = json_new_document(), *list;

	json_add_text(document, "format", network->format);
	json_add_text(document, "metric", network->metric_source);
	json_add_text(document, "capacity", network->capacity_source);
	json_add_text(document, "latency", network->latency_source);
	json_add_text(document, "trafficUnit", network->traffic_unit);
	json_add_flag(document, "madeUpIds", network->has_made_up_ids);
	list = json_add_array(document, "nodes");
	for (uint32_t index = 0; index < network->nodes->len; index++)
		add_node(list, network_node(network, index));
	list = json_add_array(document, "links");
	for (uint32_t index = 0; index < network->links->len; index++)
		add_link(list, network, network_link(network, index));
	if (network->demands->len)
		add_demands(document, network);
	json_print(document);
}

/* RFC 4180. An apostrophe keeps a spreadsheet from running a name as a formula. */
static void print_cell(const char *name)
{
	bool is_formula = strspn(name + strspn(name, "'"), FORMULA_MARKS);

	if (!is_formula && !strpbrk(name, ",;|\"# ")) {
		fputs(name, stdout);
		return;
	}
	fputs(is_formula ? "\"'" : "\"", stdout);
	for (; *name; name++) {
		if (*name == '"')
			putchar('"');
		putchar(*name);
	}
	putchar('"');
}

static void print_ends(const struct network *network, uint32_t from, uint32_t to)
{
	print_cell(network_name(network, from));
	putchar(',');
	print_cell(network_name(network, to));
}

static void print_edge_list(const struct network *network)
{
	puts("from,to,metric,reverse_metric");
	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		print_ends(network, link->ends[0], link->ends[1]);
		printf(",%u,%u\n", link->metrics[0], link->metrics[1]);
	}
}

static void print_demands(const struct network *network)
{
	if (network->traffic_unit)
		printf("from,to,traffic (%s)\n", network->traffic_unit);
	else
		puts("from,to,traffic");
	for (unsigned int at = 0; at < network->demands->len; at++) {
		const struct demand *demand = (struct demand *)(void *)network->demands->data + at;

		print_ends(network, demand->from, demand->to);
		printf(",%.15g\n", demand->traffic);
	}
}

static bool convert(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	unsigned int shown = network->notes->len;

	if (demand_file && !demands_read(network, demand_file, NULL, error))
		return false;
	for (; shown < network->notes->len; shown++)
		fprintf(stderr, "mrtplan: note: %s\n", (char *)network->notes->pdata[shown]);
	if (as_json)
		print_json(network);
	else if (demand_file)
		print_demands(network);
	else
		print_edge_list(network);
	return true;
}

const struct command convert_command = {
	.name = "convert",
	.summary = "Write the network as a clean edge list, or as JSON",
	.options = options,
	.run = convert,
};
