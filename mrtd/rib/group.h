// SPDX-License-Identifier: GPL-2.0-or-later
/* Routes with the same next hops and the same claims share one group, and so one plan. */
#ifndef MRTD_RIB_GROUP_H
#define MRTD_RIB_GROUP_H

#include "mrtd/rib/rib.h"

PREDECL_HASH(group_index);
PREDECL_DLIST(stale_groups);
PREDECL_LIST(group_watches);

struct route_group {
	struct group_index_item index_item;
	uint32_t family;
	const struct selected_route *selected; /* or NULL */
	const struct claim_set *claims;	       /* or NULL */
	struct group_routes_head routes;

	struct route_plan *plan; /* read it through group_plan() */
	bool stale;
	struct stale_groups_item stale_item;
	struct group_watches_head watches;
};

void groups_init(void);
void groups_finish(void);

/* Moves the route to the group with these interned values, taking the references. */
void group_join(struct route *route, const struct selected_route *selected,
		const struct claim_set *claims);
void group_leave(struct route *route);

/* Plans first if need be. The plan is valid until the next event. */
const struct route_plan *group_plan(struct route_group *group);
/* Plans one stale group, and returns false if there was none. */
bool groups_plan_next(void);
bool groups_are_planned(void);

void groups_invalidate(void);
/* The plan of the group, unless that is NULL, depends on the routes that hold this address. */
void group_watch(struct route_group *group, const struct net_address *address);
void groups_invalidate_watchers(const struct prefix *changed);

struct route_group *groups_first(void);
struct route_group *groups_next(struct route_group *group);

#endif
