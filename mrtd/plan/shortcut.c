// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/plan/shortcut.h"

/* The distance to the prefix from a node that a shortcut should stay clear of. */
struct obstacle {
	uint32_t node; /* or TOPOLOGY_NONE */
	uint64_t distance;
};

struct search {
	struct trees *trees;
	const struct choice_request *request;
	struct obstacle source, router, segment;
	bool last_resort; /* no colour serves */
};

struct candidate {
	uint32_t avoids; /* 0 if it is no shortcut */
	bool primary;
	uint64_t cost;
};

static bool delivers(const struct choice_request *request, uint32_t node)
{
	for (size_t i = 0; i < request->owner_count; i++)
		if (request->owners[i].node == node)
			return request->owners[i].flags & MRT_OWNER_DELIVERS;
	return false;
}

static uint64_t distance_to_prefix(const struct choice_request *request, const uint64_t *distances)
{
	uint64_t best = MRT_UNREACHABLE;

	for (size_t i = 0; i < request->owner_count; i++) {
		const struct mrt_owner *owner = &request->owners[i];

		if (distances[owner->node] != MRT_UNREACHABLE &&
		    distances[owner->node] + owner->cost < best)
			best = distances[owner->node] + owner->cost;
	}
	return best;
}

static bool measure(const struct search *search, uint32_t node, struct obstacle *obstacle)
{
	const uint64_t *distances;

	obstacle->node = node;
	if (node == TOPOLOGY_NONE)
		return true;
	distances = trees_distances_from(search->trees, node);
	if (distances)
		obstacle->distance = distance_to_prefix(search->request, distances);
	return distances;
}

/* Inequalities 1, 3 and 4 of RFC 5286, which differ only in the node to be avoided. */
static bool stays_clear(const uint64_t *distances, uint64_t to_prefix,
			const struct obstacle *obstacle)
{
	return distances[obstacle->node] == MRT_UNREACHABLE ||
	       obstacle->distance == MRT_UNREACHABLE ||
	       to_prefix < distances[obstacle->node] + obstacle->distance;
}

/* What is drained or ineligible takes no traffic that it does not carry already. */
static bool is_open(const struct search *search, const struct exit *exit)
{
	const struct topology *topology = search->trees->snapshot->topology;
	const struct topology_node *router = &topology->nodes[exit->router];
	const struct topology_link *link = &topology->links[exit->link];

	if (exit->primary)
		return true;
	if (link->drained || link->ineligible)
		return false;
	return !(router->drained || router->no_transit) || delivers(search->request, exit->router);
}

/* Whether the neighbour's own paths to the prefix would bring new traffic onto such a part. */
static bool leads_to_exclusion(const struct search *search, const struct exit *exit,
			       const uint64_t *distances, uint64_t to_prefix)
{
	const bool *crossings;

	if (exit->primary || exit->router == search->router.node || search->last_resort)
		return false;
	crossings = trees_crossings_from(search->trees, exit->router);
	for (size_t i = 0; crossings && i < search->request->owner_count; i++) {
		const struct mrt_owner *owner = &search->request->owners[i];

		if (crossings[owner->node] && distances[owner->node] + owner->cost == to_prefix)
			return true;
	}
	return !crossings;
}

static bool is_failed(const struct mrt_failure *failure, const struct exit *exit)
{
	return exit->link == failure->link && (failure->segment || exit->router == failure->router);
}

static struct candidate judge(const struct search *search, const struct exit *exit)
{
	const struct mrt_failure *failure = &search->request->failure;
	const struct topology_link *link = &search->trees->snapshot->topology->links[exit->link];
	struct candidate candidate = { .primary = exit->primary };
	const uint64_t *distances;
	uint64_t to_prefix;
	bool owner;

	if (!exit->usable || is_failed(failure, exit) || !is_open(search, exit))
		return candidate;
	distances = trees_distances_from(search->trees, exit->router);
	to_prefix = distances ? distance_to_prefix(search->request, distances) : MRT_UNREACHABLE;
	owner = delivers(search->request, exit->router);
	if (to_prefix == MRT_UNREACHABLE)
		return candidate;
	if (!owner && (!stays_clear(distances, to_prefix, &search->source) ||
		       leads_to_exclusion(search, exit, distances, to_prefix)))
		return candidate;

	candidate.cost = link->metric[link->node[1] == search->source.node] + to_prefix;
	candidate.avoids = MRT_AVOIDS_ADJACENCY;
	if (exit->link != failure->link && (owner || search->segment.node == TOPOLOGY_NONE ||
					    stays_clear(distances, to_prefix, &search->segment)))
		candidate.avoids |= MRT_AVOIDS_LINK;
	if (search->router.node != TOPOLOGY_NONE && exit->router != search->router.node &&
	    (owner || stays_clear(distances, to_prefix, &search->router)))
		candidate.avoids |= MRT_AVOIDS_ROUTER;

	/* If the router is what died, two such repairs could loop, unless each leads downstream. */
	if (!(candidate.avoids & MRT_AVOIDS_ROUTER) && !owner &&
	    to_prefix >= search->source.distance)
		candidate.avoids = 0;
	return candidate;
}

/* Positive if `a` is better: by what it avoids, then ECMP before LFA, then by cost. */
static int compare(const struct candidate *a, const struct candidate *b)
{
	if (a->avoids != b->avoids)
		return a->avoids > b->avoids ? 1 : -1;
	if (a->primary != b->primary)
		return a->primary ? 1 : -1;
	return (a->cost < b->cost) - (a->cost > b->cost);
}

struct choice shortcut_choose(struct trees *trees, const struct choice_request *request,
			      uint32_t required)
{
	struct search search = { .trees = trees, .request = request, .last_resort = !required };
	struct choice choice = { .method = METHOD_NONE };
	struct candidate best = { 0 };

	if (!measure(&search, trees->snapshot->self, &search.source) ||
	    !measure(&search, request->failure.router, &search.router) ||
	    !measure(&search, trees_segment_of(trees, request->failure.link), &search.segment))
		return choice;

	required |= MRT_AVOIDS_ADJACENCY;
	for (size_t i = 0; i < request->exit_count; i++) {
		struct candidate candidate = judge(&search, &request->exits[i]);

		if ((candidate.avoids & required) == required && compare(&candidate, &best) > 0)
			best = candidate;
	}
	if (!best.avoids)
		return choice;

	choice.avoids = best.avoids;
	choice.method = best.primary ? METHOD_ECMP : METHOD_PARALLEL_LINK;
	for (size_t i = 0; i < request->exit_count; i++) {
		struct exit *exit = &request->exits[i];
		struct candidate candidate = judge(&search, exit);

		exit->chosen = compare(&candidate, &best) == 0;
		if (exit->chosen && !best.primary && exit->router != request->failure.router)
			choice.method = METHOD_LFA;
	}
	return choice;
}
