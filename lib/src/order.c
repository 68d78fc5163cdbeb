// SPDX-License-Identifier: GPL-2.0-or-later
/* Finishes a graph: decides what an island may use, and orders the interfaces (section 5.1). */
#include "graph.h"

struct keyed_node {
	struct mrt_node_key key;
	uint32_t node;
};

/* An arc, with all that decides its place among those of its node. */
struct interface {
	uint32_t ineligible;
	uint32_t metric;
	uint32_t neighbor_rank;
	uint32_t reverse_metric;
	uint64_t tie_key;
	uint32_t link;
};

static int compare_nodes(const void *left, const void *right)
{
	const struct keyed_node *a = left, *b = right;

	return mrt_key_compare(&a->key, &b->key);
}

/* Figure 14. Its last tie can change the GADAG, so it is broken alike on every router. */
static int compare_interfaces(const void *left, const void *right)
{
	const struct interface *a = left, *b = right;

	if (a->ineligible != b->ineligible)
		return COMPARE(a->ineligible, b->ineligible);
	if (a->metric != b->metric)
		return COMPARE(a->metric, b->metric);
	if (a->neighbor_rank != b->neighbor_rank)
		return COMPARE(a->neighbor_rank, b->neighbor_rank);
	if (a->reverse_metric != b->reverse_metric)
		return COMPARE(a->reverse_metric, b->reverse_metric);
	if (a->tie_key != b->tie_key)
		return COMPARE(a->tie_key, b->tie_key);
	return COMPARE(a->link, b->link);
}

static enum mrt_status rank_nodes(struct mrt_graph *graph)
{
	size_t count = graph->nodes.count;
	struct keyed_node *sorted = calloc(count + 1, sizeof(*sorted));
	enum mrt_status status = MRT_OK;

	if (!sorted)
		return MRT_ERROR_MEMORY;
	for (uint32_t node = 0; node < count; node++)
		sorted[node] = (struct keyed_node){ graph->nodes.items[node].key, node };
	qsort(sorted, count, sizeof(*sorted), compare_nodes);
	for (uint32_t rank = 0; rank < count; rank++) {
		if (rank && !compare_nodes(&sorted[rank - 1], &sorted[rank]))
			status = MRT_ERROR_DUPLICATE_NODE;
		graph->by_key[rank] = sorted[rank].node;
		graph->rank[sorted[rank].node] = rank;
	}
	free(sorted);
	return status;
}

bool is_better_root(const struct mrt_graph *graph, uint32_t node, uint32_t rival)
{
	const struct mrt_node *nodes = graph->nodes.items;

	if (!is_eligible_router(graph, node))
		return false;
	if (rival == NONE)
		return true;
	if (nodes[node].root_priority != nodes[rival].root_priority)
		return nodes[node].root_priority < nodes[rival].root_priority;
	return graph->rank[node] > graph->rank[rival];
}

static uint8_t traits_of(const struct mrt_node *node)
{
	bool willing = node->key.pseudonode || node->flags & MRT_NODE_SUPPORTS_PROFILE;
	bool excluded = node->flags & (MRT_NODE_IGP_EXCLUDED | MRT_NODE_NO_TRANSIT);

	return (node->key.pseudonode ? PSEUDONODE : 0) | (willing && !excluded ? ELIGIBLE : 0) |
	       (node->flags & MRT_NODE_NO_TRANSIT ? NO_TRANSIT : 0);
}

static void classify_nodes(struct mrt_graph *graph)
{
	graph->best_root = NONE;
	for (uint32_t node = 0; node < graph->nodes.count; node++) {
		graph->traits[node] = traits_of(&graph->nodes.items[node]);
		graph->has_pseudonodes |= is_pseudonode(graph, node);
		if (is_better_root(graph, node, graph->best_root))
			graph->best_root = node;
	}
	/* Section 5.4: one ineligible interface keeps its whole LAN out. */
	for (size_t at = 0; at < graph->links.count; at++) {
		const struct mrt_link *link = &graph->links.items[at];
		uint32_t lan = is_pseudonode(graph, link->from) ? link->from : link->to;

		if (link->flags & MRT_LINK_INELIGIBLE && is_pseudonode(graph, lan))
			graph->traits[lan] &= ~ELIGIBLE;
	}
}

/* Gives each node its span, and lists its links there in any order. */
static void group_links(struct mrt_graph *graph)
{
	const struct mrt_link *links = graph->links.items;
	struct span *spans = graph->spans;
	uint32_t total = 0;

	for (uint32_t link = 0; link < graph->links.count; link++) {
		spans[links[link].from].first++;
		spans[links[link].to].first++;
	}
	for (size_t node = 0; node <= graph->nodes.count; node++) {
		if (spans[node].first > graph->largest_degree)
			graph->largest_degree = spans[node].first;
		total += spans[node].first;
		spans[node].first = total;
	}
	for (uint32_t link = 0; link < graph->links.count; link++) {
		graph->details[--spans[links[link].from].first].link = link;
		graph->details[--spans[links[link].to].first].link = link;
	}
}

static struct interface interface_of(const struct mrt_graph *graph, uint32_t node, uint32_t index)
{
	const struct mrt_link *link = &graph->links.items[index];
	bool forward = link->from == node;

	return (struct interface){
		.ineligible = !is_eligible_link(graph, link),
		.metric = forward ? link->metric : link->reverse_metric,
		.neighbor_rank = graph->rank[forward ? link->to : link->from],
		.reverse_metric = forward ? link->reverse_metric : link->metric,
		.tie_key = link->tie_key,
		.link = index,
	};
}

static void sort_arcs(struct mrt_graph *graph, uint32_t node, struct interface *sorted)
{
	struct span *span = &graph->spans[node];
	uint32_t degree = arcs_end(graph, node) - span->first;

	for (uint32_t at = 0; at < degree; at++)
		sorted[at] = interface_of(graph, node, graph->details[span->first + at].link);
	qsort(sorted, degree, sizeof(*sorted), compare_interfaces);
	if (degree == 1)
		graph->traits[node] |= DEAD_END;
	else if (degree == 2 && !(graph->traits[node] & NO_TRANSIT))
		graph->traits[node] |= IN_CHAIN;
	span->eligible_end = span->first;
	for (uint32_t at = 0; at < degree; at++) {
		graph->arcs[span->first + at] =
			(struct arc){ graph->by_key[sorted[at].neighbor_rank], sorted[at].metric };
		graph->details[span->first + at].link = sorted[at].link;
		span->eligible_end += !sorted[at].ineligible;
		graph->all_eligible &= !sorted[at].ineligible;
	}
}

/* `seen` has room for one arc per link, and for one per node. */
static void relate_arcs(struct mrt_graph *graph, uint32_t *seen)
{
	struct arc_detail *details = graph->details;

	for (uint32_t arc = 0; arc < 2 * graph->links.count; arc++)
		seen[details[arc].link] ^= arc;
	for (uint32_t arc = 0; arc < 2 * graph->links.count; arc++)
		details[arc].twin = seen[details[arc].link] ^ arc;
	for (size_t node = 0; node < graph->nodes.count; node++) {
		struct span span = graph->spans[node];

		for (uint32_t arc = span.first; arc < span.eligible_end; arc++)
			seen[graph->arcs[arc].to] = arc;
		for (uint32_t arc = span.first; arc < span.eligible_end; arc++)
			details[arc].last_parallel = seen[graph->arcs[arc].to];
	}
}

static enum mrt_status order_arcs(struct mrt_graph *graph)
{
	struct interface *sorted = calloc(graph->largest_degree + 1, sizeof(*sorted));
	uint32_t *seen = calloc(graph->links.count + graph->nodes.count + 1, sizeof(*seen));
	bool allocated = sorted && seen;

	if (allocated) {
		graph->all_eligible = true;
		for (uint32_t node = 0; node < graph->nodes.count; node++)
			sort_arcs(graph, node, sorted);
		relate_arcs(graph, seen);
	}
	free(sorted);
	free(seen);
	return allocated ? MRT_OK : MRT_ERROR_MEMORY;
}

static bool allocate_order(struct mrt_graph *graph)
{
	size_t nodes = graph->nodes.count + 1, arcs = 2 * graph->links.count + 1;

	graph->arcs = calloc(arcs, sizeof(*graph->arcs));
	graph->details = calloc(arcs, sizeof(*graph->details));
	graph->spans = calloc(nodes, sizeof(*graph->spans));
	graph->traits = calloc(nodes, sizeof(*graph->traits));
	graph->by_key = calloc(nodes, sizeof(*graph->by_key));
	graph->rank = calloc(nodes, sizeof(*graph->rank));
	return graph->arcs && graph->details && graph->spans && graph->traits && graph->by_key &&
	       graph->rank;
}

void graph_free_order(struct mrt_graph *graph)
{
	free(graph->arcs);
	free(graph->details);
	free(graph->spans);
	free(graph->traits);
	free(graph->by_key);
	free(graph->rank);
	*graph = (struct mrt_graph){ .nodes = graph->nodes, .links = graph->links };
}

enum mrt_status mrt_graph_finish(struct mrt_graph *graph)
{
	enum mrt_status status;

	if (graph->finished)
		return MRT_ERROR_STATE;
	status = allocate_order(graph) ? rank_nodes(graph) : MRT_ERROR_MEMORY;
	if (status == MRT_OK) {
		classify_nodes(graph);
		group_links(graph);
		status = order_arcs(graph);
	}
	if (status == MRT_OK)
		graph->finished = true;
	else
		graph_free_order(graph);
	return status;
}
