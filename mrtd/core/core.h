// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The core makes every decision of one router: what to advertise, which repair each prefix gets,
 * and when to hold, end and swap. It touches nothing but its own state, so the daemon and the
 * simulator run the same code. It may include plan/, topology/ and libmrt; never FRR, netlink, a
 * socket or a clock.
 *
 * Its host hands it events, runs it when its deadline has come, and after each of these calls
 * carries out all of its effects in order. Times are milliseconds, above 0, and never fall.
 */
#ifndef MRTD_CORE_CORE_H
#define MRTD_CORE_CORE_H

#include "mrtd/core/effect.h"
#include "mrtd/core/memory.h"

struct core;

/* It is disabled, and zebra is not connected. */
struct core *core_new(void);
/* In any state, and without effects. */
void core_free(struct core *core);

void core_handle(struct core *core, const struct core_event *event, int64_t now);
/* Does one short step of what is due. Tell it first of each repair that has gone on. */
void core_run(struct core *core, int64_t now);
/* When to run it next: a time that has passed while work is left, or TIME_NEVER. */
int64_t core_deadline(const struct core *core);
/* Takes the oldest effect, or returns NULL. Events may be handled between two calls. */
const struct core_effect *core_next_effect(struct core *core);

/* What `show mrt route` says of this very prefix. */
enum protection core_protection(const struct core *core, const struct net_prefix *prefix);
/* Nothing is pending: trees are current and agreed, the kernel is written, paths are probed, and no
 * repair is on. */
bool core_is_settled(const struct core *core);

#endif
