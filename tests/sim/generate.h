// SPDX-License-Identifier: GPL-2.0-or-later
/* Makes up scenarios. */
#ifndef TESTS_SIM_GENERATE_H
#define TESTS_SIM_GENERATE_H

#include "tests/sim/scenario.h"

/* What a scenario may have, beyond routers at FRR's default timers and their loopbacks. */
enum kind {
	KIND_LINKS,
	KIND_SILENT,
	KIND_ROUTERS,
	KIND_LANS,
	KIND_COSTS,
	KIND_PREFIXES,
	KIND_ANYCAST,
	KIND_EXTERNALS,
	KIND_BGP,
	KIND_AREAS,
	KIND_PARTIAL,
	KIND_FLAPS,
	KIND_SLOW,
	KIND_TIMERS,
	KIND_DEATHS,
	KIND_OVERLAP,
	KIND_FILTERS,
	KIND_DATAGRAMS,
	KIND_MIXED,
};
#define KIND_COUNT 19
#define ALL_KINDS (BIT(KIND_COUNT) - 1)
#define FEWEST_ROUTERS 4

extern const char *const kind_names[KIND_COUNT];

struct recipe {
	uint64_t seed;
	uint32_t igps;	/* a set of enum igp */
	uint32_t kinds; /* a set; if it has no kind of event, links fail */
	uint32_t routers;
};

/* The text of a recipe's scenario with this number, for g_free(). */
char *generate(const struct recipe *recipe, uint64_t number, uint32_t events);

#endif
