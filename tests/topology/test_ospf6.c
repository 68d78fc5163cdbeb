// SPDX-License-Identifier: GPL-2.0-or-later
/* The OSPFv3 front end. */
#include "tests/topology/suites.h"

static void start(void)
{
	flooded.area = (struct area_key){ .igp = IGP_OSPF6 };
}

START_TEST(links_pair_by_interface_ids_or_not_at_all)
{
	PUT("4", OSPF6_FORWARDS);
	put_ospf6_link(POINT_TO_POINT, 10, 1, 6, 2);
	put_ospf6_link(POINT_TO_POINT, 20, 2, 5, 2);
	put_ospf6_link(POINT_TO_POINT, 30, 3, 7, 2);
	end_lsa(&flooded, 0x2001, 0, 1);
	PUT("4", OSPF6_FORWARDS);
	put_ospf6_link(POINT_TO_POINT, 1, 5, 2, 1);
	put_ospf6_link(POINT_TO_POINT, 2, 6, 1, 1);
	put_ospf6_link(POINT_TO_POINT, 3, 8, 4, 1);
	end_lsa(&flooded, 0x2001, 0, 2);
	ck_assert_str_eq(links_of(build()), "1-2 10/2, 1-2 20/1");
	ck_assert_uint_eq(build()->one_way_links, 2);
}
END_TEST

START_TEST(lans_with_one_interface_id_stay_apart)
{
	for (uint32_t router = 1; router <= 2; router++) {
		PUT("4", OSPF6_FORWARDS);
		put_ospf6_link(TRANSIT, 10, 9, 9, router);
		put_ospf6_link(TRANSIT, 20, 8, 9, 3 - router);
		end_lsa(&flooded, 0x2001, 0, router);
		PUT("444", OSPF6_FORWARDS, 1, 2);
		end_lsa(&flooded, 0x2002, 9, router);
	}
	ck_assert_str_eq(links_of(build()), "1-9@1 10/0, 1-9@2 20/0, 2-9@1 20/0, 2-9@2 10/0");
}
END_TEST

START_TEST(first_router_lsa_says_whether_it_forwards)
{
	/* Routers 1 and 2 lack the R bit and the V6 bit in their first LSA, 3 in its second. */
	static const uint32_t options[][2] = { { 0x03, 0x13 }, { 0x12, 0x13 }, { 0x13, 0x02 } };

	for (uint32_t router = 1; router <= 3; router++) {
		for (uint32_t part = 0; part < 2; part++) {
			PUT("4", options[router - 1][part]);
			end_lsa(&flooded, 0x2001, 5 + part, router);
		}
	}
	ck_assert_str_eq(nodes_of(build()), "1 no-transit, 2 no-transit, 3");
}
END_TEST

START_TEST(prefixes_are_claims)
{
	put_hex("0003 2001 00000000 00000001  21 00 000a 20010db8 ffffffff"
		"20 01 0001 20010db9  00 00 0002");
	end_lsa(&flooded, 0x2009, 0, 1);
	put_hex("0001 2002 00000009 00000001  20 00 0000 20010dba");
	end_lsa(&flooded, 0x2009, 9, 1);
	put_hex("0000001e 10 00 0000 fd000000");
	end_lsa(&flooded, 0x2003, 0, 2);
	put_hex("06000014 00 00 0000 20010db8 00000000 00000000 00000001");
	end_lsa(&flooded, 0x4005, 0, 3);
	put_hex("00ffffff 00 00 0000");
	end_lsa(&flooded, 0x2007, 0, 3);
	ck_assert_str_eq(
		claims_of(&flooded),
		"2001:db8:8000::/33 1 intra 10, ::/0 1 intra 2, 2001:dba::/32 9@1 intra 0, "
		"fd00::/16 2 inter 30, ::/0 3 e2 20 via 2001:db8::1");
}
END_TEST

static const struct {
	uint16_t type;
	const char *body;
	const char *fault;
} unsound[] = {
	{ 0x2001, "00000013 01", "the router-LSA is cut short" },
	{ 0x2002, "0000", "the network-LSA is cut short" },
	{ 0x2004, "00000013 00000001", "the inter-area-router-LSA is cut short" },
	{ 0x4005, "02000001 00000000", "the external LSA lacks its forwarding address" },
	{ 0x2009, "0002 2001 00000000 00000001 00000001",
	  "a prefix of the LSA is cut short or longer than 128 bits" },
	{ 0x2003, "00000001 81000000 00000000 00000000 00000000 00000000 00000000",
	  "a prefix of the LSA is cut short or longer than 128 bits" },
};

START_TEST(nothing_of_an_unsound_lsa_counts)
{
	put_hex(unsound[_i].body);
	end_lsa(&flooded, unsound[_i].type, 0, 1);
	ck_assert_str_eq(fault_of(&flooded), unsound[_i].fault);
	ck_assert_str_eq(claims_of(&flooded), "");
	ck_assert_str_eq(nodes_of(build()), "");
}
END_TEST

void add_ospf6_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, NULL);
	tcase_add_test(tests, links_pair_by_interface_ids_or_not_at_all);
	tcase_add_test(tests, lans_with_one_interface_id_stay_apart);
	tcase_add_test(tests, first_router_lsa_says_whether_it_forwards);
	tcase_add_test(tests, prefixes_are_claims);
	tcase_add_loop_test(tests, nothing_of_an_unsound_lsa_counts, 0, COUNT_OF(unsound));
}
