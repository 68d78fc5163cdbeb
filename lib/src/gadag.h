// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The GADAG of one island (sections 4, 5.5 and 5.6).
 *
 * No direction is stored for a link. In each block exactly one node, the closing node, has links
 * directed into the local root; the root's other links lead away from it, and all remaining links
 * follow the topological order.
 */
#ifndef MRT_GADAG_H
#define MRT_GADAG_H

#include "graph.h"

/* An arc and its far end, side by side so that a walk need not look the arc up. */
struct step {
	uint32_t arc;
	uint32_t to;
};

/* What the depth-first search of figure 8 leaves at a node. */
struct visit {
	uint32_t parent;
	uint32_t tree_arc; /* from the parent */
	uint32_t lowpoint;
	struct step to_lowpoint; /* its arc is NONE below a cut-link */
};

/* A node on the search's current path. */
struct frame {
	struct visit visit;
	uint32_t arcs_end;
};

enum role {
	CLOSES_BLOCK = 1 << 0,
	BELOW_CUT_LINK = 1 << 1, /* alone with the local root in its block; closes it too */
};

struct place {
	uint32_t local_root; /* NONE for the GADAG root */
	uint32_t block;	     /* named after one of its nodes; the GADAG root is one by itself */
	union {
		uint32_t unsorted_predecessors; /* until the sort reaches the node */
		uint32_t topo_order;
	};
	uint32_t roles;
};

struct gadag {
	const struct mrt_graph *graph;
	uint32_t root;
	uint32_t size; /* of the island, pseudonodes included */

	/* By node. */
	VECTOR(uint32_t) dfs_number; /* from 1; 0 outside the island */
	VECTOR(struct visit) visits;
	VECTOR(struct place) places;
	VECTOR(bool) placed; /* IN_GADAG */

	VECTOR(uint32_t) sorted;   /* the island in topological order */
	VECTOR(uint64_t) ear_arcs; /* a bit for each arc that the sort follows */

	/* Scratch for the constructions. */
	VECTOR(struct frame) path;
	VECTOR(struct step) ear;
	VECTOR(uint32_t) stack; /* nodes whose ears are still to be found */
	VECTOR(uint32_t) deferred_arcs;
};

bool gadag_reserve(struct gadag *gadag, const struct mrt_graph *graph);
void gadag_release(struct gadag *gadag);

/* Finds the island of `root` (section 5.2) and its lowpoints (figure 8) in one search. */
void gadag_explore(struct gadag *gadag, uint32_t root);

/* Builds the GADAG of the island just explored. Fails only for lack of memory. */
bool gadag_construct(struct gadag *gadag, enum mrt_construction construction);
void find_lowpoint_ears(struct gadag *gadag);
bool find_spf_ears(struct gadag *gadag);
bool find_hybrid_ears(struct gadag *gadag);

/* The direction of the island's links between two neighbours; MRT_FORWARD is from `from`. */
enum mrt_direction gadag_direction(const struct gadag *gadag, uint32_t from, uint32_t to);

static inline bool gadag_contains(const struct gadag *gadag, uint32_t node)
{
	return gadag->dfs_number.items[node];
}

static inline bool in_common_block(const struct gadag *gadag, uint32_t a, uint32_t b)
{
	const struct place *places = gadag->places.items;

	return places[a].block == places[b].block || places[a].local_root == b ||
	       places[b].local_root == a;
}

static inline void mark_ear_arc(struct gadag *gadag, uint32_t arc)
{
	gadag->ear_arcs.items[arc / 64] |= UINT64_C(1) << arc % 64;
}

/*
 * Directs the first `length` steps of gadag->ear, which lead from `start` over new nodes back to
 * the GADAG. Gives those nodes their block (figure 12), and stacks them with the first on top.
 */
static inline void gadag_add_ear(struct gadag *gadag, uint32_t start, uint32_t length)
{
	struct place *places = gadag->places.items;
	const struct step *ear = gadag->ear.items;
	uint32_t end = ear[length - 1].to, last = ear[length - 2].to;
	struct place place = { start, last, { 1 }, 0 };

	if (end != start) {
		place.local_root = places[end].local_root;
		place.block = places[end].block;
		places[end].unsorted_predecessors++;
		mark_ear_arc(gadag, ear[length - 1].arc);
	}
	for (uint32_t at = length - 1; at--;) {
		uint32_t arc = ear[at].arc, node = ear[at].to;

		places[node] = place;
		gadag->placed.items[node] = true;
		gadag->stack.items[gadag->stack.count++] = node;
		/* Figure 18 directs a local root's parallel links before it sorts. */
		if (!at && start == place.local_root)
			arc = gadag->graph->details[arc].last_parallel;
		mark_ear_arc(gadag, arc);
	}
	if (end == start)
		places[last].roles = length == 2 ? CLOSES_BLOCK | BELOW_CUT_LINK : CLOSES_BLOCK;
}

#endif
