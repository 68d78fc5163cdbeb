// SPDX-License-Identifier: GPL-2.0-or-later
/* Every hop from a router to a router, numbered. A LAN has one for each pair of its routers. */
#ifndef MRTPLAN_ANALYSIS_ADJACENCIES_H
#define MRTPLAN_ANALYSIS_ADJACENCIES_H

#include "tools/mrtplan/analysis/neighbours.h"

#define NO_HOP UINT32_MAX

struct adjacency {
	uint32_t from;
	struct neighbour to;
};

/* Those of node i are all[first[i]] up to all[first[i + 1]], in the order of neighbours_list(). */
struct adjacencies {
	const struct network *network;
	uint32_t count;
	uint32_t *first;
	struct adjacency *all;
	/* The same, each turned round, with its number as `link`. A search there runs backwards. */
	struct arcs inward;
};

/* A set of adjacencies of one router, by number. */
struct next_hops {
	const uint32_t *hops;
	uint32_t count;
};

struct adjacencies *adjacencies_new(const struct network *network);
void adjacencies_free(struct adjacencies *adjacencies);

/* The cheapest from a router over one of its links to a neighbour, or NO_HOP. */
uint32_t adjacencies_find(const struct adjacencies *adjacencies, uint32_t from, uint32_t link,
			  uint32_t router);

#endif
