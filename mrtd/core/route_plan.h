// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans a group: a repair for each failure of each next hop, and backup next hops for zebra. */
#ifndef MRTD_CORE_ROUTE_PLAN_H
#define MRTD_CORE_ROUTE_PLAN_H

#include "mrtd/core/state.h"

/* Plans first if the group is stale, and has its routes queued if that changes anything. */
const struct route_plan *route_plan_update(struct core *core, struct route_group *group);

enum protection choice_protection(const struct choice *choice);

#endif
