// SPDX-License-Identifier: GPL-2.0-or-later
/* Answers by brute force, which know nothing of ears, blocks or orders. */
#ifndef TESTS_LIB_ORACLE_H
#define TESTS_LIB_ORACLE_H

#include "tests/lib/sample.h"

#define FAR (UINT64_C(1) << 40) /* no path; sums of a few do not overflow */

/* Nodes and links: those that a packet meets, or that are down. */
struct parts {
	uint64_t nodes, links;
};

typedef uint64_t distance_matrix[MAX_NODES][MAX_NODES];

/* Floyd and Warshall. No path crosses the `barred` nodes, or one that bars transit. */
void oracle_distances(const struct sample *sample, uint64_t barred, distance_matrix distances);

/* The nodes and links that an island may use. */
struct parts oracle_eligible(const struct sample *sample);

/* The nodes joined to `from` through usable ones that are not down. */
uint64_t oracle_joined(const struct sample *sample, uint32_t from, struct parts usable,
		       struct parts down);

/* The links that join two nodes directly. */
uint64_t oracle_bundle(const struct sample *sample, uint32_t a, uint32_t b);

/* The pseudonode that a link leads to, as a set; empty for a link between routers. */
static inline uint64_t lan_of(const struct sample *sample, uint32_t link)
{
	return (BIT(sample->links[link].from) | BIT(sample->links[link].to)) & sample->lans;
}

static inline bool bars_transit(const struct sample *sample, uint32_t node)
{
	return sample->nodes[node].flags & MRT_NODE_NO_TRANSIT;
}

#endif
