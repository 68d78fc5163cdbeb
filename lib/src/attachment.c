// SPDX-License-Identifier: GPL-2.0-or-later
/* Where a named proxy-node is attached to the island (sections 5.9.1 and 5.9.2). */
#include "alternate.h"

/*
 * Figure 27 keeps twice the distance, plus this bit while no path has touched the island. The
 * lower of two such values is the shorter path, and at equal cost the one that hits the island.
 */
#define STAYS_OUTSIDE UINT64_C(1)

void proxies_forget(struct proxy_store *store)
{
	store->known.count = 0;
	store->owners.count = 0;
	store->exits_listed = false;
	index_clear(&store->by_owners);
}

void proxies_release(struct proxy_store *store)
{
	free(store->known.items);
	free(store->owners.items);
	free(store->by_owners.slots);
	free(store->exits.items);
}

static void mark(struct mrt_workspace *workspace, const struct spf *spf, uint32_t node,
		 uint64_t value)
{
	spf_seed(spf, node, in_island(workspace, node) ? value & ~STAYS_OUTSIDE : value);
}

static bool run_marking_spf(struct mrt_workspace *workspace, const struct spf *spf,
			    enum heading heading, uint32_t origin)
{
	const struct mrt_graph *graph = workspace->graph;
	uint32_t node;

	mark(workspace, spf, origin, STAYS_OUTSIDE);
	while ((node = spf_next(spf, origin)) != NONE)
		for (uint32_t arc = graph->spans[node].first; arc < arcs_end(graph, node); arc++)
			mark(workspace, spf, graph->arcs[arc].to,
			     spf->distances[node] + 2 * arc_metric(graph, arc, heading));
	return !spf->heap->failed;
}

static const uint64_t *marked_distances(struct mrt_workspace *workspace, enum heading heading,
					uint32_t node)
{
	uint64_t key = table_key(MARKED_DISTANCES, node, heading);
	const uint64_t *known = tables_find(&workspace->island_tables, key);
	struct spf spf;

	if (known)
		return known;
	spf = table_begin(workspace);
	return table_end(workspace, &workspace->island_tables, key, &spf,
			 spf.distances && run_marking_spf(workspace, &spf, heading, node));
}

/*
 * The RFC runs an SPF from each island neighbour. Where their tables would not fit, one towards
 * each owner gives the same values.
 */
static uint64_t marked_distance(struct mrt_workspace *workspace, uint32_t neighbor, uint32_t owner)
{
	bool from_neighbor = workspace->proxies.exits.count <=
			     TABLE_BUDGET / 2 / sizeof(uint64_t) / workspace->node_count;
	const uint64_t *table = from_neighbor ? marked_distances(workspace, AWAY, neighbor)
					      : marked_distances(workspace, TOWARDS, owner);

	return table ? table[from_neighbor ? owner : neighbor] : MRT_UNREACHABLE;
}

/* The distance from a loop-free island neighbour to the prefix; otherwise MRT_UNREACHABLE. */
static uint64_t loop_free_distance(struct mrt_workspace *workspace, const struct prefix *prefix,
				   uint32_t neighbor)
{
	bool transit = !(workspace->graph->traits[neighbor] & NO_TRANSIT);
	uint64_t best = MRT_UNREACHABLE, advertised = MRT_UNREACHABLE;

	for (size_t at = 0; at < prefix->count; at++) {
		const struct owner *owner = &prefix->owners[at];
		uint64_t value;

		value = add_distances(marked_distance(workspace, neighbor, owner->node),
				      2 * owner->cost);
		/* To end on a LAN is not to enter the island; the routers on it are owners too. */
		if (is_pseudonode(workspace->graph, owner->node))
			value |= STAYS_OUTSIDE;
		if (value < best)
			best = value;
		if (owner->node == neighbor && value < advertised)
			advertised = value;
	}
	if (best == MRT_UNREACHABLE || !(best & STAYS_OUTSIDE) || (!transit && best != advertised))
		return MRT_UNREACHABLE;
	return best / 2;
}

static bool add_exit(struct mrt_workspace *workspace, struct exit exit)
{
	return in_island(workspace, exit.neighbor) || APPEND(workspace->proxies.exits, exit);
}

static bool list_exits_over(struct mrt_workspace *workspace, uint32_t router, struct arc arc)
{
	const struct mrt_graph *graph = workspace->graph;
	struct span span = graph->spans[arc.to];

	if (!is_pseudonode(graph, arc.to))
		return add_exit(workspace, (struct exit){ router, arc.to, arc.metric });
	for (uint32_t next = in_island(workspace, arc.to) ? span.eligible_end : span.first;
	     next < arcs_end(graph, arc.to); next++) {
		struct exit exit = { router, graph->arcs[next].to,
				     (uint64_t)arc.metric + graph->arcs[next].metric };

		if (!add_exit(workspace, exit))
			return false;
	}
	return true;
}

static bool list_exits(struct mrt_workspace *workspace)
{
	const struct mrt_graph *graph = workspace->graph;

	workspace->proxies.exits.count = 0;
	for (uint32_t node = 0; node < workspace->node_count; node++) {
		if (!in_island(workspace, node) || is_pseudonode(graph, node))
			continue;
		for (uint32_t arc = graph->spans[node].first; arc < arcs_end(graph, node); arc++)
			if (!list_exits_over(workspace, node, graph->arcs[arc]))
				return false;
	}
	workspace->proxies.exits_listed = true;
	return true;
}

/* Cheapest, then lowest id. Within a router its own advertisement wins, then the lowest id. */
static bool is_better(const struct mrt_graph *graph, const struct mrt_attachment *a,
		      const struct mrt_attachment *b)
{
	if (a->cost != b->cost)
		return a->cost < b->cost;
	if (a->router != b->router)
		return graph->rank[a->router] < graph->rank[b->router];
	if (a->neighbor == NONE || b->neighbor == NONE)
		return b->neighbor != NONE;
	return graph->rank[a->neighbor] < graph->rank[b->neighbor];
}

/* Keeps the best candidate, and the best at any other router. */
static void consider(const struct mrt_graph *graph, struct mrt_attachment best[2],
		     struct mrt_attachment candidate)
{
	if (candidate.cost == MRT_UNREACHABLE)
		return;
	if (is_better(graph, &candidate, &best[0])) {
		if (candidate.router != best[0].router)
			best[1] = best[0];
		best[0] = candidate;
	} else if (candidate.router != best[0].router && is_better(graph, &candidate, &best[1])) {
		best[1] = candidate;
	}
}

static void attach(struct mrt_workspace *workspace, const struct prefix *prefix,
		   struct mrt_proxy *proxy)
{
	const struct mrt_graph *graph = workspace->graph;
	struct mrt_attachment best[2] = { proxy->attachments[0], proxy->attachments[1] };
	bool has_outside_owner = false, swap;

	for (size_t at = 0; at < prefix->count; at++) {
		const struct owner *owner = &prefix->owners[at];

		if (!in_island(workspace, owner->node))
			has_outside_owner = true;
		else if (!is_pseudonode(graph, owner->node))
			consider(graph, best,
				 (struct mrt_attachment){ owner->node, NONE, owner->cost });
	}
	/* Every path to an owner inside the island hits the island. */
	for (size_t at = 0; has_outside_owner && at < workspace->proxies.exits.count; at++) {
		struct exit exit = workspace->proxies.exits.items[at];
		uint64_t onward = loop_free_distance(workspace, prefix, exit.neighbor);

		consider(graph, best,
			 (struct mrt_attachment){ exit.router, exit.neighbor,
						  add_distances(exit.metric, onward) });
	}
	if (best[1].router == NONE)
		best[1] = best[0];
	swap = best[0].router != NONE && graph->rank[best[1].router] < graph->rank[best[0].router];
	proxy->attachments[MRT_BLUE] = best[swap];
	proxy->attachments[MRT_RED] = best[!swap];
}

static int compare_owners(const void *left, const void *right)
{
	const struct owner *a = left, *b = right;

	if (a->node != b->node)
		return COMPARE(a->node, b->node);
	return a->cost != b->cost ? COMPARE(a->cost, b->cost) : COMPARE(a->lan, b->lan);
}

static uint64_t hash_owners(const struct prefix *prefix)
{
	uint64_t hash = 0;

	for (size_t at = 0; at < prefix->count; at++)
		hash = scramble(scramble(hash + prefix->owners[at].node + 1) +
				prefix->owners[at].cost);
	return hash;
}

static bool has_owners(const struct proxy_store *store, const struct known_proxy *known,
		       const struct prefix *prefix)
{
	if (known->owner_count != prefix->count)
		return false;
	for (size_t at = 0; at < prefix->count; at++)
		if (compare_owners(&store->owners.items[known->first_owner + at],
				   &prefix->owners[at]))
			return false;
	return true;
}

static bool add_proxy(struct mrt_workspace *workspace, const struct prefix *prefix, uint64_t hash,
		      struct mrt_proxy *proxy)
{
	struct proxy_store *store = &workspace->proxies;
	struct known_proxy known = { *proxy, store->owners.count, prefix->count };

	if (!store->exits_listed && !list_exits(workspace))
		return false;
	tables_trim(workspace);
	attach(workspace, prefix, &known.proxy);
	known.proxy.number = store->known.count;
	if (query_status(workspace) != MRT_OK || store->known.count == NONE ||
	    !RESERVE(store->owners, store->owners.count + prefix->count) ||
	    !RESERVE(store->known, store->known.count + 1) ||
	    !index_add(&store->by_owners, hash, known.proxy.number))
		return false;
	for (size_t at = 0; at < prefix->count; at++)
		store->owners.items[store->owners.count++] = prefix->owners[at];
	store->known.items[store->known.count++] = known;
	workspace->counters[MRT_COUNT_PROXY_COMPUTATIONS]++;
	*proxy = known.proxy;
	return true;
}

enum mrt_status mrt_proxy_attach(struct mrt_workspace *workspace, const struct mrt_owner *owners,
				 size_t owner_count, struct mrt_proxy *proxy)
{
	const struct mrt_attachment nowhere = { NONE, NONE, MRT_UNREACHABLE };
	const struct proxy_store *store = &workspace->proxies;
	struct prefix prefix;
	enum mrt_status status = read_prefix(workspace, owners, owner_count, &prefix);
	size_t probe = 0;
	uint32_t number;
	uint64_t hash;

	*proxy = (struct mrt_proxy){ { nowhere, nowhere }, NONE };
	if (status != MRT_OK || !prefix.count)
		return status;
	qsort(workspace->owners.items, prefix.count, sizeof(struct owner), compare_owners);
	hash = hash_owners(&prefix);
	while ((number = index_next(&store->by_owners, hash, &probe)) != NONE) {
		if (has_owners(store, &store->known.items[number], &prefix)) {
			*proxy = store->known.items[number].proxy;
			return MRT_OK;
		}
	}
	return add_proxy(workspace, &prefix, hash, proxy) ? MRT_OK : MRT_ERROR_MEMORY;
}
