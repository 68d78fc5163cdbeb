// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/jhash.h"

#include "mrtd/area/neighbour.h"
#include "mrtd/install/audit.h"
#include "mrtd/install/colour_routes.h"
#include "mrtd/install/install.h"
#include "mrtd/intern.h"
#include "mrtd/log.h"
#include "mrtd/router.h"
#include "mrtd/zebra.h"

DEFINE_MTYPE_STATIC(MRTD, COLOUR_ROUTE, "MRT color route");

PREDECL_HASH(colour_routes);

struct colour_route {
	struct colour_routes_item item;
	struct net_address address;
	enum colour colour;
	const struct zebra_hops *hops; /* interned */
	bool wanted;		       /* by the update that is running */
	bool doubted;		       /* the running audit has yet to find it */
};

static int route_compare(const struct colour_route *a, const struct colour_route *b)
{
	return net_address_compare(&a->address, &b->address);
}

static uint32_t route_hash(const struct colour_route *route)
{
	return jhash(&route->address, sizeof(route->address), 0);
}

DECLARE_HASH(colour_routes, struct colour_route, item, route_compare, route_hash);

static struct colour_routes_head routes = INIT_HASH(routes);
static bool outdated;
static struct net_address clash;

static void send_route(const struct colour_route *route, const struct zebra_hops *hops)
{
	struct net_prefix net = host_prefix(&route->address);
	struct prefix prefix;

	prefix_from_net(&prefix, &net);
	DEBUGD(&debug_routes, "%s %s route to %pFX", hops ? "Sending" : "Withdrawing",
	       colour_name(route->colour), &prefix);
	zebra_send_route(router_kernel_settings()->colour_table[route->colour], &prefix, hops);
	install_counters.colour_writes++;
}

/* An IPv4 route may have an IPv6 gateway (RFC 8950), but not the reverse. */
static struct next_hop hop_to(const struct neighbour *neighbour, uint32_t family)
{
	struct next_hop hop = neighbour_next_hop(neighbour, family);

	return hop.gateway.family == AF_UNSPEC ? neighbour_next_hop(neighbour, AF_INET6) : hop;
}

/* The branches that work, interned; NULL if none does. */
static const struct zebra_hops *find_hops(struct area *area, struct mrt_next_hops branches,
					  uint32_t family)
{
	struct zebra_hops *set = XCALLOC(MTYPE_TMP, zebra_hops_size(branches.count));
	const struct zebra_hops *interned = NULL;
	struct neighbour *neighbour;

	for (uint32_t i = 0; i < branches.count && set->primary_count < ZEBRA_MAX_HOPS; i++)
		frr_each (neighbour_list, &area->neighbours, neighbour)
			if (neighbour->working && neighbour->link == branches.hops[i].link &&
			    neighbour->router == branches.hops[i].router &&
			    hop_to(neighbour, family).gateway.family != AF_UNSPEC)
				set->hops[set->primary_count++].hop = hop_to(neighbour, family);
	if (set->primary_count)
		interned = intern(set, zebra_hops_size(set->primary_count));
	XFREE(MTYPE_TMP, set);
	return interned;
}

static void want_route(struct area *area, uint32_t node, enum colour colour,
		       const struct net_address *address)
{
	struct colour_route key = { .address = *address, .colour = colour };
	struct colour_route *route = colour_routes_find(&routes, &key);
	const struct zebra_hops *hops;

	if (route && route->wanted) {
		clash = *address;
		return;
	}
	hops = find_hops(area,
			 mrt_color_next_hops(area->trees->workspace, node, library_colour(colour)),
			 address->family);
	if (!hops)
		return;
	if (!route) {
		route = memcpy(XMALLOC(MTYPE_COLOUR_ROUTE, sizeof(key)), &key, sizeof(key));
		colour_routes_add(&routes, route);
	}
	if (route->hops != hops) {
		send_route(route, hops);
		route->doubted = false;
	}
	intern_release(route->hops);
	route->hops = hops;
	route->wanted = true;
}

static void want_area(struct area *area)
{
	const struct snapshot *snapshot = area->trees->snapshot;

	for (uint32_t node = 0; node < snapshot->topology->node_count; node++) {
		const struct advert *advert = trees_island_advert(area->trees, node);

		if (!advert || node == snapshot->self)
			continue;
		for (int colour = 0; colour < COLOUR_COUNT; colour++)
			want_route(area, node, colour, &advert->address[colour]);
	}
}

static void withdraw_unwanted(void)
{
	size_t count = 0;
	struct colour_route **unwanted =
		XCALLOC(MTYPE_TMP, colour_routes_count(&routes) * sizeof(*unwanted));
	struct colour_route *route;

	/* Deleting may rearrange the hash table, so it cannot be done during the walk. */
	frr_each (colour_routes, &routes, route) {
		if (!route->wanted)
			unwanted[count++] = route;
		route->wanted = false;
	}
	for (size_t i = 0; i < count; i++) {
		send_route(unwanted[i], NULL);
		colour_routes_del(&routes, unwanted[i]);
		intern_release(unwanted[i]->hops);
		XFREE(MTYPE_COLOUR_ROUTE, unwanted[i]);
	}
	XFREE(MTYPE_TMP, unwanted);
}

void colour_routes_invalidate(void)
{
	outdated = true;
	install_soon();
}

void colour_routes_update(void)
{
	struct area *area;

	if (!outdated)
		return;
	outdated = false;
	clash = (struct net_address){ 0 };
	frr_each (area_list, &areas, area)
		if (area->trees)
			want_area(area);
	withdraw_unwanted();
}

bool colour_routes_are_sent(void)
{
	return !outdated;
}

void colour_routes_withdraw_all(void)
{
	outdated = false;
	clash = (struct net_address){ 0 };
	withdraw_unwanted();
}

const struct net_address *colour_routes_clash(void)
{
	return clash.family == AF_UNSPEC ? NULL : &clash;
}

void colour_route_refused(uint32_t table, const struct prefix *prefix)
{
	if (table == router_kernel_settings()->backup_table)
		return;
	/* One line for a burst: a lost interface can take thousands of routes with it. */
	if (!audit_is_pending())
		flog_warn(EC_MRT_ROUTE_REFUSED, "zebra could not install %pFX in table %u", prefix,
			  table);
	audit_soon();
}

void colour_routes_begin_audit(void)
{
	struct colour_route *route;

	frr_each (colour_routes, &routes, route)
		route->doubted = true;
}

static bool has_hop(const struct repair_action *action, const struct next_hop *hop)
{
	for (uint32_t i = 0; i < action->hop_count; i++)
		if (!memcmp(&action->hops[i], hop, sizeof(*hop)))
			return true;
	return false;
}

void colour_route_seen(const struct kernel_route *seen)
{
	struct colour_route key = { .address = seen->prefix.address };
	struct colour_route *route = colour_routes_find(&routes, &key);

	if (!route || seen->table_number != router_kernel_settings()->colour_table[route->colour] ||
	    seen->action->hop_count != route->hops->primary_count)
		return;
	for (uint32_t i = 0; i < route->hops->primary_count; i++)
		if (!has_hop(seen->action, &route->hops->hops[i].hop))
			return;
	route->doubted = false;
}

size_t colour_routes_end_audit(void)
{
	struct colour_route *route;
	size_t count = 0;

	frr_each (colour_routes, &routes, route) {
		if (!route->doubted)
			continue;
		/* zebra may believe it installed, and would then ignore a mere repetition. */
		send_route(route, NULL);
		send_route(route, route->hops);
		count++;
	}
	return count;
}
