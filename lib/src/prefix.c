// SPDX-License-Identifier: GPL-2.0-or-later
/* The owners of a prefix, the shortest paths to it, and what those paths avoid. */
#include "alternate.h"

static bool list_owner(struct mrt_workspace *workspace, const struct mrt_owner *given)
{
	const struct mrt_graph *graph = workspace->graph;
	uint32_t node = given->node;
	struct owner owner = { node, NONE, given->cost, given->flags & MRT_OWNER_DELIVERS };

	if (!APPEND(workspace->owners, owner))
		return false;
	if (!is_pseudonode(graph, node))
		return true;
	for (uint32_t arc = graph->spans[node].first; arc < arcs_end(graph, node); arc++) {
		owner.node = graph->arcs[arc].to;
		owner.lan = node;
		owner.cost = given->cost + reverse_metric(graph, arc);
		if (!(graph->traits[owner.node] & NO_TRANSIT) && !APPEND(workspace->owners, owner))
			return false;
	}
	return true;
}

static uint64_t cost_through(const struct mrt_workspace *workspace, const struct owner *owner)
{
	return add_distances(workspace->primary.items[owner->node].distance, owner->cost);
}

void measure_prefix(const struct mrt_workspace *workspace, struct prefix *prefix)
{
	prefix->distance = MRT_UNREACHABLE;
	for (size_t at = 0; at < prefix->count; at++)
		if (cost_through(workspace, &prefix->owners[at]) < prefix->distance)
			prefix->distance = cost_through(workspace, &prefix->owners[at]);
}

static bool list_owners(struct mrt_workspace *workspace, const struct mrt_owner *owners,
			size_t count, uint32_t untrusted)
{
	for (size_t at = 0; at < count; at++)
		if ((owners[at].flags & MRT_OWNER_UNTRUSTED) == untrusted &&
		    !list_owner(workspace, &owners[at]))
			return false;
	return true;
}

enum mrt_status read_prefix(struct mrt_workspace *workspace, const struct mrt_owner *owners,
			    size_t count, struct prefix *prefix)
{
	size_t trusted;

	if (!workspace->node_count)
		return MRT_ERROR_STATE;
	workspace->owners.count = 0;
	for (size_t at = 0; at < count; at++)
		if (owners[at].node >= workspace->node_count ||
		    owners[at].flags & ~(uint32_t)(MRT_OWNER_DELIVERS | MRT_OWNER_UNTRUSTED) ||
		    owners[at].cost > MRT_MAX_PREFIX_COST)
			return MRT_ERROR_ARGUMENT;
	if (!list_owners(workspace, owners, count, 0))
		return MRT_ERROR_MEMORY;
	trusted = workspace->owners.count;
	if (!list_owners(workspace, owners, count, MRT_OWNER_UNTRUSTED))
		return MRT_ERROR_MEMORY;
	*prefix = (struct prefix){ workspace->owners.items, trusted, 0,
				   workspace->owners.count - trusted };
	measure_prefix(workspace, prefix);
	return MRT_OK;
}

static uint32_t primary_hops(struct mrt_workspace *workspace, const struct prefix *prefix)
{
	union_begin(&workspace->hops);
	for (const struct owner *owner = prefix->owners; owner < prefix->owners + prefix->count;
	     owner++)
		if (owner->lan == NONE && cost_through(workspace, owner) == prefix->distance)
			union_add(&workspace->hops, workspace->primary.items[owner->node].hops);
	return union_end(&workspace->hops);
}

enum mrt_status mrt_prefix_next_hops(struct mrt_workspace *workspace,
				     const struct mrt_owner *owners, size_t owner_count,
				     struct mrt_next_hops *next_hops)
{
	struct prefix prefix;
	enum mrt_status status = read_prefix(workspace, owners, owner_count, &prefix);

	*next_hops = (struct mrt_next_hops){ 0 };
	if (status != MRT_OK || !prefix.count)
		return status;
	*next_hops = hops_list(&workspace->hops, primary_hops(workspace, &prefix));
	return query_status(workspace);
}

uint64_t distance_onward(struct mrt_workspace *workspace, const struct prefix *prefix,
			 uint32_t node)
{
	const uint64_t *distances = NULL;
	uint64_t best = MRT_UNREACHABLE;

	if (node == workspace->source)
		return prefix->distance;
	if (!(workspace->graph->traits[node] & NO_TRANSIT))
		distances = shared_distances(workspace, AWAY, node);
	for (size_t at = 0; at < prefix->count; at++) {
		const struct owner *owner = &prefix->owners[at];
		uint64_t way = distances ? distances[owner->node] : MRT_UNREACHABLE;
		uint64_t cost = add_distances(owner->node == node ? 0 : way, owner->cost);

		if (cost < best)
			best = cost;
	}
	return best;
}

bool guard_node(struct mrt_workspace *workspace, const struct prefix *prefix, uint32_t node,
		struct guard *guard)
{
	guard->distances_to = shared_distances(workspace, TOWARDS, node);
	guard->onward = distance_onward(workspace, prefix, node);
	return guard->distances_to && !workspace->hops.failed;
}

bool paths_avoid(struct mrt_workspace *workspace, const struct prefix *prefix, uint32_t node,
		 uint32_t avoided)
{
	struct guard guard;

	return guard_node(workspace, prefix, avoided, &guard) &&
	       distance_onward(workspace, prefix, node) < guard_bound(&guard, node);
}

static bool is_spare(const struct mrt_workspace *workspace, const void *failed, uint32_t hop)
{
	const struct fault *fault = failed;
	const struct adjacency *adjacency = hop_adjacency(&workspace->hops, hop);

	return adjacency->hop.router == fault->router && hop != fault->hop && !adjacency->barred &&
	       !(fault->segment && adjacency->lan == fault->lan);
}

uint32_t cheapest_hops(struct mrt_workspace *workspace, hop_test_fn *passes, const void *context)
{
	struct hop_store *store = &workspace->hops;
	uint64_t lowest = MRT_UNREACHABLE;

	union_begin(store);
	for (uint32_t hop = 1; hop <= store->adjacencies.count; hop++) {
		uint64_t metric = hop_adjacency(store, hop)->metric;

		if (metric > lowest || !passes(workspace, context, hop))
			continue;
		if (metric < lowest)
			union_begin(store);
		lowest = metric;
		union_add(store, hop);
	}
	return union_end(store);
}

uint32_t spare_hops(struct mrt_workspace *workspace, const struct fault *fault)
{
	uint32_t *known = &hop_adjacency(&workspace->hops, fault->hop)->spares[fault->segment];
	uint32_t spares = *known != NONE ? *known : cheapest_hops(workspace, is_spare, fault);

	if (!workspace->hops.failed)
		*known = spares;
	return spares;
}

bool is_downstream(struct mrt_workspace *workspace, const struct prefix *prefix, uint32_t router)
{
	struct mrt_next_hops primary = hops_list(&workspace->hops, primary_hops(workspace, prefix));

	for (uint32_t at = 0; at < primary.count; at++)
		if (primary.hops[at].router == router)
			return workspace->primary.items[router].distance > 0;
	return false;
}

struct mrt_alternate choose_parallel(struct mrt_workspace *workspace, const struct fault *fault,
				     const struct prefix *prefix)
{
	uint32_t spares = spare_hops(workspace, fault);
	uint32_t avoids = MRT_AVOIDS_ADJACENCY;

	if (spares == NO_HOPS)
		return (struct mrt_alternate){ 0 };
	tables_trim(workspace);
	if (!is_downstream(workspace, prefix, fault->router) &&
	    !paths_avoid(workspace, prefix, fault->router, workspace->source))
		return (struct mrt_alternate){ 0 };
	if (fault->segment && !paths_avoid(workspace, prefix, fault->router, fault->lan))
		return (struct mrt_alternate){ 0 };
	if (fault->segment || fault->lan == NONE)
		avoids |= MRT_AVOIDS_LINK;
	return (struct mrt_alternate){ MRT_USE_PARALLEL, avoids,
				       hops_list(&workspace->hops, spares) };
}
