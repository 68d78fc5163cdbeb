// SPDX-License-Identifier: GPL-2.0-or-later
/* The traffic between every two routers. It holds for any network with the same nodes. */
#ifndef MRTPLAN_LOAD_TRAFFIC_H
#define MRTPLAN_LOAD_TRAFFIC_H

#include "tools/mrtplan/network.h"

struct traffic {
	char *source; /* where it came from, in words */
	uint32_t node_count;
	double total;

	/* Either the demands to node i, from demands[first[i]] up to demands[first[i + 1]], */
	size_t *first;
	struct demand *demands;
	/* or each router's weight in a gravity model, and the traffic for a product of 1. */
	double *weights;
	double gravity;
};

/* Each takes no `source` yet. */
struct traffic *traffic_of_demands(const struct network *network);
/* A router weighs the capacity of its links, or if some is unknown, their number. */
struct traffic *traffic_of_gravity(const struct network *network, double total);
void traffic_free(struct traffic *traffic);

bool network_has_all_capacities(const struct network *network);

/* Fills `by_source`, which has room for each node. Returns whether there is any traffic. */
bool traffic_to(const struct traffic *traffic, uint32_t destination, double *by_source);

#endif
