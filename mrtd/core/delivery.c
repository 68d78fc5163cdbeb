// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/delivery.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/rib.h"

#define BACKBONE 0
/* More than any path costs. */
#define FAR (UINT64_C(1) << 56)

enum standing {
	STANDING_DELIVERS,
	STANDING_BY_COST,  /* it takes its own way out if no other owner is nearer */
	STANDING_DOUBTFUL, /* it may have none, and then follows the other owners' claims */
	STANDING_UNTRUSTED,
};

struct inquiry {
	const struct area *area;
	const struct neighbour *neighbour;
	const struct owner_list *list;
	uint8_t family;	 /* as a bit */
	bool has_rivals; /* several routers originate the prefix */
	bool mixed;	 /* their claims differ in kind or variety */
	bool paths_unknown;
};

static bool same_originator(const struct owner *a, const struct owner *b)
{
	return !node_key_compare(&a->claim->claim.owner, &b->claim->claim.owner);
}

static bool summarises(const struct owner_list *list, const struct owner *abr,
		       const struct owner *asbr)
{
	for (const struct owner *each = list->owners; each < list->owners + list->count; each++)
		if (!node_key_compare(&each->key, &abr->key) && same_originator(each, asbr))
			return true;
	return false;
}

/*
 * An ABR chooses among all ASBRs, and may reach the best one through this area. Outside the
 * backbone, an ASBR within the area wins at any distance, unless the routers are set to follow
 * RFC 1583, which cannot be seen (RFC 2328, 16.4.1).
 */
static enum standing judge_border(const struct inquiry *inquiry, const struct owner *abr)
{
	const struct owner_list *list = inquiry->list;

	if (!node_key_compare(&abr->claim->claim.owner, &inquiry->neighbour->adjacency.neighbour))
		return STANDING_UNTRUSTED;
	for (const struct owner *each = list->owners; each < list->owners + list->count; each++) {
		if (same_originator(each, abr) || owner_rank(each) > owner_rank(abr))
			continue;
		if (inquiry->area->key.id != BACKBONE && !each->is_border)
			return STANDING_UNTRUSTED;
		if (inquiry->area->key.id == BACKBONE && !summarises(list, abr, each))
			return STANDING_BY_COST;
	}
	return STANDING_DELIVERS;
}

static bool says_it_exits(const struct inquiry *inquiry, const struct owner *owner)
{
	const struct topology *topology = inquiry->area->snapshot->topology;
	const struct advert *advert =
		topology->nodes[topology_find_node(topology, &owner->key)].advert;

	return owner->claim->is_default && advert && advert->exits & inquiry->family;
}

/*
 * A router advertises what it reaches otherwise, with two exceptions. It can originate a default
 * route that it lacks, and what it brings into an area may lose to a claim of another kind there.
 */
static enum standing judge(const struct inquiry *inquiry, const struct owner *owner)
{
	const struct scoped_claim *scoped = owner->claim;
	bool doubtful = scoped->is_default;

	if (owner->is_border)
		return judge_border(inquiry, owner);
	if (owner->key.pseudonode)
		return STANDING_BY_COST;
	/* The IGP has passed our own claim over (RFC 2328, 16.4 (2)), but others may not. */
	if (!node_key_compare(&owner->key, &inquiry->area->self) &&
	    (scoped->is_default || scoped->claim.kind >= CLAIM_EXTERNAL_1))
		return STANDING_UNTRUSTED;
	if (scoped->claim.kind == CLAIM_INTER_AREA)
		doubtful = inquiry->mixed && (doubtful || inquiry->area->key.igp == IGP_ISIS);
	return doubtful && inquiry->has_rivals && !says_it_exits(inquiry, owner)
		       ? STANDING_DOUBTFUL
		       : STANDING_DELIVERS;
}

static struct inquiry open_inquiry(const struct neighbour *neighbour, uint32_t family,
				   const struct owner_list *list)
{
	const struct area *area = neighbour->area;
	const struct snapshot *snapshot =
		area->graph_moved ? area->trees->snapshot : area->snapshot;
	struct inquiry inquiry = { area, neighbour, list, .family = family_bit(family) };
	const struct prefix_claim *first = &list->owners->claim->claim;

	for (const struct owner *each = list->owners; each < list->owners + list->count; each++) {
		const struct prefix_claim *claim = &each->claim->claim;

		inquiry.has_rivals |= !same_originator(each, list->owners);
		inquiry.mixed |= claim->kind != first->kind || claim->variety != first->variety;
	}
	/* Among such claims isisd follows no order: it ignores the up/down bit, for one. */
	inquiry.paths_unknown = snapshot->irregular & inquiry.family ||
				(area->key.igp == IGP_ISIS && inquiry.mixed && inquiry.has_rivals);
	return inquiry;
}

static uint64_t distance_by(const struct trees *trees, const struct owner *owner)
{
	const uint32_t node = topology_find_node(trees->snapshot->topology, &owner->key);
	const uint64_t distance = mrt_distance(trees->workspace, node);

	return distance == MRT_UNREACHABLE || node == trees->snapshot->self
		       ? MRT_UNREACHABLE
		       : distance + owner->cost;
}

/* An owner that gets our packets now cannot be sending them back. */
static bool is_in_use(const struct inquiry *inquiry, const struct owner *owner)
{
	const struct owner_list *list = inquiry->list;
	const struct trees *trees = inquiry->area->trees;

	for (size_t i = 0; i < list->count; i++)
		if (distance_by(trees, &list->owners[i]) < distance_by(trees, owner))
			return false;
	return !inquiry->paths_unknown;
}

static uint32_t flags_of(enum standing standing)
{
	if (standing == STANDING_BY_COST)
		return 0;
	return standing == STANDING_DELIVERS ? MRT_OWNER_DELIVERS : MRT_OWNER_UNTRUSTED;
}

/* Whether our packets reach some owner in use other than through this neighbour. */
static bool can_be_bypassed(const struct inquiry *inquiry, const struct route_group *resolver)
{
	const struct owner_list *list = inquiry->list;

	for (size_t i = 0; i < list->count; i++)
		if (!node_key_compare(&list->owners[i].key,
				      &inquiry->neighbour->adjacency.neighbour))
			return true;
	return resolver->key.selected->hop_count > 1;
}

/* Returns whether any owner is untrusted. */
static bool flag_owners(const struct inquiry *inquiry, const struct route_group *resolver,
			struct delivery *delivery)
{
	const struct topology *topology = inquiry->area->trees->snapshot->topology;
	const struct owner_list *list = inquiry->list;
	struct mrt_owner *located = delivery->owners;
	bool untrusted = false;

	for (size_t i = 0; i < list->count; i++) {
		const struct owner *owner = &list->owners[i];
		enum standing standing;

		if (owner_is_repeated(list, i) ||
		    topology_find_node(topology, &owner->key) == TOPOLOGY_NONE)
			continue;
		standing = judge(inquiry, owner);
		if (standing == STANDING_DOUBTFUL && is_in_use(inquiry, owner)) {
			standing = STANDING_DELIVERS;
			delivery->may_need_neighbour |=
				located->node != inquiry->neighbour->router &&
				can_be_bypassed(inquiry, resolver);
		}
		untrusted |= standing >= STANDING_DOUBTFUL;
		located++->flags = flags_of(standing);
	}
	return untrusted;
}

static void add_owner(struct delivery *delivery, struct mrt_owner owner)
{
	struct mrt_owner *owners = scratch_new((delivery->count + 1) * sizeof(owner));

	memcpy(owners, delivery->owners, delivery->count * sizeof(owner));
	scratch_free(delivery->owners);
	owners[delivery->count++] = owner;
	delivery->owners = owners;
}

struct delivery delivery_judge(const struct planned_repair *planned,
			       const struct route_group *resolver, const struct owner_list *list)
{
	const struct inquiry inquiry = open_inquiry(planned->neighbour, resolver->key.family, list);
	const struct snapshot *snapshot = inquiry.area->trees->snapshot;
	struct delivery delivery = { 0 };
	bool untrusted;

	delivery.owners = origin_locate_owners(snapshot->topology, list, &delivery.count);
	if (!delivery.count)
		return delivery;
	untrusted = flag_owners(&inquiry, resolver, &delivery);
	/* Any router but an owner may send the packets back, as if we were its nearest owner. */
	if (inquiry.paths_unknown) {
		for (size_t i = 0; i < delivery.count; i++)
			delivery.owners[i].cost += FAR;
		add_owner(&delivery, (struct mrt_owner){ snapshot->self, MRT_OWNER_UNTRUSTED, 0 });
	}
	/* The neighbour gets them now, so as a last resort it is sure to take them on. */
	if ((untrusted || inquiry.paths_unknown) && !planned->whole_segment)
		add_owner(&delivery, (struct mrt_owner){ planned->neighbour->router,
							 MRT_OWNER_DELIVERS, MRT_MAX_PREFIX_COST });
	return delivery;
}

struct exit_search {
	const struct area *area;
	bool stays;
};

/* A static route names a neighbour's address with no interface. */
static bool leads_to(const struct next_hop *hop, const struct neighbour *neighbour)
{
	const struct next_hop on_link = neighbour_next_hop(neighbour, hop->gateway.family);

	return neighbour_is_next_hop(neighbour, hop) ||
	       (hop->gateway.family && !net_address_compare(&hop->gateway, &on_link.gateway));
}

static void note_hops_in_area(void *context, const struct resolver *resolver)
{
	const struct selected_route *selected = resolver->group->key.selected;
	struct exit_search *search = context;
	const struct neighbour *neighbour;

	search->stays |= !selected;
	for (size_t i = 0; selected && i < selected->hop_count; i++)
		FOR_EACH_NEIGHBOUR (search->area, neighbour)
			search->stays |= leads_to(&selected->hops[i], neighbour);
}

static bool is_own_exit(struct area *area, uint32_t family)
{
	const struct route *route =
		rib_find(area->core, &(struct net_prefix){ .address.family = family });
	const struct claim_set *claims = route ? route->group->key.claims : NULL;
	struct exit_search search = { .area = area };
	bool announced = false;

	for (size_t i = 0; claims && i < claims->count; i++)
		announced |= claims->claims[i].scope.igp == area->key.igp &&
			     !node_key_compare(&claims->claims[i].claim.owner, &area->self);
	if (!announced)
		return false;
	note_hops_in_area(&search, &(struct resolver){ .group = route->group });
	origin_each_resolver(area->core, route->group, NULL, note_hops_in_area, &search);
	return !search.stays;
}

uint8_t delivery_own_exits(struct area *area)
{
	return (is_own_exit(area, AF_INET) ? FAMILY_IPV4 : 0) |
	       (is_own_exit(area, AF_INET6) ? FAMILY_IPV6 : 0);
}
