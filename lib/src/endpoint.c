// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Tunnel endpoint selection (RFC 7812, section 11.1), widened from the owners of a prefix to any
 * island router. Each level of protection is tried in turn: first the nearest owners, which need
 * no SPF; then the other owners; then a search backwards from the prefix.
 */
#include "alternate.h"

/* Added to each margin, which may be negative. It exceeds every distance. */
#define MARGIN_BIAS (UINT64_C(1) << 61)

struct selection {
	struct mrt_workspace *workspace;
	struct fault fault;
	struct prefix prefix;
	struct mrt_endpoint *best;

	uint32_t level;		/* of enum mrt_avoids: what the repair must avoid */
	struct guard guards[3]; /* the source, then the LAN, then the router */
	uint32_t guard_count;
	const uint64_t *margins;
};

static uint64_t distance_to(const struct selection *selection, uint32_t node)
{
	return selection->workspace->primary.items[node].distance;
}

/* The colour that reaches a node at the level being tried, if it can be an endpoint at all. */
static struct mrt_alternate tunnel_to(const struct selection *selection, uint32_t node)
{
	struct mrt_workspace *workspace = selection->workspace;
	struct evidence evidence;

	if (!in_island(workspace, node) || node == workspace->source ||
	    is_pseudonode(workspace->graph, node))
		return (struct mrt_alternate){ 0 };
	evidence = examine_node(workspace, &selection->fault, node);
	return choose_color(workspace, &selection->fault, &evidence, selection->level);
}

/* Takes a loop-free router if it is the best so far. Its own paths avoid what is `assured`. */
static void offer(struct selection *selection, uint32_t router, uint64_t onward, uint32_t assured)
{
	const uint32_t *rank = selection->workspace->graph->rank;
	struct mrt_endpoint *best = selection->best;
	uint64_t cost = add_distances(distance_to(selection, router), onward);
	struct mrt_alternate alternate;

	if (best->router != NONE &&
	    (cost > best->cost || (cost == best->cost && rank[router] >= rank[best->router])))
		return;
	alternate = tunnel_to(selection, router);
	alternate.avoids &= assured;
	if (alternate.choice != MRT_USE_NOTHING)
		*best = (struct mrt_endpoint){ MRT_ENDPOINT_FOUND, router, alternate, cost };
}

/* What an owner avoids by delivering the packet itself. */
static uint32_t owner_avoids(const struct selection *selection, const struct owner *owner)
{
	uint32_t lan = selection->fault.lan, avoids = AVOIDS_ALL;

	if (lan != NONE && (owner->lan == lan || owner->node == lan))
		avoids &= ~MRT_AVOIDS_LINK;
	if (owner->node == selection->fault.router)
		avoids &= ~MRT_AVOIDS_ROUTER;
	return owner->node == selection->workspace->source ? 0 : avoids;
}

static bool survives(const struct selection *selection, const struct owner *owner)
{
	return (owner_avoids(selection, owner) & selection->level) == selection->level;
}

static bool is_nearest(const struct selection *selection, const struct owner *owner)
{
	return add_distances(distance_to(selection, owner->node), owner->cost) ==
	       selection->prefix.distance;
}

/* A router is sure to send the packets to a trusted owner only if that is nearer than this. */
static uint64_t untrusted_bound(const struct selection *selection, uint32_t node)
{
	const struct prefix *prefix = &selection->prefix;
	uint64_t bound = MRT_UNREACHABLE;

	for (size_t at = prefix->count; at < prefix->count + prefix->untrusted_count; at++) {
		const struct owner *owner = &prefix->owners[at];
		const struct guard guard = {
			shared_distances(selection->workspace, TOWARDS, owner->node), owner->cost
		};

		if (!guard.distances_to)
			return 0;
		if (guard_bound(&guard, node) < bound)
			bound = guard_bound(&guard, node);
	}
	return bound;
}

static void try_nearest_owners(struct selection *selection)
{
	for (size_t at = 0; at < selection->prefix.count; at++) {
		const struct owner *owner = &selection->prefix.owners[at];

		if (is_nearest(selection, owner) && survives(selection, owner) &&
		    (owner->delivers || owner->cost < untrusted_bound(selection, owner->node)))
			offer(selection, owner->node, owner->cost, owner_avoids(selection, owner));
	}
}

static void try_parallel_links(struct selection *selection)
{
	struct mrt_workspace *workspace = selection->workspace;
	const struct prefix *prefix = &selection->prefix;
	uint32_t router = selection->fault.router;
	struct mrt_alternate alternate = choose_parallel(workspace, &selection->fault, prefix);
	uint64_t cost = prefix->distance;

	if ((alternate.avoids & selection->level) != selection->level)
		return;
	if (!is_downstream(workspace, prefix, router))
		cost = add_distances(distance_to(selection, router),
				     distance_onward(workspace, prefix, router));
	*selection->best = (struct mrt_endpoint){ MRT_ENDPOINT_FOUND, router, alternate, cost };
}

/*
 * Where no link leaves the island, the colours reach whatever can be reached. There are two
 * exceptions on a LAN: another router may still hear a lost neighbour, and no colour need avoid
 * both the segment and the neighbour.
 */
static bool colors_tell_all(const struct selection *selection)
{
	return selection->workspace->graph->all_eligible &&
	       selection->level != MRT_AVOIDS_ADJACENCY &&
	       (selection->level != AVOIDS_ALL || selection->fault.lan == NONE);
}

static bool is_worth_spfs(const struct selection *selection)
{
	for (size_t at = 0; at < selection->prefix.count; at++) {
		const struct owner *owner = &selection->prefix.owners[at];

		if (survives(selection, owner) &&
		    (!colors_tell_all(selection) || tunnel_to(selection, owner->node).choice))
			return true;
	}
	return false;
}

static bool add_guard(struct selection *selection, uint32_t node)
{
	return guard_node(selection->workspace, &selection->prefix, node,
			  &selection->guards[selection->guard_count++]);
}

/* A path that avoids the source avoids its adjacencies and its point-to-point links. */
static bool post_guards(struct selection *selection)
{
	const struct fault *fault = &selection->fault;

	selection->guard_count = 0;
	if (!add_guard(selection, selection->workspace->source))
		return false;
	if (selection->level & MRT_AVOIDS_LINK && fault->lan != NONE &&
	    !add_guard(selection, fault->lan))
		return false;
	return !(selection->level & MRT_AVOIDS_ROUTER) || add_guard(selection, fault->router);
}

static uint64_t loop_free_bound(const struct selection *selection, uint32_t node)
{
	uint64_t bound = untrusted_bound(selection, node);

	/* Whatever its own paths are, no packet from elsewhere will follow them. */
	if (selection->workspace->graph->traits[node] & NO_TRANSIT)
		return bound;
	for (uint32_t at = 0; at < selection->guard_count; at++)
		if (guard_bound(&selection->guards[at], node) < bound)
			bound = guard_bound(&selection->guards[at], node);
	return bound;
}

/* An owner prefers its own advertisement to a path of equal cost. */
static void try_other_owners(struct selection *selection)
{
	for (size_t at = 0; at < selection->prefix.count; at++) {
		const struct owner *owner = &selection->prefix.owners[at];

		if (survives(selection, owner) &&
		    (owner->delivers || owner->cost <= loop_free_bound(selection, owner->node)))
			offer(selection, owner->node, owner->cost, selection->level);
	}
}

/*
 * With G the last guarded node, the margin of a node V is the least d(B, V) - d(B, G) over all
 * routers B that a tunnel reaches. One SPF finds them all, and they hold for every prefix P: only
 * if margin(V) + d(V, P) < d(G, P) can V lie on the path of a loop-free endpoint.
 */
static const uint64_t *find_margins(struct selection *selection)
{
	struct mrt_workspace *workspace = selection->workspace;
	const uint64_t *to_guard = selection->guards[selection->guard_count - 1].distances_to;
	uint64_t key = table_key(MARGINS, selection->fault.hop, selection->level);
	const uint64_t *known = tables_find(&workspace->source_tables, key);
	/* There each test would cost a GADAG, and too many seeds only prune less. */
	bool test_tunnels = workspace->construction != MRT_DESTINATION_ROOTED;
	struct spf spf;

	if (known)
		return known;
	spf = table_begin(workspace);
	for (uint32_t node = 0; spf.distances && node < workspace->node_count; node++)
		if (test_tunnels ? tunnel_to(selection, node).choice : in_island(workspace, node))
			spf_seed(&spf, node,
				 to_guard[node] < MARGIN_BIAS ? MARGIN_BIAS - to_guard[node] : 0);
	return table_end(workspace, &workspace->source_tables, key, &spf,
			 spf.distances && spf_run(&spf, AWAY, NONE));
}

static void reach(struct selection *selection, uint32_t node, uint64_t onward)
{
	struct mrt_workspace *workspace = selection->workspace;
	uint64_t *known = &workspace->to_prefix.items[node];
	uint64_t last_guard = selection->guards[selection->guard_count - 1].onward;

	if (onward >= *known || distance_to(selection, node) == MRT_UNREACHABLE ||
	    onward >= loop_free_bound(selection, node) ||
	    add_distances(selection->margins[node], onward) >=
		    add_distances(MARGIN_BIAS, last_guard))
		return;
	if (*known == MRT_UNREACHABLE)
		workspace->touched.items[workspace->touched.count++] = node;
	*known = onward;
	heap_push(&workspace->heap, distance_to(selection, node) + onward, node);
}

static bool prepare_search(struct selection *selection)
{
	struct mrt_workspace *workspace = selection->workspace;
	size_t count = workspace->node_count;

	selection->margins = find_margins(selection);
	if (!selection->margins || !RESERVE(workspace->to_prefix, count) ||
	    !RESERVE(workspace->touched, count))
		return false;
	while (workspace->to_prefix.count < count)
		workspace->to_prefix.items[workspace->to_prefix.count++] = MRT_UNREACHABLE;
	heap_reset(&workspace->heap);
	return true;
}

/* A* from the owners, guided by the source's own distances: it meets routers in order of cost. */
static bool search_backwards(struct selection *selection)
{
	struct mrt_workspace *workspace = selection->workspace;
	const struct mrt_graph *graph = workspace->graph;
	const struct mrt_endpoint *best = selection->best;

	if (!prepare_search(selection))
		return false;
	for (size_t at = 0; at < selection->prefix.count; at++)
		reach(selection, selection->prefix.owners[at].node,
		      selection->prefix.owners[at].cost);
	while (workspace->heap.entries.count) {
		struct heap_entry entry = heap_pop(&workspace->heap);
		uint32_t node = entry.item;
		uint64_t onward = workspace->to_prefix.items[node];

		if (best->router != NONE && entry.key > best->cost)
			break;
		if (entry.key != distance_to(selection, node) + onward)
			continue;
		/* Beyond a router that a tunnel reaches lies none that is cheaper. */
		if (tunnel_to(selection, node).choice) {
			offer(selection, node, onward, selection->level);
			continue;
		}
		for (uint32_t arc = graph->spans[node].first; arc < arcs_end(graph, node); arc++)
			if (!(graph->traits[graph->arcs[arc].to] & NO_TRANSIT))
				reach(selection, graph->arcs[arc].to,
				      onward + reverse_metric(graph, arc));
	}
	while (workspace->touched.count)
		workspace->to_prefix.items[workspace->touched.items[--workspace->touched.count]] =
			MRT_UNREACHABLE;
	return !workspace->heap.failed;
}

static bool try_level(struct selection *selection, uint32_t level)
{
	const struct mrt_endpoint *best = selection->best;

	selection->level = level | MRT_AVOIDS_ADJACENCY;
	try_nearest_owners(selection);
	if (best->router == NONE && !(level & MRT_AVOIDS_ROUTER))
		try_parallel_links(selection);
	if (best->router == NONE && is_worth_spfs(selection) && post_guards(selection)) {
		try_other_owners(selection);
		if (!search_backwards(selection))
			note_no_memory(selection->workspace);
	}
	return best->router != NONE || selection->workspace->hops.failed;
}

static bool try_levels(struct selection *selection)
{
	const struct fault *fault = &selection->fault;

	if (fault->lan != NONE && !fault->segment)
		return try_level(selection, MRT_AVOIDS_ROUTER) ||
		       try_level(selection, MRT_AVOIDS_LINK) || try_level(selection, 0);
	return (fault->router != NONE && try_level(selection, AVOIDS_ALL)) ||
	       try_level(selection, MRT_AVOIDS_LINK);
}

/* Distances from the source's remaining adjacencies; only whether they are finite matters. */
static const uint64_t *find_survivors(struct mrt_workspace *workspace, const struct fault *fault)
{
	uint64_t key = table_key(SURVIVORS, fault->hop, fault->segment);
	const uint64_t *known = tables_find(&workspace->source_tables, key);
	struct spf spf;

	if (known)
		return known;
	spf = table_begin(workspace);
	if (spf.distances) {
		/* No path improves on 0, so none enters these. */
		spf.distances[workspace->source] = 0;
		if (fault->segment)
			spf.distances[fault->lan] = 0;
		for (uint32_t hop = 1; hop <= workspace->hops.adjacencies.count; hop++) {
			const struct adjacency *other = hop_adjacency(&workspace->hops, hop);

			if (hop != fault->hop && other->hop.router != other->lan &&
			    !(fault->segment && other->lan == fault->lan))
				spf_seed(&spf, other->hop.router, 0);
		}
	}
	return table_end(workspace, &workspace->source_tables, key, &spf,
			 spf.distances && spf_run(&spf, AWAY, NONE));
}

static bool is_cut_off(struct selection *selection)
{
	const struct prefix *prefix = &selection->prefix;
	const uint64_t *survivors;

	if (!prefix->untrusted_count && colors_tell_all(selection) && !is_worth_spfs(selection) &&
	    !spare_hops(selection->workspace, &selection->fault))
		return true;
	survivors = find_survivors(selection->workspace, &selection->fault);
	for (size_t at = 0; survivors && at < prefix->count + prefix->untrusted_count; at++) {
		const struct owner *owner = &prefix->owners[at];

		if (survives(selection, owner) && survivors[owner->node] != MRT_UNREACHABLE)
			return false;
	}
	return true;
}

/* The source stands in for a LAN of its own, so the LAN's own entry does not count. */
static bool is_local(const struct selection *selection)
{
	for (size_t at = 0; at < selection->prefix.count; at++) {
		const struct owner *owner = &selection->prefix.owners[at];

		if (is_nearest(selection, owner) && owner->node != selection->workspace->source &&
		    !is_pseudonode(selection->workspace->graph, owner->node))
			return false;
	}
	return true;
}

enum mrt_status mrt_select_endpoint(struct mrt_workspace *workspace, const struct mrt_owner *owners,
				    size_t owner_count, const struct mrt_failure *failure,
				    struct mrt_endpoint *endpoint)
{
	const struct mrt_endpoint none = { .reason = MRT_ENDPOINT_UNREACHABLE,
					   .router = NONE,
					   .cost = MRT_UNREACHABLE };
	struct selection selection = { .workspace = workspace, .best = endpoint };
	enum mrt_status status = check_failure(workspace, failure, &selection.fault);

	*endpoint = none;
	if (status == MRT_OK)
		status = read_prefix(workspace, owners, owner_count, &selection.prefix);
	if (status != MRT_OK || selection.prefix.distance == MRT_UNREACHABLE)
		return status;
	tables_trim(workspace);
	if (is_local(&selection))
		endpoint->reason = MRT_ENDPOINT_LOCAL;
	else if (!try_levels(&selection))
		endpoint->reason =
			is_cut_off(&selection) ? MRT_ENDPOINT_CUT_OFF : MRT_ENDPOINT_NONE_SAFE;
	if (workspace->hops.failed)
		*endpoint = none;
	return query_status(workspace);
}
