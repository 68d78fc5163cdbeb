// SPDX-License-Identifier: GPL-2.0-or-later
/* Links are found again under adjacencies, and in a later topology. */
#include "tests/topology/suites.h"

#define BUNDLE_SIZE 3

static struct topology_node two_routers[] = { { .key.id = 0x100 }, { .key.id = 0x200 } };

/* Parallel links. A metric of 0 ends the list. */
struct bundle {
	uint32_t metrics[BUNDLE_SIZE];
	uint32_t ids[BUNDLE_SIZE];
};

static struct topology make_bundle(enum igp igp, const struct bundle *bundle,
				   struct topology_link links[BUNDLE_SIZE])
{
	struct topology topology = { .area.igp = igp, .node_count = 2, .nodes = two_routers };

	topology.links = links;
	for (uint32_t i = 0; i < BUNDLE_SIZE && bundle->metrics[i]; i++)
		links[topology.link_count++] = (struct topology_link){
			.node = { 0, 1 },
			.metric = { bundle->metrics[i], 1 },
			.local_id = { bundle->ids[i], 0 },
			.drained = bundle->metrics[i] == 0xFFFF,
		};
	return topology;
}

static const struct {
	enum igp igp;
	struct bundle links;
	struct bundle adjacencies;
	const char *matched; /* each adjacency's link */
} matches[] = {
	{ IGP_OSPF, { { 5, 5, 5 }, { 1, 2, 3 } }, { { 5, 5, 5 }, { 3, 1, 2 } }, "201" },
	{ IGP_OSPF, { { 5, 5 }, { 1, 2 } }, { { 5, 5, 5 }, { 9, 2, 8 } }, "-1-" },
	{ IGP_ISIS, { { 5, 6, 7 }, { 0 } }, { { 7, 5, 6 }, { 0 } }, "201" },
	{ IGP_ISIS, { { 5, 5 }, { 0 } }, { { 5, 5, 5 }, { 0 } }, "01-" },
	{ IGP_ISIS, { { 5, 6 }, { 0 } }, { { 9, 5, 9 }, { 0 } }, "10-" },
};

START_TEST(each_link_carries_one_adjacency)
{
	struct topology_link links[BUNDLE_SIZE];
	struct topology topology = make_bundle(matches[_i].igp, &matches[_i].links, links);
	struct igp_adjacency adjacencies[BUNDLE_SIZE];
	uint32_t found[BUNDLE_SIZE];
	char text[BUNDLE_SIZE + 1] = "";

	for (uint32_t i = 0; i < BUNDLE_SIZE; i++)
		adjacencies[i] = (struct igp_adjacency){
			.area = topology.area,
			.ifindex = 1 + i,
			.neighbour = two_routers[1].key,
			.local_id = matches[_i].adjacencies.ids[i],
			.metric = matches[_i].adjacencies.metrics[i],
		};
	ck_assert(topology_match_adjacencies(&topology, 0, adjacencies, BUNDLE_SIZE, found));
	for (int i = 0; i < BUNDLE_SIZE; i++)
		text[i] = (char)(found[i] == TOPOLOGY_NONE ? '-' : '0' + found[i]);
	ck_assert_str_eq(text, matches[_i].matched);
}
END_TEST

static const struct {
	struct bundle before;
	struct bundle after;
	const char *lost;
} changes[] = {
	{ { { 5, 5, 5 }, { 1, 2, 3 } }, { { 5, 5 }, { 1, 3 } }, "-x-" },
	{ { { 5, 5, 5 }, { 1, 2, 3 } }, { { 9, 5, 0xFFFF }, { 1, 2, 3 } }, "--x" },
	{ { { 5, 5, 7 }, { 0 } }, { { 5, 7 }, { 0 } }, "xx-" },
	{ { { 5, 5, 7 }, { 0 } }, { { 5, 6, 7 }, { 0 } }, "---" },
	{ { { 5, 6, 7 }, { 0 } }, { { 0 }, { 0 } }, "xxx" },
};

START_TEST(every_link_that_may_have_gone_is_lost)
{
	struct topology_link links[2][BUNDLE_SIZE];
	struct topology before = make_bundle(IGP_OSPF, &changes[_i].before, links[0]);
	struct topology after = make_bundle(IGP_OSPF, &changes[_i].after, links[1]);
	bool lost[BUNDLE_SIZE] = { false };
	char text[BUNDLE_SIZE + 1] = "";

	topology_find_lost_links(&before, &after, lost);
	for (int i = 0; i < BUNDLE_SIZE; i++)
		text[i] = lost[i] ? 'x' : '-';
	ck_assert_str_eq(text, changes[_i].lost);
}
END_TEST

void add_matching_tests(TCase *tests)
{
	tcase_add_loop_test(tests, each_link_carries_one_adjacency, 0, COUNT_OF(matches));
	tcase_add_loop_test(tests, every_link_that_may_have_gone_is_lost, 0, COUNT_OF(changes));
}
