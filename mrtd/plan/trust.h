// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Judges whether repairs that were planned on older trees still work. One does if all that has
 * changed since is part of what it avoids.
 */
#ifndef MRTD_PLAN_TRUST_H
#define MRTD_PLAN_TRUST_H

#include "mrtd/plan/trees.h"

/* A set of the four ways to avoid, or not, the link and the neighbour. */
typedef uint8_t trust_t;

#define TRUST_NONE 0x0
#define TRUST_ALL 0xF

/* What is left of trust after the changes between the trees' snapshot and `now`. */
trust_t trust_after_changes(const struct trees *trees, const struct snapshot *now,
			    const struct mrt_failure *failure);
/* What is left of it after losing something on the failure's link, its router, both or neither. */
trust_t trust_after_loss(bool on_link, bool at_router);

bool trust_covers(trust_t trust, uint32_t avoids);
/* Whether the router is the DR of a LAN that would go on without it. */
bool trust_awaits_election(const struct trees *trees, uint32_t router);

#endif
