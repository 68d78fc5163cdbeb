// SPDX-License-Identifier: GPL-2.0-or-later
/* What each router would do with packets for one destination. */
#ifndef MRTPLAN_PATH_GUIDE_H
#define MRTPLAN_PATH_GUIDE_H

#include "tools/mrtplan/analysis/outage.h"
#include "tools/mrtplan/graph.h"

struct guide {
	const struct network *network;
	struct mrt_graph *graph;
	struct mrt_workspace *workspace;
	struct arcs arcs;
	uint32_t destination;
	uint64_t *distances;	     /* to the destination, by node */
	const struct outage *outage; /* one that the IGP has converged on, or NULL */
	enum mrt_policy policy;
};

void guide_init(struct guide *guide, const struct network *network, uint32_t destination);
void guide_clear(struct guide *guide);
/* Makes the primary next hops those of the network without what has failed. */
void guide_converge(struct guide *guide, const struct outage *outage);

/* Each returns a new array of struct neighbour. */
GArray *guide_neighbours(const struct guide *guide, uint32_t router);
GArray *guide_primary_hops(const struct guide *guide, uint32_t router);
GArray *guide_colour_hops(const struct guide *guide, uint32_t router, uint32_t endpoint,
			  enum mrt_color colour);
/* libmrt's next hops of a router, in that form. */
GArray *guide_resolve(const struct guide *guide, uint32_t router, struct mrt_next_hops hops);

bool guide_is_primary(const struct guide *guide, uint32_t router, const struct neighbour *next);

/* "blue" or "red" */
const char *tree_name(enum mrt_color colour);

#endif
