// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/colour_routes.h"
#include "mrtd/core/emit.h"
#include "mrtd/core/neighbour.h"

#define ROUTERS_PER_STEP 32

struct colour_route {
	struct trie_node *node;
	enum colour colour;
	const struct zebra_hops *hops; /* interned */
	uint32_t update;	       /* the last that wanted it */
	bool doubted;		       /* the running audit has yet to find it */
	uint8_t losses;		       /* audits in a row that have not */
	bool lost;		       /* it is to be sent again */
};

static struct colour_route *first_route(const struct core *core)
{
	return trie_first(&core->colours.routes.top);
}

static struct colour_route *next_route(const struct core *core, const struct colour_route *route)
{
	return trie_next(route->node, &core->colours.routes.top);
}

/* Takes the reference. */
static void set_hops(struct core *core, struct colour_route *route, const struct zebra_hops *hops)
{
	if (route->hops != hops) {
		emit_zebra_route(core, (enum table_kind)route->colour, &route->node->prefix, hops);
		route->doubted = route->lost = false;
		core->colours.unaudited |= hops != NULL;
	}
	intern_release(route->hops);
	route->hops = hops;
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
	struct zebra_hops *set = scratch_new(zebra_hops_size(branches.count));
	const struct neighbour *neighbour;

	for (uint32_t i = 0; i < branches.count && set->primary_count < ZEBRA_MAX_HOPS; i++)
		FOR_EACH_NEIGHBOUR (area, neighbour)
			if (neighbour->working && neighbour->link == branches.hops[i].link &&
			    neighbour->router == branches.hops[i].router &&
			    hop_to(neighbour, family).gateway.family != AF_UNSPEC)
				set->hops[set->primary_count++].hop = hop_to(neighbour, family);
	if (set->primary_count)
		return intern_scratch(&area->core->values, set,
				      zebra_hops_size(set->primary_count));
	scratch_free(set);
	return NULL;
}

static void want_route(struct area *area, uint32_t node, enum colour colour,
		       const struct net_address *address)
{
	struct colour_routes *colours = &area->core->colours;
	const struct net_prefix prefix = host_prefix(address);
	struct colour_route *route = trie_find(&colours->routes, &prefix);
	const struct zebra_hops *hops;

	if (route && route->update == colours->update) {
		colours->clash = *address;
		return;
	}
	hops = find_hops(area,
			 mrt_color_next_hops(area->trees->workspace, node, library_colour(colour)),
			 address->family);
	if (!hops)
		return;
	if (!route) {
		route = core_allocate(MEMORY_ROUTE, sizeof(*route));
		route->colour = colour;
		route->node = trie_get(&colours->routes, &prefix);
		route->node->value = route;
	}
	/* zebra may believe it installed, and would then ignore a mere repetition. */
	if (route->lost)
		set_hops(area->core, route, NULL);
	set_hops(area->core, route, hops);
	route->update = colours->update;
}

static void want_next_router(struct colour_routes *colours)
{
	const struct trees *trees = colours->area->trees;
	const uint32_t node = colours->node++;
	const struct advert *advert;

	if (!trees || node == trees->snapshot->topology->node_count) {
		colours->area = TAILQ_NEXT(colours->area, link);
		colours->node = 0;
		return;
	}
	advert = node == trees->snapshot->self ? NULL : trees_island_advert(trees, node);
	for (int colour = 0; advert && colour < COLOUR_COUNT; colour++)
		want_route(colours->area, node, colour, &advert->address[colour]);
}

static void check_next_route(struct core *core)
{
	struct colour_routes *colours = &core->colours;
	struct colour_route *route = colours->unchecked ? colours->unchecked : first_route(core);

	colours->unchecked = route ? next_route(core, route) : NULL;
	colours->outdated = colours->unchecked;
	if (!route || route->update == colours->update)
		return;
	set_hops(core, route, NULL);
	trie_remove(route->node);
	core_deallocate(MEMORY_ROUTE, route);
}

void colour_routes_invalidate(struct core *core)
{
	struct colour_routes *colours = &core->colours;

	colours->outdated = core->work.due = true;
	colours->update++;
	colours->area = TAILQ_FIRST(&core->areas);
	colours->node = 0;
	colours->unchecked = NULL;
	colours->clash = (struct net_address){ 0 };
}

bool colour_routes_step(struct core *core)
{
	int i = 0;

	for (; i < ROUTERS_PER_STEP && core->colours.outdated; i++)
		if (core->colours.area)
			want_next_router(&core->colours);
		else
			check_next_route(core);
	return i;
}

void colour_routes_begin_audit(struct core *core)
{
	for (struct colour_route *route = first_route(core); route; route = next_route(core, route))
		route->doubted = true;
}

static bool has_hop(const struct zebra_hops *hops, const struct next_hop *hop)
{
	for (uint32_t i = 0; i < hops->primary_count; i++)
		if (!memcmp(&hops->hops[i].hop, hop, sizeof(*hop)))
			return true;
	return false;
}

/*
 * Any of a colour's branches will do. After a flap the kernel may have taken one out of zebra's
 * next-hop group, and zebra would use that group again however often it were asked.
 */
void colour_route_seen(struct core *core, const struct fib_route *seen)
{
	struct colour_route *route = trie_find(&core->colours.routes, &seen->prefix);

	if (!route || seen->table != (enum table_kind)route->colour || !seen->action->hop_count)
		return;
	for (uint32_t i = 0; i < seen->action->hop_count; i++)
		if (!has_hop(route->hops, &seen->action->hops[i]))
			return;
	route->doubted = false;
}

size_t colour_routes_end_audit(struct core *core)
{
	size_t count = 0;

	for (struct colour_route *route = first_route(core); route;
	     route = next_route(core, route)) {
		route->lost = route->doubted;
		route->losses = route->lost ? route->losses + 1 : 0;
		core->audit.unmended |= route->losses >= MOST_LOSSES;
		count += route->lost;
	}
	if (count)
		colour_routes_invalidate(core);
	return count;
}
