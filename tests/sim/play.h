// SPDX-License-Identifier: GPL-2.0-or-later
/* Plays a scenario from a cold start to its last rest. */
#ifndef TESTS_SIM_PLAY_H
#define TESTS_SIM_PLAY_H

#include <stdio.h>

#include "tests/sim/scenario.h"

struct result {
	uint64_t events;
	uint64_t counts[COUNT_KINDS];
	uint64_t digest; /* of every effect of every core, and its time */
};

/* `trace` may be NULL. Scenarios may be played on several threads at once. */
struct result play(const struct scenario *scenario, FILE *trace);

#endif
