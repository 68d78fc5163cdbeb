// SPDX-License-Identifier: GPL-2.0-or-later
/* Follows packets through the kernels, down every branch of an ECMP route. */
#ifndef TESTS_SIM_WALK_H
#define TESTS_SIM_WALK_H

#include "tests/sim/kernel.h"

enum loss {
	LOSS_NO_ROUTE = 1 << 0,
	LOSS_NO_ROUTE_AT_ENDPOINT = 1 << 1,
	LOSS_ON_WIRE = 1 << 2,
	LOSS_IN_TUNNEL = 1 << 3,
	LOSS_LOOP_IN_TUNNEL = 1 << 4,
};

/* From one router to the next that treat the packet like any other. A tunnel lies within a leg. */
struct leg {
	uint32_t next;	    /* routers */
	uint32_t endpoints; /* routers, of its tunnels */
	uint32_t losses;    /* enum loss */
	bool repaired, tunnelled;
};

/* What becomes of all routers' packets to one destination. Each set is one of routers. */
struct walk {
	struct leg legs[MAX_ROUTERS];
	uint32_t lost;	  /* on some branch */
	uint32_t looping; /* on some branch */
	uint32_t repairing, tunnelling;
	uint32_t
		foreign; /* not to be foreseen: their zebra is dead, or the first release repairs */
	uint32_t first_release; /* its repairs take these routers' packets, on some branch */
};

void walk_all(const struct network *network, enum twin twin, uint32_t destination,
	      struct walk *walk);
/* The routers that packets reach from those in `start`, itself included, by legs from `via`. */
uint32_t walk_reach(const struct walk *walk, uint32_t start, uint32_t via);

#endif
