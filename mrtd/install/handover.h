// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Before a repair ends, asks the kernel whether the main table can take its traffic back. zebra's
 * word is not enough: it says nothing when a recursive route moves, and after a short flap it can
 * show routes that the kernel has lost.
 */
#ifndef MRTD_INSTALL_HANDOVER_H
#define MRTD_INSTALL_HANDOVER_H

#include "mrtd/area/repair.h"
#include "mrtd/rib/rib.h"

/*
 * Starts a check when one is due; its end sets repair->handover.passed and has the area reviewed.
 * Returns when to call again, or CLOCK_NEVER.
 */
int64_t handover_check(struct repair *repair, int64_t now);
/* The route's entries were `old` until now. */
void handover_note_change(struct route *route, const struct entry_set *old);
/* For some seconds, every check has found routes missing. */
bool handover_is_stuck(const struct repair *repair);
bool handover_is_dumping(void);
void handover_cancel(void);

#endif
