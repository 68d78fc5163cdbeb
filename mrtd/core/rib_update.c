// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/origin.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/rib_update.h"

/*
 * zebra drops a recursive route together with the IGP route under it. Its repair must outlive
 * that, as the IGP route's does.
 */
static const struct selected_route *orphan_of(struct core *core, const struct route *route)
{
	const struct selected_route *selected = route->group->key.selected;
	struct selected_route *orphan;
	size_t size;

	if (!selected || !route_has_repair_entry(route) || !origin_is_cut_off(core, route->group))
		return NULL;
	size = selected_route_size(selected->hop_count);
	orphan = memcpy(scratch_new(size), selected, size);
	orphan->orphaned = true;
	return intern_scratch(&core->values, orphan, size);
}

/* The prefix's details are taken to stay as they were, until the next survey. */
static const struct selected_route *with_details(struct core *core, const struct route *route,
						 const struct selected_route *selected)
{
	const size_t size = selected_route_size(selected->hop_count);
	struct selected_route *copy = memcpy(scratch_new(size), selected, size);

	if (route && route->group->key.selected)
		copy->details = route->group->key.selected->details;
	core->survey.wanted = true;
	return intern_scratch(&core->values, copy, size);
}

void rib_select(struct core *core, const struct net_prefix *prefix,
		const struct selected_route *selected)
{
	struct trie_node *node = trie_get(&core->rib.routes, prefix);
	const struct route *route = node->value;
	const struct claim_set *claims = route ? intern_retain(route->group->key.claims) : NULL;

	if (selected)
		rib_set(core, node, with_details(core, route, selected), claims);
	else if (route)
		rib_set(core, node, orphan_of(core, route), claims);
	else
		trie_remove(node);
}

static size_t claim_set_size(size_t count)
{
	return sizeof(struct claim_set) + count * sizeof(struct scoped_claim);
}

/* Returns the interned set with one claim more or less, or NULL if that is empty. */
static const struct claim_set *changed_set(struct core *core, const struct claim_set *old,
					   const struct scoped_claim *claim, bool added)
{
	size_t count = old ? old->count : 0, i = 0;
	struct claim_set *set = scratch_new(claim_set_size(count + 1));

	while (i < count && memcmp(&old->claims[i], claim, sizeof(*claim)) < 0)
		set->claims[set->count++] = old->claims[i++];
	if (added)
		set->claims[set->count++] = *claim;
	else if (i < count && !memcmp(&old->claims[i], claim, sizeof(*claim)))
		i++;
	while (i < count)
		set->claims[set->count++] = old->claims[i++];

	if (set->count)
		return intern_scratch(&core->values, set, claim_set_size(set->count));
	scratch_free(set);
	return NULL;
}

void rib_change_claim(struct core *core, const struct net_prefix *prefix,
		      const struct scoped_claim *claim, bool added)
{
	struct trie_node *node = trie_get(&core->rib.routes, prefix);
	const struct route *route = node->value;
	const struct group_key old = route ? route->group->key : (struct group_key){ 0 };

	if (route || added)
		rib_set(core, node, intern_retain(old.selected),
			changed_set(core, old.claims, claim, added));
	else
		trie_remove(node);
}

void rib_reserve_local_ranges(struct core *core)
{
	static const struct net_prefix ranges[] = {
		{ { AF_INET, { 169, 254 } }, 16 },
		{ { AF_INET, { 224 } }, 4 },
		{ { AF_INET6, { 0xfe, 0x80 } }, 10 },
		{ { AF_INET6, { 0xff } }, 8 },
	};

	for (size_t i = 0; i < sizeof(ranges) / sizeof(*ranges); i++)
		rib_select(core, &ranges[i], &(struct selected_route){ .source = SOURCE_RESERVED });
}
