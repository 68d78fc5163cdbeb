// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Hosts one core, as router 1 of a square whose other routers always agree with it. Its interfaces
 * are numbered as its neighbours are, and the way to router 4 is through router 2.
 *
 *   1 - 2
 *   |   |
 *   3 - 4
 */
#ifndef TESTS_CORE_HOST_H
#define TESTS_CORE_HOST_H

#include "mrtd/core/core.h"
#include "mrtd/core/state.h"

#define PRIMARY 2
#define ALTERNATE 3
#define OWNER 4
/* Longer than any wait for new trees. */
#define LONG_MS 10000

/* What calls of the core have done. */
struct effort {
	size_t routes; /* touched */
	size_t effects;
};

extern struct host {
	struct core *core;
	int64_t now;
	struct settings settings;
	uint32_t far_cost; /* between routers 3 and 4 */
	bool topology_fails, trees_fail;
	bool kernel_is_empty;		    /* for the next audit; the others are incomplete */
	const struct fib_route *main_route; /* all that a survey finds, or NULL */

	bool advertises;
	struct advert advert;
	uint32_t primary_repair;
	size_t effects[EFFECT_DRIFT_CORRECTED + 1];

	bool measuring;
	struct effort total, most; /* in all calls, and in any one */
} host;

void host_set_up(void);
void host_tear_down(void);

/* Enables the router, with its IGP and zebra up. The core has yet to run. */
void host_start(void);
/* Without an event, it runs the core once. Either way it carries the effects out. */
void host_tell(const struct core_event *event);
void host_configure(void);
void host_set_carrier(uint32_t ifindex, bool carrier);
void host_change_database(void);
/* As router 4's, in the database and in zebra. */
void host_add_route(const struct net_prefix *prefix);

/* One step of the core, whenever it is due. */
void host_step(void);
void host_run_for(int64_t duration_ms);

const struct area *host_area(void);
/* Nobody answers probes here, so these tell what is computed and written, not what is proven. */
bool host_is_current(void);
enum protection host_planned_protection(const struct net_prefix *prefix);
/* The /24s from 16.0.0.0 up. */
struct net_prefix numbered_prefix(uint32_t number);

#endif
