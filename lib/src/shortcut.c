// SPDX-License-Identifier: GPL-2.0-or-later
#include "shortcut.h"

/*
 * A neighbour's table keeps twice the distance, plus this bit while no shortest path takes a
 * drained or ineligible link or crosses a drained router. At equal cost, one that does is lower.
 */
#define KEEPS_OFF_EXCLUSIONS UINT64_C(1)

/* A node that a shortcut should stay clear of, and its distance to the prefix. */
struct obstacle {
	uint32_t node; /* or NONE */
	uint64_t distance;
};

struct search {
	struct mrt_workspace *workspace;
	const struct mrt_repair_request *request;
	const struct fault *fault;
	struct obstacle source, router, segment;
	bool last_resort; /* no colour serves */
};

struct candidate {
	uint32_t avoids; /* 0 if it is no shortcut */
	bool primary;
	uint64_t cost;
};

static bool is_drained(const struct mrt_graph *graph, uint32_t node)
{
	return graph->nodes.items[node].flags & MRT_NODE_IGP_EXCLUDED;
}

static bool run_neighbor_spf(const struct spf *spf, uint32_t origin)
{
	const struct mrt_graph *graph = spf->graph;
	uint32_t node;

	spf_seed(spf, origin, KEEPS_OFF_EXCLUSIONS);
	while ((node = spf_next(spf, origin)) != NONE) {
		for (uint32_t arc = graph->spans[node].first; arc < arcs_end(graph, node); arc++) {
			uint64_t value = spf->distances[node] + 2 * arc_metric(graph, arc, AWAY);

			if (arc >= graph->spans[node].eligible_end &&
			    (graph->links.items[graph->details[arc].link].flags ||
			     is_drained(graph, node)))
				value &= ~KEEPS_OFF_EXCLUSIONS;
			spf_seed(spf, graph->arcs[arc].to, value);
		}
	}
	return !spf->heap->failed;
}

/* NULL if memory is short. */
static const uint64_t *neighbor_table(struct mrt_workspace *workspace, uint32_t node)
{
	const uint64_t *known = tables_find(&workspace->neighbor_tables, node);
	struct spf spf;

	if (known)
		return known;
	spf = table_begin(workspace);
	return table_end(workspace, &workspace->neighbor_tables, node, &spf,
			 spf.distances && run_neighbor_spf(&spf, node));
}

static uint64_t distance_of(uint64_t value)
{
	return value == MRT_UNREACHABLE ? value : value / 2;
}

/* By the trusted owners, or with MRT_OWNER_UNTRUSTED by the others. */
static uint64_t value_of_prefix(const struct mrt_repair_request *request, const uint64_t *table,
				uint32_t untrusted)
{
	uint64_t best = MRT_UNREACHABLE;

	for (size_t at = 0; table && at < request->owner_count; at++) {
		const struct mrt_owner *owner = &request->owners[at];
		uint64_t value = add_distances(table[owner->node], 2 * owner->cost);

		if ((owner->flags & MRT_OWNER_UNTRUSTED) == untrusted && value < best)
			best = value;
	}
	return best;
}

static struct obstacle measure_source(const struct mrt_workspace *workspace,
				      const struct mrt_repair_request *request)
{
	struct obstacle source = { workspace->source, MRT_UNREACHABLE };

	for (size_t at = 0; at < request->owner_count; at++) {
		const struct mrt_owner *owner = &request->owners[at];
		uint64_t distance =
			add_distances(workspace->primary.items[owner->node].distance, owner->cost);

		if (!(owner->flags & MRT_OWNER_UNTRUSTED) && distance < source.distance)
			source.distance = distance;
	}
	return source;
}

static struct obstacle measure(struct mrt_workspace *workspace,
			       const struct mrt_repair_request *request, uint32_t node)
{
	const uint64_t *table = node == NONE ? NULL : neighbor_table(workspace, node);

	return (struct obstacle){ node, distance_of(value_of_prefix(request, table, 0)) };
}

/* Inequalities 1, 3 and 4, which differ only in the node to be avoided. */
static bool stays_clear(const uint64_t *table, uint64_t to_prefix, const struct obstacle *obstacle)
{
	return obstacle->node == NONE ||
	       to_prefix < add_distances(distance_of(table[obstacle->node]), obstacle->distance);
}

static bool delivers(const struct mrt_repair_request *request, uint32_t node)
{
	for (size_t at = 0; at < request->owner_count; at++)
		if (request->owners[at].node == node &&
		    request->owners[at].flags == MRT_OWNER_DELIVERS)
			return true;
	return false;
}

/* What is drained or ineligible takes no traffic that it does not carry already. */
static bool is_open(const struct search *search, const struct mrt_exit *exit)
{
	const struct mrt_graph *graph = search->workspace->graph;

	if (exit->primary)
		return true;
	if (graph->links.items[exit->link].flags)
		return false;
	return !(is_drained(graph, exit->router) || graph->traits[exit->router] & NO_TRANSIT) ||
	       delivers(search->request, exit->router);
}

/* Whether the neighbour's own paths to the prefix would bring new traffic onto such a part. */
static bool leads_to_exclusion(const struct search *search, const struct mrt_exit *exit,
			       uint64_t value)
{
	return !(value & KEEPS_OFF_EXCLUSIONS) && !exit->primary &&
	       exit->router != search->router.node && !search->last_resort;
}

static bool is_failed(const struct fault *fault, const struct mrt_exit *exit)
{
	return exit->link == fault->link && (fault->segment || exit->router == fault->router);
}

static struct candidate judge(const struct search *search, const struct mrt_exit *exit)
{
	const struct mrt_link *link = &search->workspace->graph->links.items[exit->link];
	struct candidate candidate = { .primary = exit->primary };
	const uint64_t *table;
	uint64_t value, to_prefix;
	bool owner;

	if (!exit->usable || is_failed(search->fault, exit) || !is_open(search, exit))
		return candidate;
	table = neighbor_table(search->workspace, exit->router);
	value = value_of_prefix(search->request, table, 0);
	if (value == MRT_UNREACHABLE)
		return candidate;
	to_prefix = distance_of(value);
	owner = delivers(search->request, exit->router);
	if (!owner && (!stays_clear(table, to_prefix, &search->source) ||
		       distance_of(value_of_prefix(search->request, table, MRT_OWNER_UNTRUSTED)) <=
			       to_prefix ||
		       leads_to_exclusion(search, exit, value)))
		return candidate;

	candidate.cost =
		to_prefix + (link->to == search->source.node ? link->reverse_metric : link->metric);
	candidate.avoids = MRT_AVOIDS_ADJACENCY;
	if (exit->link != search->fault->link &&
	    (owner || stays_clear(table, to_prefix, &search->segment)))
		candidate.avoids |= MRT_AVOIDS_LINK;
	if (search->router.node != NONE && exit->router != search->router.node &&
	    (owner || stays_clear(table, to_prefix, &search->router)))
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
		return COMPARE(a->avoids, b->avoids);
	return a->primary != b->primary ? COMPARE(a->primary, b->primary)
					: COMPARE(b->cost, a->cost);
}

static enum mrt_method choose_equals(const struct search *search, const struct candidate *best)
{
	enum mrt_method method = best->primary ? MRT_METHOD_ECMP : MRT_METHOD_PARALLEL_LINK;

	for (size_t at = 0; at < search->request->exit_count; at++) {
		struct mrt_exit *exit = &search->request->exits[at];
		struct candidate candidate = judge(search, exit);

		exit->chosen = compare(&candidate, best) == 0;
		if (exit->chosen && !best->primary && exit->router != search->router.node)
			method = MRT_METHOD_LFA;
	}
	return method;
}

void prefer_shortcut(struct mrt_workspace *workspace, const struct mrt_repair_request *request,
		     const struct fault *fault, struct mrt_repair *repair)
{
	const struct search search = {
		.workspace = workspace,
		.request = request,
		.fault = fault,
		.source = measure_source(workspace, request),
		.router = measure(workspace, request, fault->router),
		.segment = measure(workspace, request, fault->lan),
		.last_resort = repair->method == MRT_METHOD_NONE,
	};
	uint32_t required = repair->avoids | MRT_AVOIDS_ADJACENCY;
	struct candidate best = { 0 };

	for (size_t at = 0; at < request->exit_count; at++) {
		struct candidate candidate = judge(&search, &request->exits[at]);

		if ((candidate.avoids & required) == required && compare(&candidate, &best) > 0)
			best = candidate;
	}
	if (best.avoids)
		*repair = (struct mrt_repair){ .method = choose_equals(&search, &best),
					       .avoids = best.avoids,
					       .endpoint = NONE };
}
