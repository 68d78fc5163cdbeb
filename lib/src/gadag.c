// SPDX-License-Identifier: GPL-2.0-or-later
/* What all constructions share: the search before the ears, and the sort after them. */
#include "gadag.h"

static size_t arc_words(const struct mrt_graph *graph)
{
	return 2 * graph->links.count / 64 + 1;
}

bool gadag_reserve(struct gadag *gadag, const struct mrt_graph *graph)
{
	size_t nodes = graph->nodes.count + 1;

	gadag->graph = graph;
	return RESERVE(gadag->dfs_number, nodes) && RESERVE(gadag->visits, nodes) &&
	       RESERVE(gadag->places, nodes) && RESERVE(gadag->placed, nodes) &&
	       RESERVE(gadag->sorted, nodes) && RESERVE(gadag->ear_arcs, arc_words(graph)) &&
	       RESERVE(gadag->path, nodes) && RESERVE(gadag->ear, nodes) &&
	       RESERVE(gadag->stack, nodes) &&
	       RESERVE(gadag->deferred_arcs, (size_t)graph->largest_degree + 1);
}

void gadag_release(struct gadag *gadag)
{
	free(gadag->dfs_number.items);
	free(gadag->visits.items);
	free(gadag->places.items);
	free(gadag->placed.items);
	free(gadag->sorted.items);
	free(gadag->ear_arcs.items);
	free(gadag->path.items);
	free(gadag->ear.items);
	free(gadag->stack.items);
	free(gadag->deferred_arcs.items);
}

/* On return from a child, the search resumes after the tree arc to it. */
void gadag_explore(struct gadag *gadag, uint32_t root)
{
	const struct span *spans = gadag->graph->spans;
	const struct arc *arcs = gadag->graph->arcs;
	uint32_t *number = gadag->dfs_number.items;
	struct frame *above = gadag->path.items;
	struct visit visit = { NONE, NONE, 1, { NONE, NONE } };
	uint32_t node = root, arc = spans[root].first, end = spans[root].eligible_end, count = 1;

	memset(number, 0, gadag->graph->nodes.count * sizeof(*number));
	number[root] = 1;
	for (;;) {
		struct visit child;

		for (; arc < end && number[arcs[arc].to]; arc++) {
			uint32_t to = arcs[arc].to;
			bool lower = (number[to] < visit.lowpoint) & (to != visit.parent);

			visit.to_lowpoint.arc = lower ? arc : visit.to_lowpoint.arc;
			visit.to_lowpoint.to = lower ? to : visit.to_lowpoint.to;
			visit.lowpoint = lower ? number[to] : visit.lowpoint;
		}
		if (arc < end) {
			*above++ = (struct frame){ visit, end };
			visit = (struct visit){ node, arc, ++count, { NONE, NONE } };
			node = arcs[arc].to;
			number[node] = count;
			arc = spans[node].first;
			end = spans[node].eligible_end;
			continue;
		}
		gadag->visits.items[node] = child = visit;
		if (node == root)
			break;
		visit = (--above)->visit;
		if (child.lowpoint < visit.lowpoint) {
			visit.lowpoint = child.lowpoint;
			visit.to_lowpoint = (struct step){ child.tree_arc, node };
		}
		node = child.parent;
		arc = child.tree_arc + 1;
		end = above->arcs_end;
		/* The arcs of the node after next were read long ago. */
		__builtin_prefetch(&arcs[node == root ? arc : visit.tree_arc]);
	}
	gadag->root = root;
	gadag->size = count;
}

/*
 * Kahn's sort (figure 18) over the arcs of the ears. A local root's other links cannot change the
 * order, since the root comes before all of its block anyway.
 */
static void sort_topologically(struct gadag *gadag)
{
	const struct span *spans = gadag->graph->spans;
	const struct arc *arcs = gadag->graph->arcs;
	const uint64_t *marks = gadag->ear_arcs.items;
	struct place *places = gadag->places.items;
	uint32_t *sorted = gadag->sorted.items;
	uint32_t count = 1;

	sorted[0] = gadag->root;
	for (uint32_t order = 0; order < count; order++) {
		struct span span = spans[sorted[order]];

		places[sorted[order]].topo_order = order;
		for (uint32_t base = span.first; base < span.eligible_end; base = (base | 63) + 1) {
			uint64_t bits = marks[base / 64] >> base % 64;

			if (span.eligible_end - base < 64)
				bits &= (UINT64_C(1) << (span.eligible_end - base)) - 1;
			for (; bits; bits &= bits - 1) {
				uint32_t to = arcs[base + __builtin_ctzll(bits)].to;

				__builtin_prefetch(&arcs[spans[to].first]);
				sorted[count] = to;
				count += !--places[to].unsorted_predecessors;
			}
		}
	}
}

bool gadag_construct(struct gadag *gadag, enum mrt_construction construction)
{
	uint32_t root = gadag->root;
	bool done = true;

	memset(gadag->placed.items, 0, gadag->graph->nodes.count * sizeof(bool));
	memset(gadag->ear_arcs.items, 0, arc_words(gadag->graph) * sizeof(uint64_t));
	gadag->placed.items[root] = true;
	gadag->places.items[root] = (struct place){ .local_root = NONE, .block = root };
	gadag->stack.items[0] = root;
	gadag->stack.count = 1;

	if (construction == MRT_SPF_BASED)
		done = find_spf_ears(gadag);
	else if (construction == MRT_HYBRID)
		done = find_hybrid_ears(gadag);
	else
		find_lowpoint_ears(gadag);
	if (done)
		sort_topologically(gadag);
	return done;
}

enum mrt_direction gadag_direction(const struct gadag *gadag, uint32_t from, uint32_t to)
{
	const struct place *near = &gadag->places.items[from], *far = &gadag->places.items[to];
	bool ascending = near->topo_order < far->topo_order;
	const struct place *higher = ascending ? far : near;

	if (higher->local_root == (ascending ? from : to)) {
		if (higher->roles & BELOW_CUT_LINK)
			return MRT_BOTH_WAYS;
		if (higher->roles & CLOSES_BLOCK)
			ascending = !ascending;
	}
	return ascending ? MRT_FORWARD : MRT_BACKWARD;
}
