// SPDX-License-Identifier: GPL-2.0-or-later
/* One failure next to one router, and how long each kind of repair is for each destination. */
#ifndef MRTPLAN_ANALYSIS_FAILURE_H
#define MRTPLAN_ANALYSIS_FAILURE_H

#include "tools/mrtplan/analysis/colours.h"
#include "tools/mrtplan/analysis/neighbours.h"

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
	length_t primary, optimal, lfa, remote_lfa, mrt;
};

/* libmrt's last answer for a destination. It serves a link's failure and its far end's alike. */
struct mrt_answer {
	uint32_t link, far_end;
	uint32_t avoids;
	length_t length;
};

/* One thread's view from one source. */
struct vantage {
	const struct atlas *atlas;
	uint32_t source;
	GArray *neighbours; /* of struct neighbour */

	struct scenario *scenarios; /* of the current failure */
	uint32_t scenario_count;

	struct mrt_answer *answers; /* by destination */
	struct search search;
	length_t *lengths;
	uint32_t *nodes;
	uint32_t *by_distance; /* filled on demand */
	uint32_t by_distance_count;
};

void vantage_init(struct vantage *vantage, const struct atlas *atlas);
void vantage_clear(struct vantage *vantage);
void vantage_move(struct vantage *vantage, uint32_t source);

/* Lists the scenarios, with their primary and optimal lengths. The others come after it. */
void failure_find_scenarios(struct vantage *vantage, const struct failure *failure);
void failure_find_lfas(struct vantage *vantage, const struct failure *failure);
/* Only for scenarios that have no LFA. */
void failure_find_remote_lfas(struct vantage *vantage, const struct failure *failure);
/* The workspace's source is the vantage's. */
void failure_find_mrt_repairs(struct vantage *vantage, const struct failure *failure,
			      const struct colours *colours, struct mrt_workspace *workspace);

#endif
