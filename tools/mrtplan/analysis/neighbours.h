// SPDX-License-Identifier: GPL-2.0-or-later
/* The routers one hop away from a router, over a link or across a LAN. */
#ifndef MRTPLAN_ANALYSIS_NEIGHBOURS_H
#define MRTPLAN_ANALYSIS_NEIGHBOURS_H

#include "tools/mrtplan/analysis/search.h"

struct neighbour {
	uint32_t router;
	uint32_t link;
	uint32_t lan;	      /* or NO_NODE */
	uint32_t onward_link; /* from the LAN to the router, or NO_LINK */
	length_t length;
};

/* Refills an array of struct neighbour, ordered by router and then length. */
void neighbours_list(GArray *neighbours, const struct network *network, const struct arcs *arcs,
		     uint32_t source);

static inline const struct neighbour *neighbour_at(const GArray *neighbours, unsigned int index)
{
	return (const struct neighbour *)(const void *)neighbours->data + index;
}

#endif
