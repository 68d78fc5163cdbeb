// SPDX-License-Identifier: GPL-2.0-or-later
/* Ears found by shortest paths: the constructions of appendices B and C. */
#include "gadag.h"
#include "heap.h"

struct ear_node {
	uint32_t local_root; /* figure 11 */
	uint32_t block;	     /* figure 13 */
	bool block_has_ear;  /* kept at the node that names the block */
	uint32_t search;     /* the last one that came here; it owns the fields below */
	uint32_t previous_arc;
	uint64_t distance;
};

struct ear_finder {
	struct gadag *gadag;
	struct ear_node *nodes;
	uint32_t search;
	struct heap heap;
};

static bool finder_start(struct ear_finder *finder, struct gadag *gadag)
{
	const uint32_t *number = gadag->dfs_number.items;
	uint32_t *preorder = gadag->sorted.items;
	size_t count = gadag->graph->nodes.count;
	struct ear_node *nodes = calloc(count, sizeof(*nodes));

	*finder = (struct ear_finder){ .gadag = gadag, .nodes = nodes };
	if (!nodes)
		return false;
	for (uint32_t node = 0; node < count; node++)
		if (number[node])
			preorder[number[node] - 1] = node;
	nodes[gadag->root] = (struct ear_node){ .local_root = NONE, .block = gadag->root };
	for (uint32_t at = 1; at < gadag->size; at++) {
		uint32_t node = preorder[at];
		const struct visit *visit = &gadag->visits.items[node];

		if (visit->lowpoint < number[visit->parent])
			nodes[node] = nodes[visit->parent];
		else
			nodes[node] =
				(struct ear_node){ .local_root = visit->parent, .block = node };
	}
	return true;
}

static void finder_end(struct ear_finder *finder)
{
	free(finder->nodes);
	free(finder->heap.entries.items);
}

static void reach(struct ear_finder *finder, uint32_t arc, uint64_t distance)
{
	const struct mrt_graph *graph = finder->gadag->graph;
	struct ear_node *node = &finder->nodes[graph->arcs[arc].to];

	if (node->search == finder->search && node->distance <= distance)
		return;
	node->search = finder->search;
	node->distance = distance;
	node->previous_arc = arc;
	/* By rank, so that ties do not depend on the order in which nodes were added. */
	heap_push(&finder->heap, distance, graph->rank[graph->arcs[arc].to]);
}

/* Mod_SPF() of figure 31: the nearest node of the GADAG, or NONE for lack of memory. */
static uint32_t find_ear_end(struct ear_finder *finder, uint32_t start, uint32_t first_arc)
{
	const struct mrt_graph *graph = finder->gadag->graph;
	const struct ear_node *nodes = finder->nodes;
	uint32_t first = graph->arcs[first_arc].to, block = nodes[first].block;
	bool may_close = !nodes[block].block_has_ear;

	finder->search++;
	heap_reset(&finder->heap);
	reach(finder, first_arc, 0);
	while (finder->heap.entries.count && !finder->heap.failed) {
		struct heap_entry entry = heap_pop(&finder->heap);
		uint32_t node = graph->by_key[entry.item];
		struct span span = graph->spans[node];

		if (finder->gadag->placed.items[node])
			return node;
		if (entry.key != nodes[node].distance)
			continue;
		for (uint32_t arc = span.first; arc < span.eligible_end; arc++) {
			uint32_t to = graph->arcs[arc].to;

			if (to == start && (node == first || !may_close))
				continue;
			if (nodes[to].block == block || to == nodes[first].local_root)
				reach(finder, arc, entry.key + graph->arcs[arc].metric);
		}
	}
	return NONE;
}

static uint32_t arc_origin(const struct mrt_graph *graph, uint32_t arc)
{
	return graph->arcs[graph->details[arc].twin].to;
}

static struct step step_back(const struct mrt_graph *graph, uint32_t arc)
{
	return (struct step){ graph->details[arc].twin, arc_origin(graph, arc) };
}

static void reverse_ear(struct gadag *gadag, uint32_t length)
{
	struct step *ear = gadag->ear.items;

	for (uint32_t low = 0, high = length; low < high--; low++) {
		uint32_t arc = ear[low].arc;

		ear[low] = step_back(gadag->graph, ear[high].arc);
		ear[high] = step_back(gadag->graph, arc);
	}
}

/* Puts the shortest ear that begins with an arc in gadag->ear, and returns its length, or 0. */
static uint32_t trace_ear(struct ear_finder *finder, uint32_t start, uint32_t first_arc)
{
	const struct mrt_graph *graph = finder->gadag->graph;
	struct step *ear = finder->gadag->ear.items;
	uint32_t first = graph->arcs[first_arc].to;
	uint32_t node, length = 0;

	if (finder->gadag->visits.items[first].to_lowpoint.arc == NONE) {
		ear[0] = (struct step){ first_arc, first };
		ear[1] = step_back(graph, first_arc);
		return 2;
	}
	node = find_ear_end(finder, start, first_arc);
	if (node == NONE)
		return 0;
	do {
		ear[length] = step_back(graph, finder->nodes[node].previous_arc);
		node = ear[length++].to;
	} while (node != start);
	reverse_ear(finder->gadag, length);
	finder->nodes[finder->nodes[first].block].block_has_ear = true;
	return length;
}

/* Whether the ears so far lead up from `low` to `high`. This replaces figure 32's sets. */
static bool is_ordered(struct ear_finder *finder, uint32_t low, uint32_t high)
{
	const struct gadag *gadag = finder->gadag;
	uint32_t *queue = gadag->sorted.items;
	uint32_t count = 0;

	finder->search++;
	queue[count++] = low;
	for (uint32_t at = 0; at < count; at++) {
		struct span span = gadag->graph->spans[queue[at]];

		for (uint32_t arc = span.first; arc < span.eligible_end; arc++) {
			uint32_t to = gadag->graph->arcs[arc].to;
			struct ear_node *next = &finder->nodes[to];

			if (!(gadag->ear_arcs.items[arc / 64] >> arc % 64 & 1) ||
			    next->search == finder->search ||
			    next->block != finder->nodes[high].block)
				continue;
			if (to == high)
				return true;
			next->search = finder->search;
			queue[count++] = to;
		}
	}
	return false;
}

/* One round of figure 33. */
static bool add_spf_ear(struct ear_finder *finder, uint32_t arc)
{
	struct gadag *gadag = finder->gadag;
	const struct ear_node *first = &finder->nodes[gadag->graph->arcs[arc].to];
	uint32_t start = arc_origin(gadag->graph, arc), length, end;

	if (start == first->local_root && finder->nodes[first->block].block_has_ear)
		return true;
	length = trace_ear(finder, start, arc);
	if (!length)
		return false;
	end = gadag->ear.items[length - 1].to;
	if (end != start && (end == first->local_root || is_ordered(finder, end, start))) {
		reverse_ear(gadag, length);
		start = end;
	}
	gadag_add_ear(gadag, start, length);
	return true;
}

/* Offers the arcs of the nodes just added, by metric, then near node, then far node. */
static void offer_arcs(struct gadag *gadag, struct heap *offers)
{
	const struct mrt_graph *graph = gadag->graph;

	while (gadag->stack.count) {
		uint32_t node = gadag->stack.items[--gadag->stack.count];
		struct span span = graph->spans[node];

		for (uint32_t arc = span.first; arc < span.eligible_end; arc++)
			if (!gadag->placed.items[graph->arcs[arc].to])
				heap_push(offers,
					  (uint64_t)graph->arcs[arc].metric << 32 |
						  graph->rank[node],
					  arc);
	}
}

bool find_spf_ears(struct gadag *gadag)
{
	struct ear_finder finder;
	struct heap offers = { 0 };
	bool done = finder_start(&finder, gadag);

	offer_arcs(gadag, &offers);
	while (done && offers.entries.count) {
		uint32_t arc = heap_pop(&offers).item;

		if (!gadag->placed.items[gadag->graph->arcs[arc].to])
			done = add_spf_ear(&finder, arc);
		offer_arcs(gadag, &offers);
	}
	free(offers.entries.items);
	finder_end(&finder);
	return done && !offers.failed;
}

/* Figure 34. */
bool find_hybrid_ears(struct gadag *gadag)
{
	struct ear_finder finder;
	bool done = finder_start(&finder, gadag);

	while (done && gadag->stack.count) {
		uint32_t node = gadag->stack.items[--gadag->stack.count];
		struct span span = gadag->graph->spans[node];

		for (uint32_t arc = span.first; done && arc < span.eligible_end; arc++) {
			uint32_t length;

			if (gadag->placed.items[gadag->graph->arcs[arc].to])
				continue;
			length = trace_ear(&finder, node, arc);
			done = length > 0;
			if (done)
				gadag_add_ear(gadag, node, length);
		}
	}
	finder_end(&finder);
	return done;
}
