// SPDX-License-Identifier: GPL-2.0-or-later
/* A finished graph: each node's interfaces ("arcs") lie side by side in flat arrays. */
#ifndef MRT_GRAPH_H
#define MRT_GRAPH_H

#include "support.h"

/* With 32-bit metrics this keeps every distance below 2^60, so that sums of a few are safe. */
#define INDEX_BITS 28

/* One direction of a link. What every search reads is kept apart from the rest. */
struct arc {
	uint32_t to;
	uint32_t metric;
};

struct arc_detail {
	uint32_t link;
	uint32_t twin;		/* the other direction */
	uint32_t last_parallel; /* this node's last eligible arc to the same neighbour */
};

/* A node's arcs that an island may use come first, in the order of section 5.1; then the rest. */
struct span {
	uint32_t first;
	uint32_t eligible_end;
};

enum trait {
	PSEUDONODE = 1 << 0,
	NO_TRANSIT = 1 << 1,
	ELIGIBLE = 1 << 2, /* may be in an island */
	DEAD_END = 1 << 3, /* has one link */
	IN_CHAIN = 1 << 4, /* has two links, and allows transit */
};

struct mrt_graph {
	VECTOR(struct mrt_node) nodes;
	VECTOR(struct mrt_link) links;
	bool finished;

	struct arc *arcs;
	struct arc_detail *details;
	struct span *spans; /* one more than there are nodes */
	uint8_t *traits;
	uint32_t *by_key; /* the nodes in order of their keys */
	uint32_t *rank;	  /* each node's place in that order */

	uint32_t largest_degree;
	uint32_t best_root; /* wins the election in its own island; or NONE */
	bool has_pseudonodes;
	bool all_eligible; /* no link leads out of an island */
};

static inline uint32_t arcs_end(const struct mrt_graph *graph, uint32_t node)
{
	return graph->spans[node + 1].first;
}

static inline uint32_t reverse_metric(const struct mrt_graph *graph, uint32_t arc)
{
	return graph->arcs[graph->details[arc].twin].metric;
}

static inline bool is_pseudonode(const struct mrt_graph *graph, uint32_t node)
{
	return graph->traits[node] & PSEUDONODE;
}

static inline bool is_eligible_router(const struct mrt_graph *graph, uint32_t node)
{
	return (graph->traits[node] & (ELIGIBLE | PSEUDONODE)) == ELIGIBLE;
}

static inline bool is_eligible_link(const struct mrt_graph *graph, const struct mrt_link *link)
{
	return !link->flags && graph->traits[link->from] & graph->traits[link->to] & ELIGIBLE;
}

/* Section 5.3. `rival` may be NONE. */
bool is_better_root(const struct mrt_graph *graph, uint32_t node, uint32_t rival);

void graph_free_order(struct mrt_graph *graph);

#endif
