// SPDX-License-Identifier: GPL-2.0-or-later
/* The source's own SPF through the whole graph, with every equal-cost next hop. */
#include "frontier.h"
#include "workspace.h"

struct search {
	struct mrt_workspace *workspace;
	const struct span *spans;
	const struct arc *arcs;
	const uint8_t *traits;
	struct label *labels;
	struct frontier frontier;
};

/* Returns whether the node gained a next hop. */
static bool merge_now(struct hop_store *store, struct label *label, uint32_t hops)
{
	uint32_t before = label_settle(store, label);

	label->hops = hops_defer_union(store, before, hops);
	return label_settle(store, label) != before && !store->failed;
}

/*
 * Returns whether what lies beyond the node must be looked at. That is so for a tie only if the
 * node may have been passed already: in a chain, or over a metric of 0.
 */
static inline bool improve(struct search *search, uint32_t node, struct label offer, bool is_free)
{
	struct hop_store *store = &search->workspace->hops;
	struct label *label = &search->labels[node];

	if (offer.distance < label->distance) {
		*label = offer;
		return true;
	}
	if (offer.distance > label->distance || offer.hops == label->hops)
		return false;
	if (is_free || search->traits[node] & (DEAD_END | IN_CHAIN))
		return node != search->workspace->source && merge_now(store, label, offer.hops);
	label->hops = hops_defer_union(store, label->hops, offer.hops);
	return false;
}

/*
 * Most routers of a real network have one link or two. They need no turn in the heap: a chain of
 * them is walked at once, and at most once more from its other end.
 */
static inline void relax(struct search *search, uint32_t from, struct label base, struct arc arc)
{
	struct label offer = { base.distance + arc.metric, base.hops };

	while (improve(search, arc.to, offer, offer.distance == base.distance)) {
		uint32_t node = arc.to;
		const struct arc *pair;

		if (search->traits[node] & DEAD_END)
			return;
		if (!(search->traits[node] & IN_CHAIN) ||
		    offer.distance - base.distance > FRONTIER_WIDTH / 2) {
			frontier_push(&search->frontier, offer.distance, node);
			return;
		}
		pair = &search->arcs[search->spans[node].first];
		arc = pair[pair->to == from];
		from = node;
		offer.distance += arc.metric;
	}
}

static inline bool make_room(struct search *search, size_t more)
{
	struct mrt_workspace *workspace = search->workspace;

	if (!RESERVE(workspace->frontier, search->frontier.count + more))
		return false;
	search->frontier.entries = workspace->frontier.items;
	return true;
}

/* A LAN of the source passes on no next hop of its own: each router on it has one already. */
static void leave_source(struct search *search)
{
	const struct hop_store *store = &search->workspace->hops;

	for (uint32_t hop = 1; hop <= store->adjacencies.count; hop++) {
		const struct adjacency *adjacency = hop_adjacency(store, hop);
		uint32_t to = adjacency->hop.router, lan = adjacency->lan;
		struct label offer = { adjacency->metric, to == lan ? NO_HOPS : hop };

		if ((lan == NONE || to == lan || !(search->traits[lan] & NO_TRANSIT)) &&
		    improve(search, to, offer, false))
			frontier_push(&search->frontier, offer.distance, to);
	}
}

static bool run_search(struct search search)
{
	while (search.frontier.count) {
		uint64_t entry = frontier_pop(&search.frontier);
		uint32_t node = frontier_node(entry);
		uint32_t arc = search.spans[node].first, end = search.spans[node + 1].first;
		struct label base = search.labels[node];

		if (entry != frontier_entry(base.distance, node))
			continue;
		base.hops = label_settle(&search.workspace->hops, &search.labels[node]);
		if (search.traits[node] & NO_TRANSIT)
			continue;
		if (!make_room(&search, end - arc))
			return false;
		__builtin_prefetch(
			&search.arcs[search.spans[frontier_node(*search.frontier.entries)].first]);
		for (; arc < end; arc++)
			relax(&search, node, base, search.arcs[arc]);
	}
	return true;
}

static void add_hops_to_own_lans(struct mrt_workspace *workspace)
{
	struct hop_store *store = &workspace->hops;

	for (uint32_t hop = 1; hop <= store->adjacencies.count; hop++) {
		const struct adjacency *adjacency = hop_adjacency(store, hop);
		struct label *label = &workspace->primary.items[adjacency->hop.router];

		if (adjacency->hop.router == adjacency->lan && adjacency->metric == label->distance)
			merge_now(store, label, hop);
	}
}

bool find_primary_paths(struct mrt_workspace *workspace)
{
	const struct mrt_graph *graph = workspace->graph;
	struct search search = { workspace, graph->spans, graph->arcs, .traits = graph->traits };

	if (!RESERVE(workspace->primary, graph->nodes.count) ||
	    !make_room(&search, workspace->hops.adjacencies.count))
		return false;
	search.labels = workspace->primary.items;
	for (size_t node = 0; node < graph->nodes.count; node++)
		search.labels[node] = (struct label){ MRT_UNREACHABLE, NO_HOPS };
	search.labels[workspace->source].distance = 0;
	workspace->hops.pending.count = 0;

	leave_source(&search);
	if (!run_search(search))
		return false;
	add_hops_to_own_lans(workspace);
	return !workspace->hops.failed;
}
