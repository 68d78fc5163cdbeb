// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/install/install.h"
#include "mrtd/intern.h"
#include "mrtd/rib/origin.h"
#include "mrtd/zebra.h"

DEFINE_MTYPE_STATIC(MRTD, ROUTE, "MRT route");

static struct route_table *ipv4_routes, *ipv6_routes;
static size_t route_count;
static size_t igp_route_counts[IGP_COUNT];

static struct route_table *table_of(uint8_t family)
{
	return family == AF_INET ? ipv4_routes : ipv6_routes;
}

/* Passes over a node that the table's functions returned locked. Its route keeps it alive. */
static struct route *route_of(struct route_node *node)
{
	struct route *route = node ? node->info : NULL;

	if (node)
		route_unlock_node(node);
	return route;
}

struct route *rib_find(const struct prefix *prefix)
{
	return route_of(route_node_lookup(table_of(prefix->family), prefix));
}

struct route *rib_match(const struct net_address *address)
{
	struct net_prefix net = host_prefix(address);
	struct prefix prefix;

	prefix_from_net(&prefix, &net);
	return route_of(route_node_match(table_of(prefix.family), &prefix));
}

struct route *route_parent(const struct route *route)
{
	return route->parent;
}

/* The first route from a locked node on. */
static struct route *first_route(struct route_node *node, const struct route_node *limit)
{
	while (node && !node->info)
		node = route_next_until(node, limit);
	return route_of(node);
}

static struct route *first_in_either_family(struct route_node *node, uint8_t family)
{
	struct route *route = first_route(node, NULL);

	return route || family == AF_INET6 ? route : first_route(route_top(ipv6_routes), NULL);
}

struct route *rib_first(void)
{
	return first_in_either_family(route_top(ipv4_routes), AF_INET);
}

struct route *route_successor(const struct route *route)
{
	return first_in_either_family(route_next(route_lock_node(route->node)),
				      route->node->p.family);
}

struct route *rib_after(const struct prefix *prefix)
{
	return first_in_either_family(route_table_get_next(table_of(prefix->family), prefix),
				      prefix->family);
}

struct route *route_successor_within(const struct route *route, const struct route *top)
{
	return first_route(route_next_until(route_lock_node(route->node), top->node), top->node);
}

size_t rib_route_count(void)
{
	return route_count;
}

bool rib_has_routes_of(enum igp igp)
{
	return igp_route_counts[igp];
}

bool route_is_selected(const struct route *route)
{
	return route->group->selected && !route->group->selected->orphaned;
}

bool route_has_more_specifics(const struct route *route)
{
	return route->node->l_left || route->node->l_right;
}

bool route_has_repair_entry(const struct route *route)
{
	for (size_t i = 0; route->written && i < route->written->count; i++)
		if (route->written->entries[i].covers)
			return true;
	return false;
}

const struct table_entry *entry_set_find(const struct entry_set *set, const struct repair *repair)
{
	for (size_t i = 0; set && i < set->count; i++)
		if (set->entries[i].repair == repair)
			return &set->entries[i];
	return NULL;
}

const struct table_entry *route_find_entry(const struct route *route, const struct repair *repair)
{
	return entry_set_find(route->written, repair);
}

static void count_selected(const struct selected_route *selected, int change)
{
	int igp = selected ? igp_of_route_type(selected->type) : -1;

	if (igp >= 0)
		igp_route_counts[igp] += change;
}

/* Sets the parent of the widest routes below a node. */
static void adopt_below(const struct route_node *node, struct route *parent)
{
	for (size_t side = 0; side < array_size(node->link); side++) {
		const struct route_node *child = node->link[side];

		if (child && child->info)
			((struct route *)child->info)->parent = parent;
		else if (child)
			adopt_below(child, parent);
	}
}

static struct route *route_new(const struct prefix *prefix)
{
	struct route *route = XCALLOC(MTYPE_ROUTE, sizeof(*route));

	route->node = route_node_get(table_of(prefix->family), prefix);
	route->node->info = route;
	for (struct route_node *node = route->node->parent; node && !route->parent;
	     node = node->parent)
		route->parent = node->info;
	adopt_below(route->node, route);
	route_count++;
	return route;
}

static void route_free(struct route *route)
{
	count_selected(route->group->selected, -1);
	group_leave(route);
	adopt_below(route->node, route->parent);
	route->node->info = NULL;
	route_unlock_node(route->node);
	route_count--;
	XFREE(MTYPE_ROUTE, route);
}

/* Takes the references. */
static void route_change(struct route *route, const struct selected_route *selected,
			 const struct claim_set *claims)
{
	const struct route_group *group = route->group;

	if (group && group->selected == selected && group->claims == claims) {
		intern_release(selected);
		intern_release(claims);
		return;
	}
	count_selected(group ? group->selected : NULL, -1);
	count_selected(selected, 1);
	group_join(route, selected, claims);
	groups_invalidate_watchers(&route->node->p);
	install_queue_route(route);
}

/*
 * zebra drops a recursive route together with the IGP route under it. Its repair must outlive
 * that, as the IGP route's does.
 */
static const struct selected_route *orphan_of(const struct route *route)
{
	const struct selected_route *selected = route->group->selected;
	const struct selected_route *interned;
	struct selected_route *orphan;
	size_t size;

	if (!selected || !route_has_repair_entry(route) || !origin_is_cut_off(route->group))
		return NULL;
	size = selected_route_size(selected->hop_count);
	orphan = memcpy(XMALLOC(MTYPE_TMP, size), selected, size);
	orphan->orphaned = true;
	interned = intern(orphan, size);
	XFREE(MTYPE_TMP, orphan);
	return interned;
}

void rib_select(const struct prefix *prefix, const struct selected_route *selected)
{
	struct route *route = rib_find(prefix);
	const struct claim_set *claims = route ? intern_retain(route->group->claims) : NULL;

	if (selected)
		route_change(route ? route : route_new(prefix),
			     intern(selected, selected_route_size(selected->hop_count)), claims);
	else if (route)
		route_change(route, orphan_of(route), claims);
}

void rib_set_claims(const struct prefix *prefix, const struct claim_set *claims)
{
	struct route *route = rib_find(prefix);

	if (route)
		route_change(route, intern_retain(route->group->selected), claims);
	else if (claims)
		route_change(route_new(prefix), NULL, claims);
}

void rib_tidy(struct route *route)
{
	const struct route_group *group = route->group;

	if (group->selected && group->selected->orphaned && !route_has_repair_entry(route))
		route_change(route, NULL, intern_retain(group->claims));
	else if (!group->selected && !group->claims && !route->written && !route->backup &&
		 !route->table_queued && !route->backup_queued)
		route_free(route);
}

void rib_init(void)
{
	ipv4_routes = route_table_init();
	ipv6_routes = route_table_init();
	groups_init();
}

void rib_reserve_local_ranges(void)
{
	static const char *const ranges[] = { "169.254.0.0/16", "224.0.0.0/4", "fe80::/10",
					      "ff00::/8" };
	static const struct selected_route local = { .type = ZEBRA_ROUTE_SYSTEM };
	struct prefix prefix;

	for (size_t i = 0; i < array_size(ranges); i++)
		if (str2prefix(ranges[i], &prefix))
			rib_select(&prefix, &local);
}

void rib_clear(void)
{
	for (struct route *route = rib_first(), *next; route; route = next) {
		next = route_successor(route);
		route_free(route);
	}
}

void rib_finish(void)
{
	rib_clear();
	groups_finish();
	route_table_finish(ipv4_routes);
	route_table_finish(ipv6_routes);
}
