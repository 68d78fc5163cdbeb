// SPDX-License-Identifier: GPL-2.0-or-later
/* Which routers each repair needs: the source, and the fewest that lead it past the failure. */
#ifndef MRTPLAN_ADVICE_TEAMS_H
#define MRTPLAN_ADVICE_TEAMS_H

#include "tools/mrtplan/analysis/atlas.h"

/* Routers that repair some scenarios once all of them run MRT. */
struct team {
	uint32_t scenarios;
	uint32_t size;
	uint32_t routers[];
};

/* Of struct team. Their order depends on the threads. */
GPtrArray *teams_find(const struct atlas *atlas);

#endif
