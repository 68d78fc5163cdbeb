// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A router R on a new path from S to a prefix used to send it through S if that way was no longer:
 *
 *   old(R, S) + old(S, prefix) <= new(R, prefix) = new(S, prefix) - new(S, R)
 *
 * So R turns back each prefix whose distance has grown by at least old(R, S) + new(S, R), which is
 * its threshold. If more than our own links were lost, any router may, and all thresholds are 0.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "mrtd/plan/microloop.h"
#include "mrtd/topology/array.h"

#define NEVER UINT64_MAX

struct microloop_node {
	uint64_t old_distance;
	uint64_t threshold; /* NEVER for this router, for a LAN, and after its word */
	uint64_t lowest;    /* threshold on the paths to it, its own aside */
	/* 1 more than the greatest of a prefix that waits, or 0: of those behind it, and its own.
	 */
	uint64_t growth, own_growth;
};

struct arc {
	uint64_t order;
	uint32_t from, to;
};

struct microloops {
	struct snapshot *now;
	uint64_t *distances;
	struct microloop_node *nodes;
	struct arc *arcs; /* of the new shortest paths, each after those that lead to it */
	size_t arc_count;
	bool lowest_is_stale, growth_is_stale;
};

static int compare_arcs(const void *a, const void *b)
{
	return compare_numbers(((const struct arc *)a)->order, ((const struct arc *)b)->order);
}

static void list_arcs(struct microloops *loops)
{
	const struct topology *topology = loops->now->topology;

	for (uint32_t i = 0; i < 2 * topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i / 2];
		const uint32_t from = link->node[i % 2], to = link->node[!(i % 2)];
		const uint64_t distance = loops->distances[from];

		/* A LAN is as far as the routers behind it, and must come before them. */
		if (distance != MRT_UNREACHABLE &&
		    distance + link->metric[i % 2] == loops->distances[to])
			loops->arcs[loops->arc_count++] =
				(struct arc){ 2 * distance + !topology->nodes[from].key.pseudonode,
					      from, to };
	}
	items_sort(loops->arcs, loops->arc_count, sizeof(*loops->arcs), compare_arcs);
}

static bool lost_only_own_links(const struct snapshot *before, const struct snapshot *now)
{
	const struct topology *topology = before->topology;
	bool *lost = items_allocate(topology->link_count, sizeof(*lost)), own = lost;

	if (lost)
		topology_find_lost_links(topology, now->topology, lost);
	for (uint32_t i = 0; own && i < topology->link_count; i++)
		own = !lost[i] || topology->links[i].node[0] == before->self ||
		      topology->links[i].node[1] == before->self;
	free(lost);
	return own;
}

static void set_thresholds(struct microloops *loops, const struct trees *before,
			   const uint64_t *old_to_self)
{
	const struct topology *topology = loops->now->topology;
	const bool own = lost_only_own_links(before->snapshot, loops->now);

	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct node_key *key = &topology->nodes[i].key;
		const uint32_t old = topology_find_node(before->snapshot->topology, key);
		struct microloop_node *node = &loops->nodes[i];

		node->old_distance = mrt_distance(before->workspace, old);
		if (i == loops->now->self || key->pseudonode)
			node->threshold = NEVER;
		else if (own && old != TOPOLOGY_NONE && old_to_self[old] != MRT_UNREACHABLE &&
			 loops->distances[i] != MRT_UNREACHABLE)
			node->threshold = old_to_self[old] + loops->distances[i];
	}
}

struct microloops *microloops_new(const struct trees *before, struct snapshot *now)
{
	const struct topology *topology = now->topology;
	struct microloops *loops = calloc(1, sizeof(*loops));
	struct mrt_graph *graph;
	uint64_t *old_to_self;

	if (!loops)
		return NULL;
	graph = island_build_graph(topology, now->membership);
	old_to_self = items_allocate(before->snapshot->topology->node_count, sizeof(uint64_t));
	loops->now = snapshot_retain(now);
	loops->distances = items_allocate(topology->node_count, sizeof(*loops->distances));
	loops->nodes = items_allocate(topology->node_count, sizeof(*loops->nodes));
	loops->arcs = items_allocate(2 * (size_t)topology->link_count, sizeof(*loops->arcs));
	loops->lowest_is_stale = true;
	if (graph && old_to_self && loops->distances && loops->nodes && loops->arcs &&
	    mrt_distances_from(graph, now->self, loops->distances) == MRT_OK &&
	    mrt_distances_to(before->graph, before->snapshot->self, old_to_self) == MRT_OK) {
		list_arcs(loops);
		set_thresholds(loops, before, old_to_self);
	} else {
		microloops_free(loops);
		loops = NULL;
	}
	free(old_to_self);
	mrt_graph_free(graph);
	return loops;
}

void microloops_free(struct microloops *loops)
{
	if (!loops)
		return;
	snapshot_release(loops->now);
	free(loops->distances);
	free(loops->nodes);
	free(loops->arcs);
	free(loops);
}

static void find_lowest(struct microloops *loops)
{
	for (uint32_t i = 0; i < loops->now->topology->node_count; i++)
		loops->nodes[i].lowest = NEVER;
	for (const struct arc *arc = loops->arcs; arc < loops->arcs + loops->arc_count; arc++) {
		const struct microloop_node *from = &loops->nodes[arc->from];
		uint64_t *lowest = &loops->nodes[arc->to].lowest;

		*lowest = MIN(*lowest, MIN(from->lowest, from->threshold));
	}
	loops->lowest_is_stale = false;
}

static uint64_t add_distances(uint64_t distance, uint64_t cost)
{
	return distance == MRT_UNREACHABLE ? distance : distance + cost;
}

bool microloops_threaten(struct microloops *loops, const struct mrt_owner *owners, size_t count)
{
	uint64_t old = MRT_UNREACHABLE, new = MRT_UNREACHABLE, growth;
	bool threatened = false;

	if (loops->lowest_is_stale)
		find_lowest(loops);
	for (const struct mrt_owner *owner = owners; owner < owners + count; owner++) {
		old = MIN(old, add_distances(loops->nodes[owner->node].old_distance, owner->cost));
		new = MIN(new, add_distances(loops->distances[owner->node], owner->cost));
	}
	growth = new > old ? new - old : 0;
	for (const struct mrt_owner *owner = owners; owner < owners + count; owner++) {
		struct microloop_node *node = &loops->nodes[owner->node];

		if (new == MRT_UNREACHABLE || node->lowest > growth ||
		    add_distances(loops->distances[owner->node], owner->cost) != new)
			continue;
		threatened = true;
		loops->growth_is_stale |= node->own_growth <= growth;
		node->own_growth = MAX(node->own_growth, growth + 1);
	}
	return threatened;
}

uint32_t microloops_next_awaited(struct microloops *loops, uint32_t from)
{
	for (size_t i = loops->growth_is_stale ? loops->arc_count : 0; i--;) {
		const struct microloop_node *to = &loops->nodes[loops->arcs[i].to];
		uint64_t *growth = &loops->nodes[loops->arcs[i].from].growth;

		*growth = MAX(*growth, MAX(to->growth, to->own_growth));
	}
	loops->growth_is_stale = false;
	for (; from < loops->now->topology->node_count; from++)
		if (loops->nodes[from].threshold < loops->nodes[from].growth)
			return from;
	return TOPOLOGY_NONE;
}

bool microloops_take_word(struct microloops *loops, uint32_t router)
{
	if (loops->nodes[router].threshold == NEVER)
		return false;
	loops->nodes[router].threshold = NEVER;
	loops->lowest_is_stale = true;
	return true;
}
