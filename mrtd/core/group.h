// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps routes in their groups, and knows whose plans are stale. */
#ifndef MRTD_CORE_GROUP_H
#define MRTD_CORE_GROUP_H

#include "mrtd/core/state.h"

/* Moves the route to the group with these interned values, taking the references. */
void group_join(struct core *core, struct route *route, const struct selected_route *selected,
		const struct claim_set *claims);
void group_leave(struct core *core, struct route *route);

bool group_is_stale(const struct core *core, const struct route_group *group);
/* For readers. A stale group's is a plan that protects nothing, and says why. */
const struct route_plan *group_plan(const struct core *core, const struct route_group *group);

void groups_invalidate(struct core *core);
void groups_invalidate_watchers(struct core *core, const struct net_prefix *changed);

/* Hands the old plan to the caller, who makes a new one. */
struct route_plan group_begin_plan(struct core *core, struct route_group *group);
/* The plan of the group, unless that is NULL, depends on the routes that hold this address. */
void group_watch(struct core *core, struct route_group *group, const struct net_address *address);
void route_plan_clear(struct route_plan *plan);

/* Has all its routes queued, in the steps that follow. */
void group_queue_routes(struct core *core, struct route_group *group);
/* Returns false if no group waits for that. */
bool groups_queue_next(struct core *core);

#endif
