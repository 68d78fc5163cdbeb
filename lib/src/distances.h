// SPDX-License-Identifier: GPL-2.0-or-later
/* Plain SPFs, and how many prefixes come to share their results. */
#ifndef MRT_DISTANCES_H
#define MRT_DISTANCES_H

#include "workspace.h"

/* Tables are dropped, all at once, when they have come to fill this many bytes. */
#define TABLE_BUDGET ((size_t)64 << 20)

enum heading {
	AWAY,	 /* distances from the seeds */
	TOWARDS, /* distances to them */
};

static inline uint64_t arc_metric(const struct mrt_graph *graph, uint32_t arc, enum heading heading)
{
	return heading == AWAY ? graph->arcs[arc].metric : reverse_metric(graph, arc);
}

struct spf {
	const struct mrt_graph *graph;
	struct heap *heap;
	uint64_t *distances;
};

void spf_begin(const struct spf *spf);
void spf_seed(const struct spf *spf, uint32_t node, uint64_t distance);
/* The next node to go on from, or NONE. Of those that bar transit, only `origin` is one. */
uint32_t spf_next(const struct spf *spf, uint32_t origin);
/* Runs to the end. False if memory is short. */
bool spf_run(const struct spf *spf, enum heading heading, uint32_t origin);

/* Begins an SPF into a new table; its `distances` is NULL if memory is short. */
struct spf table_begin(struct mrt_workspace *workspace);
/* Keeps the table of an SPF that is `complete`. Otherwise frees it, and returns NULL. */
const uint64_t *table_end(struct mrt_workspace *workspace, struct tables *tables, uint64_t key,
			  const struct spf *spf, bool complete);

/* Enforces the budget. Call it only while no table is in use. */
void tables_trim(struct mrt_workspace *workspace);

/* Distances from or to a node, computed once. NULL if memory is short. */
const uint64_t *shared_distances(struct mrt_workspace *workspace, enum heading heading,
				 uint32_t node);

static inline uint64_t add_distances(uint64_t a, uint64_t b)
{
	return a == MRT_UNREACHABLE || b == MRT_UNREACHABLE ? MRT_UNREACHABLE : a + b;
}

#endif
