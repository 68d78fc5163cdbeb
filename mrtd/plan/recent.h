// SPDX-License-Identifier: GPL-2.0-or-later
/* The graphs by which other routers may be forwarding: the latest, and those that it replaced. */
#ifndef MRTD_PLAN_RECENT_H
#define MRTD_PLAN_RECENT_H

#include "mrtd/plan/trees.h"

#define MAX_RECENT_GRAPHS 6

struct recent_graph {
	struct snapshot *snapshot;
	int64_t since;
	struct mrt_graph *graph; /* built on demand */
	uint64_t **distances;	 /* by node, likewise */
};

/* Oldest first. All zero is empty. */
struct recent_graphs {
	size_t count;
	struct recent_graph graphs[MAX_RECENT_GRAPHS];
};

void recent_add(struct recent_graphs *recent, struct snapshot *snapshot, int64_t now);
void recent_remove(struct recent_graphs *recent, size_t index);
/* Shortest distances from a node to every node, or NULL when out of memory. */
const uint64_t *recent_distances_from(struct recent_graph *recent, uint32_t node);

#endif
