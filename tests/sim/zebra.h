// SPDX-License-Identifier: GPL-2.0-or-later
/* The model zebra selects routes, and writes them to both twins' kernels at a finite rate. */
#ifndef TESTS_SIM_ZEBRA_H
#define TESTS_SIM_ZEBRA_H

#include "tests/sim/kernel.h"

struct zebra {
	bool running;
	struct main_route installed[MAX_PREFIXES];
	uint64_t queue; /* prefixes */
	struct timer writer;

	GArray *colour_routes; /* as mrtd last sent them */
	GArray *answers;       /* struct core_event, that it owes mrtd */
	struct timer colour_writer;
};

void zebra_new(struct router *router);
void zebra_free(struct router *router);
/* It sweeps the routes of its predecessor. */
void zebra_start(struct router *router);
/* Its routes stay in the kernel. */
void zebra_kill(struct router *router);

void zebra_reconsider(struct router *router, uint64_t prefixes);
void zebra_follow_carrier(struct router *router, uint32_t changed_arcs);

/* Takes an EFFECT_ZEBRA_ROUTE. */
void zebra_send_route(struct router *router, const struct core_effect *effect);
void zebra_lose_mrtd(struct router *router);

#endif
