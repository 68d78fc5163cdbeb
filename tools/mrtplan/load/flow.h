// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The traffic to one destination, and where a failure meets it. Loads add up, so repair.c and
 * converge.c only work out the change: they take traffic off its old paths and put it on the new.
 */
#ifndef MRTPLAN_LOAD_FLOW_H
#define MRTPLAN_LOAD_FLOW_H

#include "tools/mrtplan/analysis/outage.h"
#include "tools/mrtplan/analysis/sink_tree.h"
#include "tools/mrtplan/load/traffic.h"

/* An outage, and the adjacencies that it breaks, in order. Those of a failed router count. */
struct cut {
	struct outage outage;
	GArray *hops; /* of uint32_t */
};

/* One thread's. */
struct flow {
	const struct adjacencies *adjacencies;
	struct sink_tree tree;
	double *own;	 /* by router: what it sends to the destination */
	double *through; /* by router: that and what it forwards */
	bool *primary;	 /* by adjacency */

	const struct cut *cut;
	bool *broken;	    /* by adjacency */
	uint32_t *stricken; /* the routers that have lost a primary next hop */
	uint32_t stricken_count;
};

void cut_init(struct cut *cut, const struct adjacencies *adjacencies, struct outage outage);
void cut_clear(struct cut *cut);

void flow_init(struct flow *flow, const struct adjacencies *adjacencies);
void flow_clear(struct flow *flow);

/* Routes the traffic to a destination, with ECMP split evenly. False if there is none. */
bool flow_turn_to(struct flow *flow, const struct traffic *traffic, uint32_t destination);
/* Takes the place of the previous cut. False if no traffic meets this one. */
bool flow_cut(struct flow *flow, const struct cut *cut);

/* What a router sends over each of its primary next hops. */
static inline double flow_share(const struct flow *flow, uint32_t router)
{
	uint32_t count = flow->tree.next[router].count;

	return count == 1 ? flow->through[router] : flow->through[router] / count;
}

#endif
