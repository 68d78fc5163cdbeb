// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells a replay's story, a line for each happening. All do nothing unless the network traces. */
#ifndef TESTS_SIM_TRACE_H
#define TESTS_SIM_TRACE_H

#include "tests/sim/walk.h"

void trace(const struct router *router, const char *format, ...) G_GNUC_PRINTF(2, 3);
void trace_step(const struct network *network, const char *text);
void trace_adjacency(const struct router *router, uint32_t arc, bool adjacent);
void trace_switch(const struct router *router, const struct repair_key *key, const char *what);
void trace_entry(const struct router *router, const struct repair_key *key, uint32_t prefix,
		 const struct repair_action *action);
void trace_effect(const struct router *router, const struct core_effect *effect);
void trace_walks(const struct network *network, uint32_t prefix,
		 const struct walk walks[TWIN_COUNT], bool new_loop);
/* `router` may be NULL, and `excess_ms` 0. */
void trace_finding(const struct network *network, enum count count, const struct router *router,
		   uint32_t prefix, int32_t excess_ms);

#endif
