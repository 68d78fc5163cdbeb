// SPDX-License-Identifier: GPL-2.0-or-later
/* Debug topics, numbered errors, and the log of the core's effects. */
#ifndef MRTD_FRR_LOG_H
#define MRTD_FRR_LOG_H

#include "mrtd/compat.h"

#include "lib/debug.h"
#include "lib/ferr.h"

#include "mrtd/core/state.h"

extern struct debug debug_topology, debug_repairs, debug_routes;

enum mrtd_log_reference {
	EC_MRT_OUT_OF_MEMORY = 0x4D000001,
	EC_MRT_WARNING,
	EC_MRT_ROUTE_REFUSED,
	EC_MRT_KERNEL_DRIFT,
};

void log_references_init(void);
void log_effect(const struct core *core, const struct core_effect *effect);
void log_out_of_memory(const struct area_key *area);

/* Their values in JSON. An event is named for how it ends a repair. */
const char *repair_state_name(enum repair_state state);
const char *repair_event_name(enum repair_event event);

#endif
