// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's adjacencies in an area. A lost one is kept until its repair has ended. */
#ifndef MRTD_AREA_NEIGHBOUR_H
#define MRTD_AREA_NEIGHBOUR_H

#include "mrtd/area/area.h"

struct neighbour {
	struct neighbour_list_item item;
	struct igp_adjacency adjacency; /* as last reported */
	bool present;			/* the IGP still reports it */
	bool working;			/* present with carrier, and established since */
	int64_t changed_at;		/* when it began or ceased to work */
	bool sole;			/* alone on a point-to-point link */
	/* Its place in the installed trees, or TOPOLOGY_NONE. */
	uint32_t link;
	uint32_t router;
	/* NULL if no table was left. */
	struct repair *repair;
	struct repair *segment_repair; /* on a LAN, shared by its neighbours */
};

DECLARE_DLIST(neighbour_list, struct neighbour, item);

/* These two return whether anything changed that routes depend on. */
bool neighbours_update(struct area *area, const struct feed_status *status);
/* Forgets those that are lost and no longer repaired. */
bool neighbours_prune(struct area *area);

void neighbours_remove_all(struct area *area);
/* Finds their places in trees that were just installed. */
void neighbours_place(struct area *area);

/* The family of its next hop is AF_UNSPEC if the neighbour has no such address. */
struct next_hop neighbour_next_hop(const struct neighbour *neighbour, uint32_t family);
bool neighbour_is_placed(const struct neighbour *neighbour);
bool neighbour_is_next_hop(const struct neighbour *neighbour, const struct next_hop *hop);

#endif
