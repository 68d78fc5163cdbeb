// SPDX-License-Identifier: GPL-2.0-or-later
/* The steps of section 5 in order, and the queries that only read their results. */
#include "workspace.h"

/* Neighbours' tables outlast a change of source while they have no more cells than this. */
#define NEIGHBOR_CELLS ((size_t)1 << 20)

struct mrt_workspace *mrt_workspace_new(void)
{
	return calloc(1, sizeof(struct mrt_workspace));
}

void mrt_workspace_free(struct mrt_workspace *workspace)
{
	if (!workspace)
		return;
	gadag_release(&workspace->gadag);
	hops_release(&workspace->hops);
	tables_release(&workspace->island_tables);
	tables_release(&workspace->source_tables);
	tables_release(&workspace->neighbor_tables);
	proxies_release(&workspace->proxies);
	for (size_t view = 0; view < workspace->views.count; view++)
		free(workspace->views.items[view].routes.items);
	free(workspace->views.items);
	free(workspace->primary.items);
	free(workspace->routes_across_lans.items);
	free(workspace->plain_neighbors.items);
	free(workspace->heap.entries.items);
	free(workspace->frontier.items);
	free(workspace->labels.items);
	free(workspace->owners.items);
	free(workspace->to_prefix.items);
	free(workspace->touched.items);
	free(workspace);
}

/*
 * Sections 5.2 and 5.3. The search from the root finds the island as well, so try the graph's
 * best router first: only where that lies in another island is an election needed.
 */
static void explore_from_elected_root(struct gadag *gadag, uint32_t source)
{
	uint32_t root = NONE;

	gadag_explore(gadag, gadag->graph->best_root);
	if (gadag_contains(gadag, source))
		return;
	gadag_explore(gadag, source);
	for (uint32_t node = 0; node < gadag->graph->nodes.count; node++)
		if (gadag_contains(gadag, node) && is_better_root(gadag->graph, node, root))
			root = node;
	gadag_explore(gadag, root);
}

static uint32_t count_routers(const struct gadag *gadag)
{
	uint32_t count = gadag->size;

	if (gadag->graph->has_pseudonodes)
		for (uint32_t at = 0; at < gadag->size; at++)
			count -= is_pseudonode(gadag->graph, gadag->sorted.items[at]);
	return count;
}

static enum mrt_status compute_for_source(struct mrt_workspace *workspace, uint32_t source)
{
	workspace->node_count = 0;
	workspace->source = source;
	tables_forget(&workspace->source_tables);
	if (workspace->neighbor_tables.list.count * workspace->graph->nodes.count > NEIGHBOR_CELLS)
		tables_forget(&workspace->neighbor_tables);
	if (!hops_start(&workspace->hops, workspace->graph, source) ||
	    !find_primary_paths(workspace) || !find_routes(workspace) ||
	    !list_plain_neighbors(workspace))
		return MRT_ERROR_MEMORY;
	workspace->node_count = workspace->graph->nodes.count;
	return MRT_OK;
}

enum mrt_status mrt_compute(struct mrt_workspace *workspace, const struct mrt_graph *graph,
			    uint32_t source, uint32_t root, enum mrt_construction construction)
{
	struct gadag *gadag = &workspace->gadag;

	workspace->node_count = 0;
	workspace->graph = graph;
	workspace->construction = construction;
	memset(workspace->counters, 0, sizeof(workspace->counters));
	tables_forget(&workspace->island_tables);
	tables_forget(&workspace->neighbor_tables);
	proxies_forget(&workspace->proxies);

	if (!graph->finished)
		return MRT_ERROR_STATE;
	if (source >= graph->nodes.count || (root != NONE && root >= graph->nodes.count) ||
	    (unsigned int)construction > MRT_DESTINATION_ROOTED)
		return MRT_ERROR_ARGUMENT;
	if (!is_eligible_router(graph, source))
		return MRT_ERROR_NOT_MEMBER;
	if (!gadag_reserve(gadag, graph))
		return MRT_ERROR_MEMORY;

	if (root == NONE)
		explore_from_elected_root(gadag, source);
	else
		gadag_explore(gadag, root);
	if (!is_eligible_router(graph, gadag->root) || !gadag_contains(gadag, source))
		return MRT_ERROR_BAD_ROOT;
	if (!gadag_construct(gadag, construction))
		return MRT_ERROR_MEMORY;
	workspace->root = gadag->root;
	workspace->island_routers = count_routers(gadag);
	return compute_for_source(workspace, source);
}

enum mrt_status mrt_move_source(struct mrt_workspace *workspace, uint32_t source)
{
	if (!workspace->node_count)
		return MRT_ERROR_STATE;
	if (!in_island(workspace, source) || is_pseudonode(workspace->graph, source))
		return MRT_ERROR_NOT_MEMBER;
	return compute_for_source(workspace, source);
}

bool reroot(struct mrt_workspace *workspace, uint32_t root)
{
	if (workspace->gadag.root == root && workspace->routes)
		return true;
	gadag_explore(&workspace->gadag, root);
	return gadag_construct(&workspace->gadag, MRT_LOWPOINT) && find_routes(workspace);
}

uint32_t mrt_source(const struct mrt_workspace *workspace)
{
	return workspace->node_count ? workspace->source : NONE;
}

uint32_t mrt_root(const struct mrt_workspace *workspace)
{
	return workspace->node_count ? workspace->root : NONE;
}

bool mrt_in_island(const struct mrt_workspace *workspace, uint32_t node)
{
	return in_island(workspace, node);
}

uint32_t mrt_island_size(const struct mrt_workspace *workspace)
{
	return workspace->node_count ? workspace->island_routers : 0;
}

enum mrt_direction mrt_link_direction(struct mrt_workspace *workspace, uint32_t link)
{
	const struct mrt_link *ends;

	if (!workspace->node_count || link >= workspace->graph->links.count)
		return MRT_NOT_IN_GADAG;
	ends = &workspace->graph->links.items[link];
	if (!in_island(workspace, ends->from) || !is_eligible_link(workspace->graph, ends))
		return MRT_NOT_IN_GADAG;
	/* Only the routes need memory; the GADAG is sound either way. */
	if (!face(workspace, workspace->root))
		query_status(workspace);
	return gadag_direction(&workspace->gadag, ends->from, ends->to);
}

uint64_t mrt_distance(const struct mrt_workspace *workspace, uint32_t destination)
{
	if (destination >= workspace->node_count)
		return MRT_UNREACHABLE;
	return workspace->primary.items[destination].distance;
}

struct mrt_next_hops mrt_primary_next_hops(const struct mrt_workspace *workspace,
					   uint32_t destination)
{
	if (destination >= workspace->node_count)
		return (struct mrt_next_hops){ 0 };
	return hops_list(&workspace->hops, workspace->primary.items[destination].hops);
}

struct mrt_next_hops mrt_color_next_hops(struct mrt_workspace *workspace, uint32_t destination,
					 enum mrt_color color)
{
	if (!in_island(workspace, destination) || (unsigned int)color > MRT_RED)
		return (struct mrt_next_hops){ 0 };
	if (!face(workspace, destination)) {
		query_status(workspace);
		return (struct mrt_next_hops){ 0 };
	}
	return hops_list(&workspace->hops, workspace->routes[destination].hops[color]);
}

struct mrt_next_hops mrt_adjacencies(const struct mrt_workspace *workspace)
{
	if (!workspace->node_count)
		return (struct mrt_next_hops){ 0 };
	return hops_list(&workspace->hops, workspace->hops.neighbors);
}

uint64_t mrt_count(const struct mrt_workspace *workspace, enum mrt_counter counter)
{
	if ((unsigned int)counter > MRT_COUNT_PROXY_COMPUTATIONS)
		return 0;
	return workspace->counters[counter];
}
