// SPDX-License-Identifier: GPL-2.0-or-later
/* The OSPFv2 front end. */
#include "tests/topology/suites.h"

static void start(void)
{
	flooded.area = (struct area_key){ .igp = IGP_OSPF };
}

static void put_numbered_link(uint32_t neighbour, uint32_t address, uint32_t metric)
{
	put_ospf_link(POINT_TO_POINT, neighbour, address, metric);
	put_ospf_link(STUB, address & MASK(30), MASK(30), metric);
}

/* A router whose only link leads to a LAN. */
static void flood_attached(uint32_t router, uint32_t lan, uint32_t address)
{
	put_ospf_link(TRANSIT, lan, address, 10 * router);
	end_ospf_router(&flooded, router);
}

START_TEST(parallel_links_pair_by_subnet)
{
	put_numbered_link(2, IPV4(10, 0, 0, 1), 10);
	put_numbered_link(2, IPV4(10, 0, 0, 5), 20);
	end_ospf_router(&flooded, 1);
	put_numbered_link(1, IPV4(10, 0, 0, 6), 1);
	put_numbered_link(1, IPV4(10, 0, 0, 2), 300);
	end_ospf_router(&flooded, 2);
	ck_assert_str_eq(links_of(build()), "1-2 10/300, 1-2 20/1");
}
END_TEST

START_TEST(parallel_unnumbered_links_pair_by_cost)
{
	put_ospf_link(POINT_TO_POINT, 2, 3, 10);
	put_ospf_link(POINT_TO_POINT, 2, 4, 20);
	end_ospf_router(&flooded, 1);
	put_ospf_link(POINT_TO_POINT, 1, 3, 40);
	put_ospf_link(POINT_TO_POINT, 1, 4, 30);
	end_ospf_router(&flooded, 2);
	ck_assert_str_eq(links_of(build()), "1-2 10/30 ambiguous, 1-2 20/40 ambiguous");
}
END_TEST

START_TEST(lan_may_have_a_routers_id)
{
	flood_attached(1, 2, 2);
	flood_attached(2, 2, 9);
	flood_attached(3, 2, 8);
	PUT("4444", MASK(29), 1, 2, 4);
	end_lsa(&flooded, 2, 2, 1);
	ck_assert_str_eq(links_of(build()), "1-2@1 10/0, 2-2@1 20/0");
	ck_assert_uint_eq(build()->one_way_links, 2);
	ck_assert_str_eq(claims_of(&flooded), "0.0.0.0/29 2@1 intra 0");
}
END_TEST

START_TEST(stale_network_lsa_yields_to_the_live_one)
{
	flood_attached(2, 7, 8);
	flood_attached(3, 7, 7);
	PUT("444", MASK(24), 1, 2);
	end_lsa(&flooded, 2, 7, 1);
	PUT("444", MASK(24), 3, 2);
	end_lsa(&flooded, 2, 7, 3);
	ck_assert_str_eq(links_of(build()), "2-7@3 20/0, 3-7@3 30/0");
}
END_TEST

START_TEST(largest_cost_drains_links_and_routers)
{
	put_ospf_link(POINT_TO_POINT, 2, 1, 0xFFFF);
	put_ospf_link(POINT_TO_POINT, 3, 2, 0xFFFE);
	end_ospf_router(&flooded, 1);
	put_ospf_link(POINT_TO_POINT, 1, 1, 0xFFFF);
	put_ospf_link(STUB, 2, MASK(32), 0);
	end_ospf_router(&flooded, 2);
	put_ospf_link(POINT_TO_POINT, 1, 1, 1);
	end_ospf_router(&flooded, 3);
	ck_assert_str_eq(nodes_of(build()), "1, 2 drained, 3");
	ck_assert_str_eq(links_of(build()), "1-2 65535/65535 drained, 1-3 65534/1");
	ck_assert_str_eq(claims_of(&flooded), "0.0.0.2/32 2 intra 0");
}
END_TEST

START_TEST(tos_metrics_are_skipped_and_virtual_links_noted)
{
	PUT("4441124", 2, 2, 1, VIRTUAL, 1, 10, 0x08000063);
	put_ospf_link(STUB, IPV4(10, 1, 0, 0), MASK(16), 5);
	end_lsa(&flooded, 1, 1, 1);
	ck_assert(build()->has_virtual_links);
	ck_assert_str_eq(claims_of(&flooded), "10.1.0.0/16 1 intra 5");
}
END_TEST

START_TEST(summaries_and_externals_are_claims)
{
	PUT("44", MASK(16), 30);
	end_lsa(&flooded, 3, IPV4(10, 1, 255, 255), 1); /* host bits: RFC 2328, appendix E */
	PUT("44", MASK(16), 0xFFFFFF);
	end_lsa(&flooded, 3, IPV4(10, 2, 0, 0), 1);
	PUT("4444", 0, 0x80000014, 0, 0);
	end_lsa(&flooded, 5, 0, 2);
	PUT("4444", MASK(8), 7, IPV4(192, 0, 2, 1), 0);
	end_lsa(&flooded, 7, IPV4(11, 0, 0, 0), 3);
	ck_assert_str_eq(claims_of(&flooded), "10.1.0.0/16 1 inter 30, 0.0.0.0/0 2 e2 20, "
					      "11.0.0.0/8 3 e1 7 via 192.0.2.1");
	for (size_t i = 0; i < flooded.count; i++)
		ck_assert(!frontend_shapes_topology(IGP_OSPF, &flooded.records[i]));
}
END_TEST

START_TEST(asbr_summaries_are_borders)
{
	const struct topology_border *border;

	end_ospf_router(&flooded, 1);
	for (uint32_t abr = 1; abr <= 2; abr++) {
		PUT("44", 0, 25);
		end_lsa(&flooded, 4, 9, abr);
	}
	ck_assert_uint_eq(topology_find_borders(build(), 9, &border), 1);
	ck_assert_uint_eq(border->cost, 25);
}
END_TEST

START_TEST(host_names_become_printable)
{
	end_ospf_router(&flooded, 1);
	put_hex("0001 0004 00000000  0007 0006 6f1b9b6c6f00 0000");
	end_lsa(&flooded, 10, IPV4(4, 0, 0, 0), 1);
	ck_assert_str_eq(nodes_of(build()), "1 o??lo");
}
END_TEST

static const struct {
	uint16_t type;
	const char *body;
	const char *fault;
} unsound[] = {
	{ 1, "00000002 0a000000 ffffff00 0300000a",
	  "the router-LSA's links do not match its length" },
	{ 1, "00000000 0a000000 ffffff00 0300000a",
	  "the router-LSA's links do not match its length" },
	{ 2, "ffffff00 000001", "the network-LSA is cut short" },
	{ 3, "ffffff00 00", "the summary-LSA is cut short" },
	{ 5, "ffffff00 00000001 00000000", "the external LSA is cut short" },
};

START_TEST(nothing_of_an_unsound_lsa_counts)
{
	put_hex(unsound[_i].body);
	end_lsa(&flooded, unsound[_i].type, 1, 1);
	ck_assert_str_eq(fault_of(&flooded), unsound[_i].fault);
	ck_assert_str_eq(claims_of(&flooded), "");
	ck_assert_str_eq(nodes_of(build()), "");
}
END_TEST

void add_ospf_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, NULL);
	tcase_add_test(tests, parallel_links_pair_by_subnet);
	tcase_add_test(tests, parallel_unnumbered_links_pair_by_cost);
	tcase_add_test(tests, lan_may_have_a_routers_id);
	tcase_add_test(tests, stale_network_lsa_yields_to_the_live_one);
	tcase_add_test(tests, largest_cost_drains_links_and_routers);
	tcase_add_test(tests, tos_metrics_are_skipped_and_virtual_links_noted);
	tcase_add_test(tests, summaries_and_externals_are_claims);
	tcase_add_test(tests, asbr_summaries_are_borders);
	tcase_add_test(tests, host_names_become_printable);
	tcase_add_loop_test(tests, nothing_of_an_unsound_lsa_counts, 0, COUNT_OF(unsound));
}
