// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/hop_plan.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/origin.h"
#include "mrtd/topology/array.h"

/* Owners that are newer than the trees are left out. */
static struct mrt_owner *locate_owners(const struct trees *trees, const struct owner_list *list,
				       size_t *count)
{
	struct mrt_owner *owners = scratch_new(list->count * sizeof(*owners));
	uint64_t lowest = UINT64_MAX;

	*count = 0;
	for (size_t i = 0; i < list->count; i++) {
		const struct owner *owner = &list->owners[i];
		uint32_t node = topology_find_node(trees->snapshot->topology, &owner->key);

		if (node == TOPOLOGY_NONE)
			continue;
		/* A router advertises into an area only what it reaches otherwise. */
		owners[(*count)++] = (struct mrt_owner){
			.node = node,
			.flags = owner->key.pseudonode ? 0 : MRT_OWNER_DELIVERS,
			.cost = owner->cost,
		};
		lowest = MIN(lowest, owner->cost);
	}
	/* Prefixes whose costs differ by a constant then share their SPFs. */
	for (size_t i = 0; i < *count; i++)
		owners[i].cost -= lowest;
	return owners;
}

static bool is_primary(const struct neighbour *neighbour, const struct selected_route *selected)
{
	for (size_t i = 0; i < selected->hop_count; i++)
		if (neighbour_is_next_hop(neighbour, &selected->hops[i]))
			return true;
	return false;
}

/* The exits of a request, and the next hop that each stands for. */
struct exits {
	struct exit *exits;
	struct next_hop *hops;
	size_t count;
};

static struct exits list_exits(const struct area *area, uint32_t family,
			       const struct selected_route *selected)
{
	size_t most = area->neighbour_count;
	struct exits list = {
		.exits = scratch_new(most * sizeof(*list.exits)),
		.hops = scratch_new(most * sizeof(*list.hops)),
	};
	const struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour) {
		struct next_hop hop = neighbour_next_hop(neighbour, family);

		if (!neighbour_is_placed(neighbour))
			continue;
		list.exits[list.count] = (struct exit){
			.link = neighbour->link,
			.router = neighbour->router,
			.working = neighbour->working,
			.usable = neighbour->working && hop.gateway.family == family,
			.primary = is_primary(neighbour, selected),
		};
		if (hop.gateway.family != family)
			hop = neighbour_next_hop(neighbour, family == AF_INET ? AF_INET6 : AF_INET);
		list.hops[list.count++] = hop;
	}
	return list;
}

static int next_hop_compare(const void *left, const void *right)
{
	const struct next_hop *a = left, *b = right;

	if (a->ifindex != b->ifindex)
		return compare_numbers(a->ifindex, b->ifindex);
	return net_address_compare(&a->gateway, &b->gateway);
}

static const struct repair_action *forward_action(struct core *core, const struct exits *list)
{
	struct repair_action *action =
		scratch_new(sizeof(*action) + list->count * sizeof(*list->hops));

	action->kind = ACTION_FORWARD;
	for (size_t i = 0; i < list->count; i++)
		if (list->exits[i].chosen)
			action->hops[action->hop_count++] = list->hops[i];
	qsort(action->hops, action->hop_count, sizeof(*action->hops), next_hop_compare);
	return intern_scratch(&core->values, action, repair_action_size(action));
}

static const struct repair_action *tunnel_action(const struct area *area,
						 const struct choice *choice)
{
	const struct advert *advert = trees_island_advert(area->trees, choice->endpoint);
	struct repair_action action = {
		.kind = ACTION_TUNNEL,
		.area = area->key,
		.endpoint = advert->address[choice->colour],
	};

	return intern(&area->core->values, &action, sizeof(action));
}

static void choose(struct planned_repair *planned, const struct route_group *group,
		   const struct route_group *resolver, const struct owner_list *list)
{
	const struct area *area = planned->neighbour->area;
	struct exits exits = list_exits(area, group->key.family, resolver->key.selected);
	struct choice_request request = {
		.failure = { planned->neighbour->link, planned->neighbour->router,
			     planned->whole_segment },
		.exits = exits.exits,
		.exit_count = exits.count,
		.policy = list->approximate ? POLICY_MRT_ONLY : area->core->settings.policy,
	};
	struct mrt_owner *owners = locate_owners(area->trees, list, &request.owner_count);

	request.owners = owners;
	if (request.owner_count)
		planned->choice = choice_make(area->trees, &request);
	else
		planned->choice.reason = REASON_TREES_PENDING;
	if (planned->choice.method != METHOD_NONE)
		planned->first_hops = forward_action(area->core, &exits);

	scratch_free(owners);
	scratch_free(exits.exits);
	scratch_free(exits.hops);
}

static enum reason find_obstacle(const struct planned_repair *planned)
{
	const struct area *area = planned->neighbour->area;

	if (area->obstacle == OBSTACLE_VIRTUAL_LINKS)
		return REASON_VIRTUAL_LINKS;
	if (!area->trees)
		return area->flooded && area->outdated_since ? REASON_TREES_PENDING
							     : REASON_NOT_IN_ISLAND;
	if (!neighbour_is_placed(planned->neighbour))
		return REASON_TREES_PENDING;
	return planned->entry.repair ? REASON_NONE : REASON_NO_RESOURCES;
}

void hop_plan_fill(struct planned_repair *planned, struct route_group *group,
		   const struct route_group *resolver)
{
	const struct neighbour *neighbour = planned->neighbour;
	const struct area *area = planned->neighbour->area;
	struct repair_entry *entry = &planned->entry;
	struct choice *choice = &planned->choice;
	struct owner_list owners;

	entry->repair = planned->whole_segment ? neighbour->segment_repair : neighbour->repair;
	choice->reason = find_obstacle(planned);
	if (choice->reason != REASON_NONE)
		return;

	origin_find_owners(area, resolver->key.claims, group, &owners);
	if (owners.count)
		choose(planned, group, resolver, &owners);
	else if (area->trees->snapshot->topology->has_multi_topology)
		choice->reason = REASON_MULTI_TOPOLOGY;
	else
		choice->reason = REASON_NO_OWNER;
	scratch_free(owners.owners);
	if (choice->method == METHOD_NONE)
		return;

	entry->action = choice->method == METHOD_MRT ? tunnel_action(area, choice)
						     : intern_retain(planned->first_hops);
	entry->avoids = choice->avoids;
	entry->origin = entry_origin(group, entry->repair, choice->avoids);
	entry->covers = true;
}
