// SPDX-License-Identifier: GPL-2.0-or-later
/* Follows an area's database with snapshots, and swaps its trees in step with the others. */
#ifndef MRTD_CORE_SWAP_H
#define MRTD_CORE_SWAP_H

#include "mrtd/core/state.h"

/* When the next snapshot is due, or TIME_NEVER. */
int64_t swap_snapshot_time(const struct area *area);
void swap_ask_for_topology(struct area *area);
void swap_take_topology(struct area *area, struct topology *topology, uint32_t duration_us);

/* Derives W, and whether the trees are outdated or disputed. */
void swap_assess(struct area *area);
/* When all routers have left the paths of the old graph, or TIME_NEVER before our own SPF. */
int64_t area_converged_time(const struct area *area);
/* Whether this router of the island advertises trees other than ours. */
bool area_node_disagrees(const struct area *area, uint32_t node);

/* When the trees will swap at the earliest, or TIME_NEVER. */
int64_t area_swap_time(const struct area *area);
/* Returns false if this router should have none. */
bool swap_ask_for_trees(struct area *area);
void swap_take_trees(struct area *area, enum mrt_status status, struct trees *trees,
		     uint32_t duration_us);

#endif
