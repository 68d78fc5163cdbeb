// SPDX-License-Identifier: GPL-2.0-or-later
/* The router, LAN or link that --fail names. */
#ifndef MRTPLAN_PATH_OUTAGE_H
#define MRTPLAN_PATH_OUTAGE_H

#include "tools/mrtplan/analysis/neighbours.h"

/* One of the two is set. */
struct outage {
	uint32_t node, link;
};

/* Reads ROUTER, LAN, or a link as A,B or A-B. Of parallel links, the cheapest fails. */
bool outage_parse(const struct network *network, const char *text, struct outage *outage,
		  GError **error);
/* "router A", "LAN A" or "link A - B", for g_free(). */
char *outage_describe(const struct network *network, const struct outage *outage);

bool outage_breaks(const struct network *network, const struct outage *outage,
		   const struct neighbour *next);

#endif
