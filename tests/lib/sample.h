// SPDX-License-Identifier: GPL-2.0-or-later
/* Small random networks, in which a set of nodes or links is one word. */
#ifndef TESTS_LIB_SAMPLE_H
#define TESTS_LIB_SAMPLE_H

#include "tests/fuzz/random.h"
#include "tests/lib/suites.h"

#define MAX_NODES 20
#define MAX_LINKS 64
#define MAX_OWNERS 3
#define BIT(index) (UINT64_C(1) << (index))

#define for_each_bit(index, set)                                                        \
	for (uint64_t rest_##index = (set), index;                                      \
	     rest_##index && ((index) = (uint64_t)__builtin_ctzll(rest_##index), true); \
	     rest_##index &= rest_##index - 1)

struct sample {
	uint32_t seed;
	uint64_t random;
	uint32_t lowest_metric, largest_metric;
	uint32_t node_count, link_count;
	uint64_t lans;
	struct mrt_node nodes[MAX_NODES];
	struct mrt_link links[MAX_LINKS]; /* the tie key of each is its index */
};

struct sample_prefix {
	struct mrt_owner owners[MAX_OWNERS];
	uint32_t count;
};

/* How many samples a test tries: `usual`, times $MRT_TEST_SCALE. */
uint32_t sample_count(uint32_t usual);

/*
 * Some have LANs, parallel links, metrics that are asymmetric or zero, ineligible links, routers
 * that take no part, or several components.
 */
void sample_generate(struct sample *sample, uint32_t seed);
struct sample_prefix sample_prefix(struct sample *sample);

struct mrt_graph *sample_graph(const struct sample *sample);
void sample_print(const struct sample *sample);

static inline uint32_t other_end(const struct mrt_link *link, uint32_t node)
{
	return link->from == node ? link->to : link->to == node ? link->from : MRT_NO_INDEX;
}

static inline uint64_t metric_from(const struct mrt_link *link, uint32_t node)
{
	return link->from == node ? link->metric : link->reverse_metric;
}

#endif
