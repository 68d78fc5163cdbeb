// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Before a repair ends, asks the kernel whether the main table can take its traffic back. zebra's
 * word is not enough: it says nothing when a recursive route moves, and after a short flap it can
 * show routes that the kernel has lost.
 */
#ifndef MRTD_CORE_HANDOVER_H
#define MRTD_CORE_HANDOVER_H

#include "mrtd/core/state.h"

/*
 * Starts a check when one is due; its end sets repair->handover.passed and has the area reviewed.
 * Returns when to call again, or TIME_NEVER.
 */
int64_t handover_check(struct repair *repair);
void handover_route_seen(struct core *core, const struct fib_route *seen);
void handover_dump_ended(struct core *core, bool complete);
/* The route's entries were `old` until now. */
void handover_note_change(struct core *core, struct route *route, const struct entry_set *old);
/* For some seconds, every check has found routes missing. */
bool handover_is_stuck(const struct repair *repair);

#endif
