// SPDX-License-Identifier: GPL-2.0-or-later
/* Membership and the digest of the trees. */
#include "tests/topology/suites.h"

#define ROUTERS 4

static struct advert adverts[ROUTERS];
static struct topology_node nodes[ROUTERS];
static struct topology_link only_link;
static struct topology topology = {
	.node_count = ROUTERS, .nodes = nodes, .link_count = 1, .links = &only_link
};

static void start(void)
{
	only_link = (struct topology_link){ .node = { 0, 1 }, .metric = { 10, 20 } };
	for (uint32_t i = 0; i < ROUTERS; i++) {
		adverts[i] = sample_advert(i + 1);
		nodes[i] = (struct topology_node){ .key.id = i + 1, .advert = &adverts[i] };
	}
}

static const char *judged_by(uint32_t viewpoint)
{
	static char text[ROUTERS * IDENTITY_TEXT_SIZE];
	enum membership *membership = island_judge(&topology, viewpoint);

	for (int i = 0, used = 0; i < ROUTERS; i++)
		used += sprintf(text + used, "%s%s", i ? " " : "", membership_name(membership[i]));
	free(membership);
	return text;
}

static uint64_t digest(void)
{
	enum membership *membership = island_judge(&topology, 0);
	uint64_t result = island_digest(&topology, membership);

	free(membership);
	return result;
}

START_TEST(members_share_port_and_blocks)
{
	nodes[0].advert = NULL;
	adverts[2].udp_port++;
	adverts[3].block[COLOUR_BLUE].length++;
	ck_assert_str_eq(judged_by(1), "noAdvert ok otherPort otherBlocks");
	ck_assert_str_eq(judged_by(2), "noAdvert otherPort ok otherPort");
	ck_assert_str_eq(judged_by(0), "noAdvert ok otherPort otherBlocks");
}
END_TEST

START_TEST(addresses_must_lie_inside_their_blocks)
{
	net_address_parse("240.0.0.0", &adverts[1].address[COLOUR_RED]);
	net_address_parse("240.127.255.255", &adverts[2].address[COLOUR_BLUE]);
	net_address_parse("10.0.0.1", &adverts[3].address[COLOUR_RED]);
	ck_assert_str_eq(judged_by(0),
			 "ok addressOutsideBlock addressOutsideBlock addressOutsideBlock");
}
END_TEST

START_TEST(all_agree_that_the_lowest_id_keeps_an_address)
{
	adverts[3].address[COLOUR_BLUE] = adverts[2].address[COLOUR_BLUE] =
		adverts[1].address[COLOUR_BLUE];
	ck_assert_str_eq(judged_by(_i), "ok ok addressClash addressClash");
}
END_TEST

START_TEST(outsider_takes_no_members_address)
{
	adverts[0] = adverts[1];
	adverts[0].udp_port++;
	ck_assert_str_eq(judged_by(1), "otherPort ok ok ok");
}
END_TEST

/* Routers of different releases compare these. */
START_TEST(digests_never_change)
{
	ck_assert_uint_eq(topology_graph_digest(&topology), UINT64_C(0x7de7233ca2bd1088));
	ck_assert_uint_eq(digest(), UINT64_C(0x6e054e34b97af6e7));
}
END_TEST

#define ASSERT_CHANGES_DIGEST(change)                \
	do {                                         \
		uint64_t before = digest();          \
		(change);                            \
		ck_assert_uint_ne(digest(), before); \
	} while (0)

START_TEST(digest_follows_only_what_the_trees_depend_on)
{
	uint64_t graph = topology_graph_digest(&topology);
	uint64_t first = digest();

	adverts[1].convergence_ms++;
	adverts[1].installed_digest = first;
	ck_assert_uint_eq(digest(), first);
	ASSERT_CHANGES_DIGEST(adverts[1].root_priority++);
	ASSERT_CHANGES_DIGEST(adverts[1].address[COLOUR_BLUE].bytes[2]++);
	ASSERT_CHANGES_DIGEST(nodes[3].advert = NULL);
	ASSERT_CHANGES_DIGEST(only_link.ineligible = true);
	ck_assert_uint_eq(topology_graph_digest(&topology), graph);
	ASSERT_CHANGES_DIGEST(only_link.metric[1]++);
	ASSERT_CHANGES_DIGEST(nodes[2].drained = true);
}
END_TEST

void add_island_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, NULL);
	tcase_add_test(tests, members_share_port_and_blocks);
	tcase_add_test(tests, addresses_must_lie_inside_their_blocks);
	tcase_add_loop_test(tests, all_agree_that_the_lowest_id_keeps_an_address, 0, ROUTERS);
	tcase_add_test(tests, outsider_takes_no_members_address);
	tcase_add_test(tests, digests_never_change);
	tcase_add_test(tests, digest_follows_only_what_the_trees_depend_on);
}
