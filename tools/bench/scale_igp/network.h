// SPDX-License-Identifier: GPL-2.0-or-later
/* The generated area: a torus with scattered costs, whose routers share the externals evenly. */
#ifndef TOOLS_BENCH_SCALE_IGP_NETWORK_H
#define TOOLS_BENCH_SCALE_IGP_NETWORK_H

#include "mrtd/topology/identity.h"

#define SELF 0
/* Directions d and d ^ 1 are opposite. */
#define DIRECTION_COUNT 4
#define EXTERNAL_LENGTH 24

struct generated_router {
	uint16_t cost[DIRECTION_COUNT];
	bool down[DIRECTION_COUNT];
	uint32_t sequence;
	uint8_t first_hops; /* a bit for each direction in which a shortest path leaves SELF */
};

extern struct network {
	uint32_t router_count;
	uint32_t row_length;
	uint32_t external_count;
	uint32_t spf_runs;
	struct generated_router *routers;
	struct next_hop next_hops[DIRECTION_COUNT]; /* SELF's, over real interfaces */
} network;

void network_generate(uint32_t router_count);
uint32_t network_neighbour(uint32_t router, int direction);
/* Sets every router's first_hops. */
void network_run_spf(void);

/* In host order. A router's ID is also its loopback address. */
static inline uint32_t id_of_router(uint32_t router)
{
	return 0x0a000001 + router;
}

static inline uint32_t prefix_of_external(uint32_t external)
{
	return 0x10000000 + (external << (32 - EXTERNAL_LENGTH));
}

uint32_t owner_of_external(uint32_t external);

#endif
