// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells a core what the model IGP knows, as the module and the front ends would. */
#ifndef TESTS_SIM_FEED_H
#define TESTS_SIM_FEED_H

#include "tests/sim/igp.h"
#include "tests/sim/kernel.h"

struct feed {
	struct database told;
	uint32_t changed[SLOT_COUNT]; /* by originator */
};

void feed_report(struct router *router, struct feed *feed, kernel_report_fn *report);
/* As when the IGP has ended: drops all records and areas, and starts over at the next report. */
void feed_report_loss(struct router *router, struct feed *feed, kernel_report_fn *report);
/* For a core that knows nothing. */
void feed_reset(struct feed *feed);
struct topology *feed_topology(const struct router *router, const struct feed *feed, uint32_t area);

#endif
