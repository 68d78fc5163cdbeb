// SPDX-License-Identifier: GPL-2.0-or-later
/* Every router's primary next hops towards one destination. */
#ifndef MRTPLAN_ANALYSIS_SINK_TREE_H
#define MRTPLAN_ANALYSIS_SINK_TREE_H

#include "tools/mrtplan/analysis/adjacencies.h"

/* One thread's; it can be grown again for another destination. */
struct sink_tree {
	const struct adjacencies *adjacencies;
	uint32_t destination;
	struct search search;	/* its order has each router after its next hops */
	length_t *lengths;	/* by router */
	struct next_hops *next; /* by router */
	uint32_t *hops;		/* holds those sets */
};

void sink_tree_init(struct sink_tree *tree, const struct adjacencies *adjacencies);
void sink_tree_clear(struct sink_tree *tree);
void sink_tree_grow(struct sink_tree *tree, uint32_t destination);

/* Whether traffic may be handed to a router. */
static inline bool sink_tree_crosses(const struct sink_tree *tree, uint32_t router)
{
	return !tree->adjacencies->inward.overloaded[router] || router == tree->destination;
}

/*
 * Whether a hop begins a shortest path, given the lengths from its two ends. One that costs
 * nothing must leave fewer hops to go, or traffic could go round for ever.
 */
static inline bool sink_tree_admits(const struct sink_tree *tree, const struct neighbour *next,
				    length_t length, length_t onward)
{
	return length_cost(next->length + onward) == length_cost(length) && onward < length &&
	       sink_tree_crosses(tree, next->router);
}

#endif
