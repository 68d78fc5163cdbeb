// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/group.h"
#include "mrtd/core/local.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"

void local_address_change(struct core *core, const struct local_address *local, bool added)
{
	const struct net_prefix prefix = host_prefix(&local->address);
	size_t i = 0;

	while (i < core->address_count && memcmp(&core->addresses[i], local, sizeof(*local)))
		i++;
	if (added && i == core->address_count) {
		core->addresses = array_extend(MEMORY_ROUTER, core->addresses, i, sizeof(*local));
		core->addresses[core->address_count++] = *local;
	} else if (!added && i < core->address_count) {
		core->addresses[i] = core->addresses[--core->address_count];
	}
	groups_invalidate_watchers(core, &prefix);
}

bool local_address_exists(const struct core *core, const struct net_address *address)
{
	for (size_t i = 0; i < core->address_count; i++)
		if (!net_address_compare(&core->addresses[i].address, address))
			return true;
	return false;
}

static bool is_under_repair(const struct area *area, uint32_t ifindex)
{
	const struct repair *repair;

	FOR_EACH_REPAIR (area, repair)
		if (repair->key.ifindex == ifindex && repair_is_on(repair))
			return true;
	return false;
}

/*
 * Best is a loopback that we alone advertise. Then comes a link's address, whose packets may go by
 * the other end; an anycast address could end at another router. 0 if others have no route to it.
 */
static int rank(const struct area *area, const struct local_address *local)
{
	const struct route *route = rib_match(area->core, &local->address);
	const struct claim_set *claims = route ? route->group->key.claims : NULL;
	const bool is_host =
		route && route->node->prefix.length == host_prefix(&local->address).length;
	bool advertised = false, shared = false;

	for (size_t i = 0; claims && i < claims->count; i++) {
		const struct scoped_claim *scoped = &claims->claims[i];
		const bool own = !node_key_compare(&scoped->claim.owner, &area->self);

		advertised |= scoped->scope.igp == area->key.igp && (own || !is_host);
		shared |= !own && scoped->claim.kind == CLAIM_INTRA_AREA &&
			  !area_key_compare(&scoped->scope, &area->key);
	}
	if (!advertised || is_under_repair(area, local->ifindex))
		return 0;
	return !is_host ? 2 : shared ? 1 : 3;
}

const struct net_address *local_address_choose(const struct area *area, uint32_t family)
{
	const struct net_address *best = NULL;
	int best_rank = 0;

	for (size_t i = 0; i < area->core->address_count; i++) {
		const struct local_address *local = &area->core->addresses[i];
		const int its_rank = local->address.family == family ? rank(area, local) : 0;

		if (its_rank > best_rank) {
			best = &local->address;
			best_rank = its_rank;
		}
	}
	return best;
}
