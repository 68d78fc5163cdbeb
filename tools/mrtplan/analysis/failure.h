// SPDX-License-Identifier: GPL-2.0-or-later
/* One failure next to one router, and how long each kind of repair is for each destination. */
#ifndef MRTPLAN_ANALYSIS_FAILURE_H
#define MRTPLAN_ANALYSIS_FAILURE_H

#include "tools/mrtplan/analysis/atlas.h"
#include "tools/mrtplan/analysis/colours.h"

enum failure_kind {
	FAILURE_NODE,
	FAILURE_LINK, /* on a LAN, the whole segment */
};
#define FAILURE_KINDS 2

struct failure {
	enum failure_kind kind;
	uint32_t link;
	uint32_t far_end;   /* a router, or for FAILURE_LINK possibly a LAN */
	uint32_t lost_node; /* far_end, or NO_NODE if only a point-to-point link is lost */
	length_t length;    /* from the source to far_end */
};

/* A destination router that the source reaches through the failure. NO_PATH means no repair. */
struct scenario {
	uint32_t destination;
	uint32_t labels; /* that TI-LFA pushes, beside the destination's own */
	length_t primary, optimal, lfa, remote_lfa, ti_lfa;
	length_t mrtd[POLICY_COUNT]; /* by enum mrt_policy */
};

/* One thread's view from one source. */
struct vantage {
	const struct atlas *atlas;
	const struct adjacencies *adjacencies;
	uint32_t source;
	GArray *neighbours; /* of struct neighbour */

	struct scenario *scenarios; /* of the current failure */
	uint32_t scenario_count;

	struct search search;
	length_t *lengths;
	uint32_t *nodes;
	uint32_t *by_distance; /* filled on demand */
	uint32_t by_distance_count;
};

void vantage_init(struct vantage *vantage, const struct atlas *atlas,
		  const struct adjacencies *adjacencies);
void vantage_clear(struct vantage *vantage);
void vantage_move(struct vantage *vantage, uint32_t source);

/* Lists the scenarios, with their primary and optimal lengths. The others come after it. */
void failure_find_scenarios(struct vantage *vantage, const struct failure *failure);
void failure_find_lfas(struct vantage *vantage, const struct failure *failure);
/* Needs the converged lengths, which the search for remote LFAs overwrites. */
void failure_find_ti_lfas(struct vantage *vantage, const struct failure *failure);
/* Only for scenarios that have no LFA. */
void failure_find_remote_lfas(struct vantage *vantage, const struct failure *failure);
/* The source is one of the colours' block. */
void failure_find_mrtd_repairs(struct vantage *vantage, const struct failure *failure,
			       const struct colours *colours);

static inline bool failure_spares(const struct failure *failure, const struct neighbour *neighbour)
{
	if (failure->kind == FAILURE_NODE)
		return neighbour->router != failure->lost_node;
	return neighbour->link != failure->link &&
	       (neighbour->lan == NO_NODE || neighbour->lan != failure->lost_node);
}

/*
 * The node that a path must avoid to be sure of avoiding the failure. A lost node is on the
 * source's shortest path, so a path that avoids it avoids the source too.
 */
static inline uint32_t failure_avoided_node(const struct failure *failure, uint32_t source)
{
	return failure->lost_node == NO_NODE ? source : failure->lost_node;
}

#endif
