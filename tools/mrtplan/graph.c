// SPDX-License-Identifier: GPL-2.0-or-later
/* Hands a network to libmrt. */
#include "tools/mrtplan/graph.h"

void graph_require(enum mrt_status status)
{
	if (status != MRT_OK)
		g_error("libmrt: %s", mrt_status_text(status));
}

static void add_node(struct mrt_graph *graph, const struct node *from, uint8_t best_priority)
{
	struct mrt_node node = {
		.key = { from->id, from->is_lan, from->designated_router },
		.flags = (from->runs_mrt ? MRT_NODE_SUPPORTS_PROFILE : 0) |
			 (from->drained ? MRT_NODE_IGP_EXCLUDED : 0) |
			 (from->overloaded ? MRT_NODE_NO_TRANSIT : 0),
		.root_priority = from->is_chosen_root ? 0 : MAX(from->root_priority, best_priority),
	};

	graph_require(mrt_graph_add_node(graph, &node, NULL));
}

static void add_link(struct mrt_graph *graph, const struct link *from)
{
	struct mrt_link link = {
		.from = from->ends[0],
		.to = from->ends[1],
		.metric = from->metrics[0],
		.reverse_metric = from->metrics[1],
		.flags = (from->ineligible ? MRT_LINK_INELIGIBLE : 0) |
			 (from->drained ? MRT_LINK_IGP_EXCLUDED : 0),
		.tie_key = from->number,
	};

	graph_require(mrt_graph_add_link(graph, &link, NULL));
}

struct mrt_graph *graph_new(const struct network *network)
{
	struct mrt_graph *graph = mrt_graph_new();
	uint8_t best_priority = 0;

	graph_require(graph ? MRT_OK : MRT_ERROR_MEMORY);
	/* Priority 0 is kept for a chosen root, if there is one. */
	for (uint32_t index = 0; index < network->nodes->len; index++)
		best_priority |= network_node(network, index)->is_chosen_root;
	for (uint32_t index = 0; index < network->nodes->len; index++)
		add_node(graph, network_node(network, index), best_priority);
	for (uint32_t index = 0; index < network->links->len; index++)
		add_link(graph, network_link(network, index));
	graph_require(mrt_graph_finish(graph));
	return graph;
}

struct mrt_workspace *workspace_new(void)
{
	struct mrt_workspace *workspace = mrt_workspace_new();

	graph_require(workspace ? MRT_OK : MRT_ERROR_MEMORY);
	return workspace;
}

bool workspace_visit(struct mrt_workspace *workspace, const struct mrt_graph *graph,
		     uint32_t router, enum mrt_construction construction)
{
	const struct mrt_node *node = mrt_graph_node(graph, router);

	/* Asking libmrt would cost the GADAG that the workspace holds. */
	if (node->key.pseudonode || node->flags != MRT_NODE_SUPPORTS_PROFILE)
		return false;
	if (mrt_in_island(workspace, router))
		graph_require(mrt_move_source(workspace, router));
	else
		graph_require(mrt_compute(workspace, graph, router, MRT_NO_INDEX, construction));
	return true;
}

static int compare_islands(const void *left, const void *right)
{
	const struct island *first = left, *second = right;

	if (first->routers != second->routers)
		return first->routers > second->routers ? -1 : 1;
	return (first->root > second->root) - (first->root < second->root);
}

/* Fills `roots`, by node, with the root of each router's island. */
static void list_islands(const struct mrt_graph *graph, struct islands *islands, uint32_t *roots)
{
	uint32_t count = mrt_graph_node_count(graph);
	struct mrt_workspace *workspace = workspace_new();

	for (uint32_t node = 0; node < count; node++)
		roots[node] = NO_NODE;
	for (uint32_t router = 0; router < count; router++) {
		if (roots[router] != NO_NODE ||
		    !workspace_visit(workspace, graph, router, MRT_LOWPOINT))
			continue;
		islands->all[islands->count++] =
			(struct island){ mrt_root(workspace), mrt_island_size(workspace) };
		for (uint32_t node = router; node < count; node++)
			if (mrt_in_island(workspace, node) &&
			    !mrt_graph_node(graph, node)->key.pseudonode)
				roots[node] = mrt_root(workspace);
	}
	mrt_workspace_free(workspace);
}

struct islands *islands_find(const struct mrt_graph *graph)
{
	uint32_t count = mrt_graph_node_count(graph);
	g_autofree uint32_t *roots = g_new0(uint32_t, count);
	struct islands *islands = g_new0(struct islands, 1);

	islands->all = g_new(struct island, count);
	islands->of_router = g_new0(uint32_t, count);
	list_islands(graph, islands, roots);
	qsort(islands->all, islands->count, sizeof(*islands->all), compare_islands);
	for (uint32_t index = 0; index < islands->count; index++)
		islands->of_router[islands->all[index].root] = index;
	for (uint32_t node = 0; node < count; node++)
		islands->of_router[node] =
			roots[node] == NO_NODE ? NO_ISLAND : islands->of_router[roots[node]];
	return islands;
}

void islands_free(struct islands *islands)
{
	g_free(islands->all);
	g_free(islands->of_router);
	g_free(islands);
}
