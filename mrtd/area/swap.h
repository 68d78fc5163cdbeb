// SPDX-License-Identifier: GPL-2.0-or-later
/* Follows an area's database with snapshots, and swaps its trees in step with the others. */
#ifndef MRTD_AREA_SWAP_H
#define MRTD_AREA_SWAP_H

#include "mrtd/area/area.h"

/* When the next snapshot is due, or CLOCK_NEVER. */
int64_t swap_snapshot_time(const struct area *area);
/* Returns whether anything changed that routes depend on. */
bool swap_take_snapshot(struct area *area);

/* Derives W, and whether the trees are outdated or disputed. */
void swap_assess(struct area *area);
void swap_trees(struct area *area);

#endif
