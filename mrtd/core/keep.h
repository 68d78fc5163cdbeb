// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What a repair that is on may do with a prefix. While zebra has no route that could work there is
 * nothing to lose. Against one, an entry stays only if it is needed, and seen to work.
 */
#ifndef MRTD_CORE_KEEP_H
#define MRTD_CORE_KEEP_H

#include "mrtd/core/state.h"

/* These have the entry's path probed as closely as they rely on it. */
bool entry_is_harmless(const struct route *route, const struct repair_entry *entry);
/* It is sure to deliver, and stays although the plan or zebra's route may have moved. */
bool entry_is_held(const struct route *route, const struct repair_entry *entry);
/* It is in doubt, but better than no route or a dead one. */
bool entry_is_last_resort(const struct route *route, const struct repair_entry *entry);

#endif
