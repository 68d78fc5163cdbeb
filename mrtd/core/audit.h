// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads our tables back from the kernel, and mends what differs from what was written. */
#ifndef MRTD_CORE_AUDIT_H
#define MRTD_CORE_AUDIT_H

#include "mrtd/core/state.h"

void audit_reset(struct core *core);
/* Of the colour routes, and if asked of the entries too. */
void audit_soon(struct core *core, bool entries);

static inline bool audit_is_pending(const struct core *core)
{
	return core->audit.running || core->audit.at != TIME_NEVER;
}

/* For when core->audit.at has come. */
void audit_start(struct core *core);
void audit_route_seen(struct core *core, const struct fib_route *seen);
void audit_dump_ended(struct core *core, bool complete);

#endif
