// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * After a failure beside this router, finds the routers on its new paths that may still send a
 * prefix's packets the old way, and so back (compare RFC 6976). Indexes are the new snapshot's.
 */
#ifndef MRTD_PLAN_MICROLOOP_H
#define MRTD_PLAN_MICROLOOP_H

#include "mrtd/plan/trees.h"

struct microloops;

/* The trees must outlast it. Returns NULL when out of memory. */
struct microloops *microloops_new(const struct trees *before, struct snapshot *now);
void microloops_free(struct microloops *loops);

/* Whether the new paths to a prefix could loop. If so, the routers in the way are awaited. */
bool microloops_threaten(struct microloops *loops, const struct mrt_owner *owners, size_t count);
/* The first awaited router from this index on, or TOPOLOGY_NONE. */
uint32_t microloops_next_awaited(struct microloops *loops, uint32_t from);
/* The router's kernel has caught up. Returns whether that is news. */
bool microloops_take_word(struct microloops *loops, uint32_t router);

#endif
