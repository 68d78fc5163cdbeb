// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/neighbour.h"
#include "mrtd/core/onward.h"
#include "mrtd/core/origin.h"

/* The bounds, over all recent graphs, of the terms of RFC 5286's inequality 1. */
struct bounds {
	uint64_t exit_to_prefix;	       /* at most */
	uint64_t exit_to_self, self_to_prefix; /* at least */
};

struct search {
	struct area *area;
	const struct repair_entry *entry;
	bool returns;
};

static uint64_t distance_to_prefix(const struct topology *topology, const uint64_t *distances,
				   const struct owner_list *list)
{
	uint64_t best = MRT_UNREACHABLE;

	for (size_t i = 0; i < list->count; i++) {
		const uint32_t node = topology_find_node(topology, &list->owners[i].key);

		if (node != TOPOLOGY_NONE && distances[node] != MRT_UNREACHABLE)
			best = MIN(best, distances[node] + list->owners[i].cost);
	}
	return best;
}

static void widen(struct bounds *bounds, struct recent_graph *graph, const struct node_key *exit,
		  const struct owner_list *list)
{
	const struct snapshot *snapshot = graph->snapshot;
	const uint32_t node = topology_find_node(snapshot->topology, exit);
	const uint64_t *theirs = node == TOPOLOGY_NONE ? NULL : recent_distances_from(graph, node);
	const uint64_t *ours = recent_distances_from(graph, snapshot->self);
	uint64_t distance;

	if (!theirs || !ours)
		return;
	distance = distance_to_prefix(snapshot->topology, theirs, list);
	if (distance == MRT_UNREACHABLE)
		return;
	bounds->exit_to_prefix = MAX(bounds->exit_to_prefix, distance);
	bounds->exit_to_self = MIN(bounds->exit_to_self, theirs[snapshot->self]);
	distance = distance_to_prefix(snapshot->topology, ours, list);
	bounds->self_to_prefix = MIN(bounds->self_to_prefix, distance);
}

static bool is_owner(const struct owner_list *list, const struct node_key *key)
{
	for (size_t i = 0; i < list->count; i++)
		if (!node_key_compare(&list->owners[i].key, key))
			return true;
	return false;
}

/* Each graph has its own owners, since a failure may have cut some off. */
static bool returns_from(struct area *area, const struct node_key *exit,
			 const struct claim_set *claims)
{
	struct bounds bounds = { 0, MRT_UNREACHABLE, MRT_UNREACHABLE };
	struct area then = { .core = area->core, .key = area->key, .igp = area->igp };
	bool owns = false;

	for (size_t i = area->recent.count; i-- && !owns;) {
		struct owner_list list;

		then.snapshot = area->recent.graphs[i].snapshot;
		if (i + 1 == area->recent.count)
			then.snapshot = area->snapshot;
		origin_find_owners(&then, claims, NULL, &list);
		owns = is_owner(&list, exit);
		if (!owns)
			widen(&bounds, &area->recent.graphs[i], exit, &list);
		scratch_free(list.owners);
	}
	return !owns && bounds.exit_to_prefix >= bounds.self_to_prefix &&
	       bounds.exit_to_prefix - bounds.self_to_prefix >= bounds.exit_to_self;
}

static void search_resolver(void *context, const struct resolver *resolver)
{
	struct search *search = context;
	const struct repair_action *action = search->entry->action;
	const struct neighbour *neighbour;

	if (action->kind == ACTION_TUNNEL)
		search->returns |= returns_from(search->area,
						&(struct node_key){ .id = search->entry->endpoint },
						resolver->group->key.claims);
	for (uint32_t i = 0; i < action->hop_count; i++)
		FOR_EACH_NEIGHBOUR (search->area, neighbour)
			if (neighbour_is_next_hop(neighbour, &action->hops[i]))
				search->returns |=
					returns_from(search->area, &neighbour->adjacency.neighbour,
						     resolver->group->key.claims);
}

bool onward_path_may_return(const struct route_group *group, const struct repair_entry *entry)
{
	struct search search = { entry->repair->area, entry, false };

	origin_each_resolver(search.area->core, group, NULL, search_resolver, &search);
	return search.returns;
}

/* RFC 7812, 12.2: every router has left a graph by W after it was replaced. */
int64_t onward_review(struct area *area)
{
	struct recent_graphs *recent = &area->recent;

	while (recent->count > 1 && !area->awaiting_spf) {
		if (area->core->now < recent->graphs[1].since + area->wait_ms)
			return recent->graphs[1].since + area->wait_ms;
		recent_remove(recent, 0);
	}
	return TIME_NEVER;
}
