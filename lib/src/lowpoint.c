// SPDX-License-Identifier: GPL-2.0-or-later
/* Ears by lowpoint inheritance (section 5.5, figure 17). */
#include "gadag.h"

enum ear_type {
	CHILD_EAR,
	NEIGHBOR_EAR,
};

/* Returns the number of nodes added. */
static inline uint32_t construct_ear(struct gadag *gadag, uint32_t start, uint32_t arc,
				     enum ear_type type)
{
	const struct mrt_graph *graph = gadag->graph;
	struct step *ear = gadag->ear.items;
	struct step step = { arc, graph->arcs[arc].to };
	uint32_t length = 0;

	ear[length++] = step;
	do {
		const struct visit *visit = &gadag->visits.items[step.to];

		/* The node goes on the stack, and its arcs are read when it comes off. */
		__builtin_prefetch(&graph->arcs[graph->spans[step.to].first]);
		if (type == CHILD_EAR && visit->to_lowpoint.arc != NONE)
			step = visit->to_lowpoint;
		else
			step = (struct step){ graph->details[visit->tree_arc].twin, visit->parent };
		ear[length++] = step;
	} while (!gadag->placed.items[step.to]);
	gadag_add_ear(gadag, start, length);
	return length - 1;
}

void find_lowpoint_ears(struct gadag *gadag)
{
	const struct span *spans = gadag->graph->spans;
	const struct arc *arcs = gadag->graph->arcs;
	const bool *placed = gadag->placed.items;
	uint32_t *deferred = gadag->deferred_arcs.items;
	uint32_t missing = gadag->size - 1;

	while (missing) {
		uint32_t node = gadag->stack.items[--gadag->stack.count];
		struct span span = spans[node];
		uint32_t deferred_count = 0;

		for (uint32_t arc = span.first; arc < span.eligible_end; arc++) {
			if (placed[arcs[arc].to])
				continue;
			if (gadag->visits.items[arcs[arc].to].parent == node)
				missing -= construct_ear(gadag, node, arc, CHILD_EAR);
			else
				deferred[deferred_count++] = arc;
		}
		for (uint32_t at = 0; at < deferred_count; at++)
			if (!placed[arcs[deferred[at]].to])
				missing -= construct_ear(gadag, node, deferred[at], NEIGHBOR_EAR);
	}
}
