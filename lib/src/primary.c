// SPDX-License-Identifier: GPL-2.0-or-later
/* The source's own SPF through the whole graph, with every equal-cost next hop. */
#include "workspace.h"

/*
 * Over a metric of 0 a tie can reach a node that has left the heap. It then goes round again, so
 * that the new next hops reach what lies beyond it.
 */
static void tie_over_free_arc(struct mrt_workspace *workspace, uint32_t node, uint32_t hops)
{
	struct hop_store *store = &workspace->hops;
	struct label *label = &workspace->primary.items[node];
	uint32_t before = label_settle(store, label);

	if (node == workspace->source)
		return;
	label->hops = hops_defer_union(store, before, hops);
	if (label_settle(store, label) != before && !store->failed)
		heap_push(&workspace->heap, label->distance, node);
}

static inline void relax(struct mrt_workspace *workspace, uint32_t node, uint64_t base,
			 uint64_t metric, uint32_t hops)
{
	struct label *label = &workspace->primary.items[node];

	if (base + metric < label->distance) {
		*label = (struct label){ base + metric, hops };
		heap_push(&workspace->heap, base + metric, node);
	} else if (base + metric == label->distance && hops != label->hops) {
		if (metric)
			label->hops = hops_defer_union(&workspace->hops, label->hops, hops);
		else
			tie_over_free_arc(workspace, node, hops);
	}
}

/* A LAN of the source passes on no next hop of its own: each router on it has one already. */
static void leave_source(struct mrt_workspace *workspace)
{
	for (uint32_t hop = 1; hop <= workspace->hops.adjacencies.count; hop++) {
		const struct adjacency *adjacency = hop_adjacency(&workspace->hops, hop);
		uint32_t to = adjacency->hop.router, lan = adjacency->lan;

		if (to == lan)
			relax(workspace, to, 0, adjacency->metric, NO_HOPS);
		else if (lan == NONE || !(workspace->graph->traits[lan] & NO_TRANSIT))
			relax(workspace, to, 0, adjacency->metric, hop);
	}
}

static void add_hops_to_own_lans(struct mrt_workspace *workspace)
{
	struct hop_store *store = &workspace->hops;

	for (uint32_t hop = 1; hop <= store->adjacencies.count; hop++) {
		const struct adjacency *adjacency = hop_adjacency(store, hop);
		struct label *label = &workspace->primary.items[adjacency->hop.router];

		if (adjacency->hop.router != adjacency->lan || adjacency->metric != label->distance)
			continue;
		label->hops = hops_defer_union(store, label->hops, hop);
		label_settle(store, label);
	}
}

bool find_primary_paths(struct mrt_workspace *workspace)
{
	const struct mrt_graph *graph = workspace->graph;
	struct label *labels;

	if (!RESERVE(workspace->primary, graph->nodes.count))
		return false;
	labels = workspace->primary.items;
	for (size_t node = 0; node < graph->nodes.count; node++)
		labels[node] = (struct label){ MRT_UNREACHABLE, NO_HOPS };
	labels[workspace->source].distance = 0;
	workspace->hops.pending.count = 0;
	heap_reset(&workspace->heap);

	leave_source(workspace);
	while (workspace->heap.entries.count) {
		struct heap_entry entry = heap_pop(&workspace->heap);
		uint32_t node = entry.item, end = arcs_end(graph, node), hops;

		if (entry.key != labels[node].distance)
			continue;
		hops = label_settle(&workspace->hops, &labels[node]);
		if (graph->traits[node] & NO_TRANSIT)
			continue;
		for (uint32_t arc = graph->spans[node].first; arc < end; arc++)
			relax(workspace, graph->arcs[arc].to, entry.key, graph->arcs[arc].metric,
			      hops);
	}
	add_hops_to_own_lans(workspace);
	return !workspace->heap.failed && !workspace->hops.failed;
}
