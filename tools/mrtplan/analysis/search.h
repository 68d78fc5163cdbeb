// SPDX-License-Identifier: GPL-2.0-or-later
/* Shortest paths that also count hops, which libmrt has no need to do. */
#ifndef MRTPLAN_ANALYSIS_SEARCH_H
#define MRTPLAN_ANALYSIS_SEARCH_H

#include "tools/mrtplan/network.h"

/*
 * A path's cost in the high bits and its router hops in the low ones. So lengths add, and of two
 * paths with one cost, that with fewer hops is the shorter.
 */
typedef uint64_t length_t;

#define HOP_BITS 16
/* Above any real length, yet a few of them can be added. */
#define NO_PATH (UINT64_C(1) << 60)

static inline length_t length_of_hop(uint32_t metric)
{
	return (length_t)metric << HOP_BITS | 1;
}

static inline uint64_t length_cost(length_t length)
{
	return length >> HOP_BITS;
}

static inline uint32_t length_hops(length_t length)
{
	return length & ((1u << HOP_BITS) - 1);
}

struct arc {
	uint32_t to, link;
	length_t length, reverse_length;
};

/* The arcs that leave node i are all[first[i]] up to all[first[i + 1]]. */
struct arcs {
	uint32_t node_count;
	uint32_t *first;
	struct arc *all;
	bool *overloaded;
};

#define for_each_arc(each, arcs, node)                                     \
	for (const struct arc *(each) = (arcs)->all + (arcs)->first[node]; \
	     (each) < (arcs)->all + (arcs)->first[(node) + 1]; (each)++)

void arcs_init(struct arcs *arcs, const struct network *network);
void arcs_clear(struct arcs *arcs);

/* Dijkstra's algorithm. One thread's scratch space. */
struct search {
	const struct arcs *arcs;
	const bool *closed; /* by `link`: arcs that may not be taken; or NULL */
	struct search_entry *heap;
	uint32_t heap_size;
	uint32_t *order; /* the nodes that the last run reached, nearest first */
	uint32_t reached;
};

void search_init(struct search *search, const struct arcs *arcs);
void search_clear(struct search *search);

/* Fills `lengths`, which has room for one per node. */
void search_from(struct search *search, uint32_t source, length_t *lengths);

/* To resume from known lengths: queue each node of the frontier once, then run. */
void search_queue(struct search *search, uint32_t node, length_t length);
void search_run(struct search *search, uint32_t source, length_t *lengths);

#endif
