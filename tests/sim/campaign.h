// SPDX-License-Identifier: GPL-2.0-or-later
/* Plays many made-up scenarios side by side. */
#ifndef TESTS_SIM_CAMPAIGN_H
#define TESTS_SIM_CAMPAIGN_H

#include "tests/sim/generate.h"
#include "tests/sim/play.h"

#define EVENTS_PER_SCENARIO 50

struct campaign {
	struct result total;
	uint32_t scenario_count;
	struct result *results; /* by scenario, for g_free() */
};

/* The number of threads changes nothing but the time that it takes. */
struct campaign campaign_run(const struct recipe *recipe, uint64_t events, uint32_t threads);
/* The text of one of its scenarios, for g_free(). */
char *campaign_scenario(const struct recipe *recipe, uint64_t events, uint32_t number);
/* The one that this thread is playing, or NONE: for a report of a crash. */
uint32_t campaign_current_scenario(void);

#endif
