// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides what each repair holds for one prefix, and writes what differs. */
#ifndef MRTD_CORE_ENTRIES_H
#define MRTD_CORE_ENTRIES_H

#include "mrtd/core/state.h"

/* May queue the route again, and those within it. */
void entries_update(struct core *core, struct route *route);
/* Drops the route's entries without telling the data plane. */
void entries_forget(struct core *core, struct route *route);

#endif
