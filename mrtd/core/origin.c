// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/group.h"
#include "mrtd/core/origin.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"
#include "mrtd/topology/array.h"

/* BGP over a static route over the IGP needs two; the limit ends a cycle. */
#define MAX_RECURSION 4

/* An owner's cost, from the top: kind of route, type 2 metric, whether by an ABR, path cost. */
#define KIND_SHIFT 57
#define TYPE_2_SHIFT 33
#define DETOUR_PENALTY (UINT64_C(1) << 32)

/* Without a route in zebra, a prefix's claims are all that is known of it. */
static bool is_igp_route(const struct route_group *group)
{
	return !group->key.selected || group->key.selected->source < IGP_COUNT;
}

static bool is_recursive(const struct next_hop *hop)
{
	return !hop->ifindex && hop->gateway.family != AF_UNSPEC;
}

/* A route under repair still carries traffic, though zebra may have dropped it. */
static const struct route *resolve(const struct core *core, const struct route_group *group,
				   const struct net_address *gateway)
{
	const struct route *route = rib_match(core, gateway);

	while (route && (route->group == group ||
			 !(route_is_selected(route) || route_has_repair_entry(route))))
		route = route_parent(route);
	return route;
}

struct recursion {
	struct core *core;
	struct route_group *watcher;
	resolver_fn *visit;
	void *context;
};

static void follow_gateways(const struct recursion *walk, const struct route_group *group,
			    int depth)
{
	for (size_t i = 0; depth < MAX_RECURSION && i < group->key.selected->hop_count; i++) {
		const struct next_hop *hop = &group->key.selected->hops[i];
		const struct route *route;

		if (!is_recursive(hop))
			continue;
		group_watch(walk->core, walk->watcher, &hop->gateway);
		route = resolve(walk->core, group, &hop->gateway);
		if (route && is_igp_route(route->group))
			walk->visit(walk->context,
				    &(struct resolver){ route->group, hop->gateway });
		else if (route)
			follow_gateways(walk, route->group, depth + 1);
	}
}

void origin_each_resolver(struct core *core, const struct route_group *group,
			  struct route_group *watcher, resolver_fn *visit, void *context)
{
	if (is_igp_route(group))
		visit(context, &(struct resolver){ .group = group });
	else
		follow_gateways(&(struct recursion){ core, watcher, visit, context }, group, 0);
}

struct cut_search {
	struct core *core;
	bool cut_off;
};

/* zebra can leave a route selected that the kernel refused for want of carrier. */
static void note_unrouted(void *context, const struct resolver *resolver)
{
	const struct selected_route *selected = resolver->group->key.selected;
	struct cut_search *search = context;
	bool routed = selected && !selected->hop_count;

	for (size_t i = 0; selected && i < selected->hop_count; i++) {
		const struct interface_status *interface =
			interface_find(search->core, selected->hops[i].ifindex);

		routed |= !interface || interface->carrier;
	}
	search->cut_off |= !routed;
}

bool origin_is_cut_off(struct core *core, const struct route_group *group)
{
	struct cut_search search = { .core = core };

	if (!is_igp_route(group))
		origin_each_resolver(core, group, NULL, note_unrouted, &search);
	return search.cut_off;
}

static bool applies(const struct area *area, const struct scoped_claim *claim)
{
	if (claim->scope.as_scope)
		return claim->scope.igp == area->key.igp && area->igp.takes_externals;
	return !area_key_compare(&claim->scope, &area->key);
}

uint32_t origin_best_kind(const struct area *area, const struct claim_set *claims)
{
	uint32_t best = UINT32_MAX;

	for (size_t i = 0; claims && i < claims->count; i++)
		if (applies(area, &claims->claims[i]))
			best = MIN(best, claims->claims[i].claim.kind);
	return best;
}

uint64_t owner_rank(const struct owner *owner)
{
	return owner->cost >> TYPE_2_SHIFT;
}

/* Adds a node that is `distance` further from the prefix than `from` is. */
static void add_owner(struct owner_list *list, struct owner from, const struct node_key *key,
		      uint32_t distance)
{
	from.key = *key;
	from.cost += distance;
	list->owners =
		array_extend(MEMORY_SCRATCH, list->owners, list->count, sizeof(struct owner));
	list->owners[list->count++] = from;
}

static bool is_reachable(const struct area *area, const struct node_key *key)
{
	return topology_find_node(area->snapshot->topology, key) != TOPOLOGY_NONE;
}

/* RFC 2328, 16.4 (3): an ASBR of another area is reached through the ABRs that summarise it. */
static void add_borders(const struct area *area, struct owner asbr, struct owner_list *list)
{
	const struct topology *topology = area->snapshot->topology;
	const struct topology_border *borders;
	uint32_t count = topology_find_borders(topology, asbr.key.id, &borders);

	asbr.is_border = true;
	for (uint32_t i = 0; i < count; i++)
		add_owner(list, asbr, &topology->nodes[borders[i].abr].key, borders[i].cost);
}

/* RFC 2328, 16.4 (3): a forwarding address needs an intra-area or inter-area route. */
static void add_forwarders(const struct area *area, struct owner asbr, struct route_group *watcher,
			   struct owner_list *list)
{
	const struct prefix_claim *external = &asbr.claim->claim;
	const struct route *route = rib_match(area->core, &external->forwarding);
	const struct claim_set *claims;
	uint32_t kind = UINT32_MAX;

	group_watch(area->core, watcher, &external->forwarding);
	while (route &&
	       (kind = origin_best_kind(area, route->group->key.claims)) > CLAIM_INTER_AREA)
		route = route_parent(route);
	if (!route)
		return;

	/* The subnet's other routers would only hand the packets on to the ASBR. */
	if (kind == CLAIM_INTRA_AREA && is_reachable(area, &external->owner)) {
		add_owner(list, asbr, &asbr.key, 0);
		list->approximate = true;
		return;
	}
	asbr.is_border = kind == CLAIM_INTER_AREA;
	claims = route->group->key.claims;
	for (size_t i = 0; i < claims->count; i++) {
		const struct prefix_claim *claim = &claims->claims[i].claim;

		if (applies(area, &claims->claims[i]) && claim->kind == kind &&
		    is_reachable(area, &claim->owner))
			add_owner(list, asbr, &claim->owner, claim->cost);
	}
}

static void add_claim(const struct area *area, const struct scoped_claim *scoped,
		      struct route_group *watcher, struct owner_list *list)
{
	const struct prefix_claim *claim = &scoped->claim;
	struct owner owner = { claim->owner, (uint64_t)claim->kind << KIND_SHIFT, scoped, false };

	if (claim->kind == CLAIM_EXTERNAL_2)
		owner.cost += (uint64_t)MIN(claim->cost, 0xFFFFFF) << TYPE_2_SHIFT;
	else
		owner.cost += claim->cost;

	if (claim->forwarding.family != AF_UNSPEC) {
		add_forwarders(area, owner, watcher, list);
		return;
	}
	if (is_reachable(area, &claim->owner)) {
		add_owner(list, owner, &owner.key, 0);
		owner.cost += DETOUR_PENALTY;
	}
	if (scoped->scope.as_scope)
		add_borders(area, owner, list);
}

static int owner_compare(const void *left, const void *right)
{
	const struct owner *a = left, *b = right;
	int order = node_key_compare(&a->key, &b->key);

	return order ? order : compare_numbers(a->cost, b->cost);
}

void origin_find_owners(const struct area *area, const struct claim_set *claims,
			struct route_group *watcher, struct owner_list *list)
{
	*list = (struct owner_list){ 0 };
	for (size_t i = 0; claims && area->snapshot && i < claims->count; i++)
		if (applies(area, &claims->claims[i]))
			add_claim(area, &claims->claims[i], watcher, list);
	items_sort(list->owners, list->count, sizeof(*list->owners), owner_compare);
}

bool owner_is_repeated(const struct owner_list *list, size_t index)
{
	return index && !node_key_compare(&list->owners[index - 1].key, &list->owners[index].key);
}

struct mrt_owner *origin_locate_owners(const struct topology *topology,
				       const struct owner_list *list, size_t *count)
{
	struct mrt_owner *owners = scratch_new(list->count * sizeof(*owners));
	uint64_t lowest = UINT64_MAX;

	*count = 0;
	for (size_t i = 0; i < list->count; i++) {
		const struct owner *owner = &list->owners[i];
		uint32_t node = topology_find_node(topology, &owner->key);

		if (node == TOPOLOGY_NONE || owner_is_repeated(list, i))
			continue;
		owners[(*count)++] = (struct mrt_owner){ .node = node, .cost = owner->cost };
		lowest = MIN(lowest, owner->cost);
	}
	/* Prefixes whose costs differ by a constant then share their SPFs. */
	for (size_t i = 0; i < *count; i++)
		owners[i].cost -= lowest;
	return owners;
}

struct fingerprint {
	const struct area *area;
	const struct node_key *ignored;
	uint64_t hash;
	bool has_owner;
};

static void add_to_fingerprint(void *context, const struct resolver *resolver)
{
	struct fingerprint *print = context;
	struct owner_list list;

	print->hash = stable_hash(print->hash, &resolver->gateway, sizeof(resolver->gateway));
	origin_find_owners(print->area, resolver->group->key.claims, NULL, &list);
	for (size_t i = 0; i < list.count; i++) {
		const struct node_key *key = &list.owners[i].key;

		if (owner_is_repeated(&list, i) ||
		    (print->ignored && !node_key_compare(key, print->ignored)))
			continue;
		print->hash = stable_hash(print->hash, key, sizeof(*key));
		print->has_owner = true;
	}
	scratch_free(list.owners);
}

/* It covers the trees, the gateways and their owners: costs, and a router that it avoids, aside. */
uint64_t entry_origin(const struct route_group *group, const struct repair *repair, uint32_t avoids)
{
	const struct neighbour *neighbour = repair_neighbour(repair);
	struct fingerprint print = { .area = repair->area, .hash = repair->area->installed_digest };

	if (neighbour && (avoids & MRT_AVOIDS_ROUTER))
		print.ignored = &neighbour->adjacency.neighbour;
	origin_each_resolver(repair->area->core, group, NULL, add_to_fingerprint, &print);
	return print.has_owner ? print.hash | 1 : 0;
}
