// SPDX-License-Identifier: GPL-2.0-or-later
/* The failure of one router, LAN or link. */
#ifndef MRTPLAN_ANALYSIS_OUTAGE_H
#define MRTPLAN_ANALYSIS_OUTAGE_H

#include "tools/mrtplan/analysis/neighbours.h"

/* One of the two is set. */
struct outage {
	uint32_t node, link;
};

/* Every single failure, as a new array of struct outage: the links, then the routers and LANs. */
GArray *outages_list(const struct network *network);

/* Reads ROUTER, LAN, or a link as A,B or A-B. Of parallel links, the cheapest fails. */
bool outage_parse(const struct network *network, const char *text, struct outage *outage,
		  GError **error);
/* The link that A,B means, or NO_LINK. */
uint32_t outage_cheapest_link(const struct network *network, uint32_t from, uint32_t to);
/* "router A", "LAN A" or "link A - B", for g_free(). */
char *outage_describe(const struct network *network, const struct outage *outage);

static inline bool outage_breaks(const struct outage *outage, const struct neighbour *next)
{
	if (outage->node != NO_NODE)
		return next->router == outage->node || next->lan == outage->node;
	return next->link == outage->link || next->onward_link == outage->link;
}

/* Whether a router that loses this next hop loses its whole LAN with it. */
static inline bool outage_takes_segment(const struct outage *outage, const struct neighbour *next)
{
	return next->lan != NO_NODE && (next->lan == outage->node || next->link == outage->link);
}

#endif
