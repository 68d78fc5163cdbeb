// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan dump: prints all that RFC 7811 computes for one island, to compare implementations. */
#include <inttypes.h>

#include "tools/mrtplan/command.h"
#include "tools/mrtplan/dump_case.h"
#include "tools/mrtplan/dump_lines.h"
#include "tools/mrtplan/report/study.h"

#define METHODS "lowpoint, spf, hybrid or destination-rooted"

static char *root_name, *method_name;

static const GOptionEntry options[] = {
	{ "root", 0, 0, G_OPTION_ARG_FILENAME, &root_name,
	  "GADAG root (default: the one that the routers would elect)", "ROUTER" },
	{ "gadag", 0, 0, G_OPTION_ARG_FILENAME, &method_name, "Construction: " METHODS, "METHOD" },
	G_OPTION_ENTRY_NULL,
};

static bool choose_method(enum mrt_construction *method, GError **error)
{
	for (*method = MRT_LOWPOINT; *method < CONSTRUCTION_COUNT; ++*method)
		if (!method_name || !g_ascii_strcasecmp(method_name, construction_names[*method]))
			return true;
	return fail_usage(error, "--gadag takes " METHODS ", not \"%s\"", method_name);
}

static bool takes_part(const struct node *node)
{
	return node->runs_mrt && !node->drained && !node->overloaded;
}

static bool is_better_root(const struct node *node, const struct node *rival)
{
	if (node->root_priority != rival->root_priority)
		return node->root_priority < rival->root_priority;
	return node->id > rival->id;
}

/* Of several islands, the dump shows that of the best candidate in the whole network. */
static bool elect_root(const struct network *network, uint32_t *root, GError **error)
{
	*root = NO_NODE;
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const struct node *node = network_node(network, index);

		if (takes_part(node) && !node->is_lan &&
		    (*root == NO_NODE || is_better_root(node, network_node(network, *root))))
			*root = index;
	}
	return *root != NO_NODE || fail_at(error, network->path, 0, "no router runs MRT");
}

static bool choose_root(const struct network *network, uint32_t *root, GError **error)
{
	if (!root_name)
		return elect_root(network, root, error);
	*root = network_find(network, root_name, error);
	if (*root == NO_NODE)
		return false;
	return takes_part(network_node(network, *root)) ||
	       fail(error, "\"%s\" cannot be the root: it is in no MRT island",
		    network_name(network, *root));
}

/* RFC 7811, section 5.4. libmrt cannot apply this rule to a LAN that it takes for a router. */
static void exclude_ineligible_lans(struct network *network)
{
	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		for (int side = 0; side < 2; side++)
			if (link->ineligible && network_node(network, link->ends[side])->is_lan)
				network_node(network, link->ends[side])->runs_mrt = false;
	}
}

/* The format names nodes by id alone, and gives a LAN next hops like any router. */
static bool turn_lans_into_routers(struct network *network, GError **error)
{
	g_autoptr(GHashTable) seen = g_hash_table_new(g_int64_hash, g_int64_equal);

	for (uint32_t index = 0; index < network->nodes->len; index++) {
		struct node *node = network_node(network, index);

		node->is_lan = false;
		if (!g_hash_table_add(seen, &node->id))
			return fail_at(error, network->path, 0,
				       "\"%s\" shares the id %" PRIu64
				       " with another node, so a dump could not tell them apart",
				       node->name, node->id);
	}
	return true;
}

static bool dump(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	g_autoptr(GHashTable) prefixes = NULL;
	struct mrt_workspace *workspace;
	enum mrt_construction method;
	struct mrt_graph *graph;
	uint32_t root;

	if (!choose_method(&method, error) || !case_apply_profiles(network, error))
		return false;
	exclude_ineligible_lans(network);
	if (!choose_root(network, &root, error) || !turn_lans_into_routers(network, error))
		return false;
	prefixes = case_read_prefixes(network, error);
	if (!prefixes)
		return false;

	graph = graph_new(network);
	workspace = workspace_new();
	graph_require(mrt_compute(workspace, graph, root, root, method));
	dump_print(network, workspace, prefixes);
	mrt_workspace_free(workspace);
	mrt_graph_free(graph);
	return true;
}

const struct command dump_command = {
	.name = "dump",
	.summary = "Print the GADAG, and every router's next hops and alternates",
	.options = options,
	.run = dump,
};
