// SPDX-License-Identifier: GPL-2.0-or-later
/* The IS-IS front end. */
#include "tests/topology/suites.h"

#define OVERLOAD 0x04
#define ATTACHED 0x08

static void start(void)
{
	flooded.area = (struct area_key){ .igp = IGP_ISIS, .id = 2 };
}

static void end_router(uint32_t router, uint8_t flags)
{
	put_protocols();
	end_lsp(&flooded, ISIS_ROUTER(router), 0, flags);
}

START_TEST(fragments_count_only_with_the_first)
{
	put_wide_neighbour(ISIS_ROUTER(2), 10);
	end_lsp(&flooded, ISIS_ROUTER(1), 3, OVERLOAD);
	end_lsp(&flooded, ISIS_ROUTER(1), 4, 0);
	put_wide_neighbour(ISIS_ROUTER(1), 20);
	end_router(2, 0);
	ck_assert_str_eq(nodes_of(build()), "2");
	end_router(1, 0);
	ck_assert_str_eq(nodes_of(build()), "1, 2");
	ck_assert_str_eq(links_of(build()), "1-2 10/20");
}
END_TEST

START_TEST(overload_bit_stops_routers_but_not_lans)
{
	put_hex("89 04 6f736c6f");
	put_wide_neighbour(ISIS_LAN(1, 7), 10);
	end_router(1, OVERLOAD);
	put_wide_neighbour(ISIS_ROUTER(1), 5);
	end_lsp(&flooded, ISIS_LAN(1, 7), 0, OVERLOAD);
	ck_assert_str_eq(nodes_of(build()), "1 oslo no-transit, 1.7");
	ck_assert_str_eq(links_of(build()), "1-1.7 10/0");
}
END_TEST

START_TEST(transition_style_lists_each_link_once)
{
	put_narrow_neighbour(ISIS_ROUTER(2), 63);
	put_wide_neighbour(ISIS_ROUTER(2), 1000);
	end_router(1, 0);
	put_narrow_neighbour(ISIS_ROUTER(1), 0x40 | 7);
	end_router(2, 0);
	ck_assert_str_eq(links_of(build()), "1-2 1000/7");
	ck_assert_uint_eq(build()->one_way_links, 0);
}
END_TEST

START_TEST(two_largest_metrics_drain_a_link)
{
	for (uint32_t i = 0; i < 3; i++)
		put_named_neighbour(ISIS_ROUTER(2), 0xFFFFFF - i, 10 + i, 20 + i);
	end_router(1, 0);
	for (uint32_t i = 0; i < 3; i++)
		put_named_neighbour(ISIS_ROUTER(1), i, 20 + i, 10 + i);
	end_router(2, 0);
	ck_assert_str_eq(links_of(build()),
			 "1-2 16777215/0 drained, 1-2 16777214/1 drained, 1-2 16777213/2");
}
END_TEST

START_TEST(a_missing_family_or_a_one_way_link_changes_no_digest)
{
	uint64_t digest = 0;

	for (int round = 0; round < 2; round++) {
		database_clear(&flooded);
		start();
		put_wide_neighbour(ISIS_ROUTER(2), 10);
		put_hex(round ? "81 01 cc" : "81 02 cc8e");
		end_lsp(&flooded, ISIS_ROUTER(1), 0, 0);
		for (uint32_t router = 2; router <= 3; router++) {
			if (router == 2 || round)
				put_wide_neighbour(ISIS_ROUTER(1), 10);
			put_hex("81 02 cc8e");
			end_lsp(&flooded, ISIS_ROUTER(router), 0, 0);
		}
		ck_assert_uint_eq(build()->nodes[0].irregular, round ? FAMILY_IPV6 : 0);
		ck_assert_uint_eq(build()->nodes[1].irregular, 0);
		ck_assert_uint_eq(build()->nodes[2].irregular,
				  round ? FAMILY_IPV4 | FAMILY_IPV6 : 0);
		ck_assert(!round || digest == topology_graph_digest(build()));
		digest = topology_graph_digest(build());
	}
}
END_TEST

START_TEST(other_topologies_are_noted)
{
	put_hex("e5 02 8000");
	end_router(1, 0);
	ck_assert(!build()->has_multi_topology);
	put_hex("e5 04 0000 0002");
	end_router(2, 0);
	ck_assert(build()->has_multi_topology);
}
END_TEST

START_TEST(prefixes_and_the_attached_bit_are_claims)
{
	flooded.area.id = 1;
	put_hex("80 0c 0a808080 0a010000 ffff0000");
	put_hex("87 13 00000014 d0 0a02 03 010100  fe000001 18 0a0300");
	put_hex("ec 0a 0000001e 00 20 20010db8");
	end_router(1, ATTACHED);
	ck_assert_str_eq(
		claims_of(&flooded),
		"10.1.0.0/16 1 intra 10, 10.2.0.0/16 1 inter 20, 2001:db8::/32 1 intra 30, "
		"0.0.0.0/0 1 inter 0, ::/0 1 inter 0");
	flooded.area.id = 2;
	ck_assert_str_eq(nodes_of(build()), "");
}
END_TEST

static const struct {
	const char *tlvs;
	const char *fault;
} unsound[] = {
	{ "87 05 00000001 21", "a neighbour or prefix of the LSP is cut short or too long" },
	{ "ec 06 00000001 00 81", "a neighbour or prefix of the LSP is cut short or too long" },
	{ "16 0b 00000000000200 00000a 01",
	  "a neighbour or prefix of the LSP is cut short or too long" },
	{ "89 40 61", "a TLV runs past the end of the LSP" },
};

START_TEST(nothing_of_an_unsound_lsp_counts)
{
	put_hex("87 06 00000001 08 0a");
	put_hex(unsound[_i].tlvs);
	end_router(1, 0);
	ck_assert_str_eq(fault_of(&flooded), unsound[_i].fault);
	ck_assert_str_eq(claims_of(&flooded), "");
	ck_assert_str_eq(nodes_of(build()), "");
}
END_TEST

void add_isis_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, NULL);
	tcase_add_test(tests, fragments_count_only_with_the_first);
	tcase_add_test(tests, overload_bit_stops_routers_but_not_lans);
	tcase_add_test(tests, transition_style_lists_each_link_once);
	tcase_add_test(tests, two_largest_metrics_drain_a_link);
	tcase_add_test(tests, other_topologies_are_noted);
	tcase_add_test(tests, a_missing_family_or_a_one_way_link_changes_no_digest);
	tcase_add_test(tests, prefixes_and_the_attached_bit_are_claims);
	tcase_add_loop_test(tests, nothing_of_an_unsound_lsp_counts, 0, COUNT_OF(unsound));
}
