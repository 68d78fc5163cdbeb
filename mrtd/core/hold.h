// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides how long a repair or a drill stays on, and which of its entries can still be trusted. */
#ifndef MRTD_CORE_HOLD_H
#define MRTD_CORE_HOLD_H

#include "mrtd/core/state.h"

/* Moves the repair on as time and events require. Returns when to do so again, or TIME_NEVER. */
int64_t hold_review(struct repair *repair);

/* Why no drill can start or be prolonged, or NULL. `written`: no repair route is still queued. */
const char *drill_refusal(const struct repair *repair, bool written);
/* Does nothing if that refuses. A duration of 0 ends one. */
void drill_order(struct repair *repair, uint32_t duration_ms);

#endif
