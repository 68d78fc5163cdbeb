// SPDX-License-Identifier: GPL-2.0-or-later
/* The traffic on each direction of each link: normally, during a repair, and after convergence. */
#ifndef MRTPLAN_LOAD_LOADS_H
#define MRTPLAN_LOAD_LOADS_H

#include "tools/mrtplan/analysis/forwarding.h"
#include "tools/mrtplan/analysis/outage.h"
#include "tools/mrtplan/load/traffic.h"

enum stage {
	STAGE_REPAIR,
	STAGE_CONVERGED,
};
#define STAGE_COUNT 2

/* An array of loads has two for each link: 2 * link + i for the direction that leaves ends[i]. */
static inline uint32_t direction_of(const struct network *network, uint32_t link, uint32_t from)
{
	return 2 * link + (network_link(network, link)->ends[1] == from);
}

/* 0 if unknown. */
static inline double direction_capacity(const struct network *network, uint32_t direction)
{
	return network_link(network, direction / 2)->capacities[direction % 2];
}

struct normal_load {
	double *loads;
	double unrouted; /* between routers that no path joins */
};

struct failure_load {
	uint32_t index; /* among the outages */
	struct outage outage;
	const double *loads[STAGE_COUNT];
	/* What no longer arrives, beside the traffic from and to a failed router. */
	double lost[STAGE_COUNT];
};

typedef void failure_load_fn(const struct failure_load *load, void *context);

/* The loads are for g_free(). */
struct normal_load loads_normally(const struct adjacencies *adjacencies,
				  const struct traffic *traffic);

/*
 * Calls `take` once for each of an array of struct outage, in any order and on several threads at
 * once. The figures do not depend on the threads.
 */
void loads_in_failures(const struct forwarding *forwarding, const struct traffic *traffic,
		       const double *normal, const GArray *outages, failure_load_fn *take,
		       void *context);

#endif
