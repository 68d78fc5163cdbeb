// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/jhash.h"

#include "mrtd/area/repair.h"
#include "mrtd/install/install.h"
#include "mrtd/intern.h"
#include "mrtd/rib/route_plan.h"
#include "mrtd/zebra.h"

DEFINE_MTYPE_STATIC(MRTD, GROUP, "MRT route group");
DEFINE_MTYPE_STATIC(MRTD, WATCH, "MRT watched address");

PREDECL_DLIST(address_watches);

/* Ties a group to an address. The address's node holds the head of its list. */
struct watch {
	struct group_watches_item group_item;
	struct address_watches_item address_item;
	struct route_group *group;
	struct route_node *node;
};

static int group_compare(const struct route_group *a, const struct route_group *b)
{
	return a->family != b->family || a->selected != b->selected || a->claims != b->claims;
}

static uint32_t group_hash(const struct route_group *group)
{
	return jhash_3words((uintptr_t)group->selected, (uintptr_t)group->claims, group->family, 0);
}

DECLARE_HASH(group_index, struct route_group, index_item, group_compare, group_hash);
DECLARE_DLIST(stale_groups, struct route_group, stale_item);
DECLARE_LIST(group_watches, struct watch, group_item);
DECLARE_DLIST(address_watches, struct watch, address_item);

static struct group_index_head groups;
static struct stale_groups_head stale_groups;
static struct route_table *watched_ipv4, *watched_ipv6;

void groups_init(void)
{
	group_index_init(&groups);
	stale_groups_init(&stale_groups);
	watched_ipv4 = route_table_init();
	watched_ipv6 = route_table_init();
}

void groups_finish(void)
{
	group_index_fini(&groups);
	route_table_finish(watched_ipv4);
	route_table_finish(watched_ipv6);
}

static struct route_table *watched_addresses(uint8_t family)
{
	return family == AF_INET ? watched_ipv4 : watched_ipv6;
}

void group_watch(struct route_group *group, const struct net_address *address)
{
	struct net_prefix net = host_prefix(address);
	struct prefix prefix;
	struct watch *watch;

	if (!group)
		return;
	prefix_from_net(&prefix, &net);
	frr_each (group_watches, &group->watches, watch)
		if (prefix_same(&watch->node->p, &prefix))
			return;

	watch = XCALLOC(MTYPE_WATCH, sizeof(*watch));
	watch->group = group;
	watch->node = route_node_get(watched_addresses(prefix.family), &prefix);
	if (!watch->node->info) {
		watch->node->info = XCALLOC(MTYPE_WATCH, sizeof(struct address_watches_head));
		address_watches_init(watch->node->info);
	}
	address_watches_add_tail(watch->node->info, watch);
	group_watches_add_head(&group->watches, watch);
}

static void stop_watching(struct route_group *group)
{
	struct watch *watch;

	while ((watch = group_watches_pop(&group->watches))) {
		address_watches_del(watch->node->info, watch);
		if (!address_watches_count(watch->node->info))
			XFREE(MTYPE_WATCH, watch->node->info);
		route_unlock_node(watch->node);
		XFREE(MTYPE_WATCH, watch);
	}
}

static void mark_stale(struct route_group *group)
{
	if (group->stale)
		return;
	group->stale = true;
	stale_groups_add_tail(&stale_groups, group);
	install_soon();
}

static void mark_fresh(struct route_group *group)
{
	if (group->stale)
		stale_groups_del(&stale_groups, group);
	group->stale = false;
}

void groups_invalidate(void)
{
	struct route_group *group;

	frr_each (group_index, &groups, group)
		mark_stale(group);
}

void groups_invalidate_watchers(const struct prefix *changed)
{
	struct route_table *table = watched_addresses(changed->family);
	struct route_node *top;
	struct watch *watch;

	if (!route_table_count(table))
		return;
	top = route_node_get(table, changed);
	for (struct route_node *node = route_lock_node(top); node;
	     node = route_next_until(node, top))
		if (node->info)
			frr_each (address_watches, node->info, watch)
				mark_stale(watch->group);
	route_unlock_node(top);
}

void group_join(struct route *route, const struct selected_route *selected,
		const struct claim_set *claims)
{
	struct route_group key = {
		.family = route->node->p.family,
		.selected = selected,
		.claims = claims,
	};
	struct route_group *group;

	if (route->group)
		group_leave(route);
	group = group_index_find(&groups, &key);
	if (group) {
		intern_release(selected);
		intern_release(claims);
	} else {
		group = memcpy(XMALLOC(MTYPE_GROUP, sizeof(key)), &key, sizeof(key));
		group_routes_init(&group->routes);
		group_watches_init(&group->watches);
		group_index_add(&groups, group);
		mark_stale(group);
	}
	group_routes_add_tail(&group->routes, route);
	route->group = group;
}

void group_leave(struct route *route)
{
	struct route_group *group = route->group;

	group_routes_del(&group->routes, route);
	route->group = NULL;
	if (group_routes_count(&group->routes))
		return;

	group_index_del(&groups, group);
	mark_fresh(group);
	stop_watching(group);
	route_plan_free(group->plan);
	intern_release(group->selected);
	intern_release(group->claims);
	XFREE(MTYPE_GROUP, group);
}

static void plan(struct route_group *group)
{
	struct route_plan *old = group->plan;
	struct route *route;

	mark_fresh(group);
	stop_watching(group);
	group->plan = route_plan_new(group);
	install_counters.plans++;

	/* A held entry is no part of any plan, but depends on the same things. */
	if (!old || !route_plan_equal(old, group->plan) || repairs_any_on())
		frr_each (group_routes, &group->routes, route)
			install_queue_route(route);
	route_plan_free(old);
}

const struct route_plan *group_plan(struct route_group *group)
{
	if (group->stale)
		plan(group);
	return group->plan;
}

bool groups_plan_next(void)
{
	struct route_group *group = stale_groups_first(&stale_groups);

	if (group)
		plan(group);
	return group;
}

bool groups_are_planned(void)
{
	return !stale_groups_count(&stale_groups);
}

struct route_group *groups_first(void)
{
	return group_index_first(&groups);
}

struct route_group *groups_next(struct route_group *group)
{
	return group_index_next(&groups, group);
}
