// SPDX-License-Identifier: GPL-2.0-or-later
/* The advert's bytes. The samples named v1 must be read in the same way for ever. */
#include "tests/topology/suites.h"

#define OSPF_PROFILE "8004 0004 dd070000 "

static const char *const samples[IGP_COUNT] = { "advert/ospf-v1", "advert/ospf6-v1",
						"advert/isis-v1" };

static struct advert meaning_of_sample(enum igp igp, struct ineligible_link marks[2])
{
	const struct ineligible_link marks_by_igp[IGP_COUNT][2] = {
		{ { node_key_router(IPV4(10, 0, 0, 2)), IPV4(192, 0, 2, 1) },
		  { node_key_network(IPV4(198, 51, 100, 9), 0), IPV4(198, 51, 100, 1) } },
		{ { node_key_router(IPV4(10, 0, 0, 2)), 5 },
		  { node_key_network(9, IPV4(10, 0, 0, 3)), 6 } },
		{ { node_key_isis(ISIS_ROUTER(2)), IPV4(192, 0, 2, 1) },
		  { node_key_isis(ISIS_LAN(3, 9)), 0 } },
	};
	struct advert advert = sample_advert(0x010203);

	advert.root_priority = 7;
	advert.convergence_ms = 70000;
	advert.installed_digest = UINT64_C(0x0123456789abcdef);
	advert.ineligible = memcpy(marks, marks_by_igp[igp], sizeof(marks_by_igp[igp]));
	advert.ineligible_count = 2;
	if (igp == IGP_OSPF6) {
		net_prefix_parse("fd6d:7274:0:1::/64", &advert.block[COLOUR_RED]);
		net_prefix_parse("fd6d:7274:0:2::/64", &advert.block[COLOUR_BLUE]);
		net_address_parse("fd6d:7274:0:1::1:203", &advert.address[COLOUR_RED]);
		net_address_parse("fd6d:7274:0:2::1:203", &advert.address[COLOUR_BLUE]);
	}
	return advert;
}

/* Floods the body that has been put as the advert of a lone router, and returns what is read. */
static const struct advert *read_back(enum igp igp)
{
	struct node_key sender = node_key_router(ISIS_ROUTER(1));

	database_clear(&flooded);
	flooded.area = (struct area_key){ .igp = igp, .id = 2 };
	end_advert(&flooded, &sender);
	if (igp == IGP_ISIS) {
		end_lsp(&flooded, sender.id, 0, 0);
	} else {
		PUT("4", 0);
		end_lsa(&flooded, igp == IGP_OSPF ? 1 : 0x2001, sender.id, sender.id);
	}
	return build()->nodes[0].advert;
}

START_TEST(version_1_is_read_and_written)
{
	struct ineligible_link marks[2];
	struct advert advert = meaning_of_sample(_i, marks);
	uint8_t bytes[ADVERT_MAX_SIZE];
	size_t length;
	const char *sample = read_seed(samples[_i], &length);

	put_bytes(sample, length);
	ck_assert(adverts_equal(read_back(_i), &advert));
	ck_assert_uint_eq(advert_encode(_i, &advert, bytes), length);
	ck_assert_mem_eq(bytes, sample, length);
}
END_TEST

START_TEST(capability_names_its_router)
{
	static const uint8_t heads[][8] = { { 192, 0, 2, 1, 0, 224, 4, 0 },
					    { 0, 0, 0, 0, 0, 12, 16, 0x20 } };
	struct advert advert = sample_advert(1);
	uint8_t bytes[ADVERT_MAX_SIZE];

	net_address_parse(_i ? "2001:db8::1" : "192.0.2.1", &advert.router_id);
	advert.exits = _i ? FAMILY_IPV6 : FAMILY_IPV4;
	put_bytes(bytes, advert_encode(IGP_ISIS, &advert, bytes));
	ck_assert_mem_eq(bytes + 2, heads[_i], sizeof(heads[_i]));
	ck_assert_uint_eq(read_back(IGP_ISIS)->exits, advert.exits);
	ck_assert_uint_eq(build()->malformed_adverts, 0);
}
END_TEST

START_TEST(later_releases_tlvs_are_skipped)
{
	struct advert advert = sample_advert(1);

	/* An unknown type, another profile, and a third colour. */
	if (_i == IGP_ISIS)
		put_hex("f2 1a 0000000000 f0 03 010203  e0 04 0000de01  de 08 0f6c0000 0a000001");
	else
		put_hex("8100 0003 01020300  8004 0004 de010000  8002 0008 0f6c0000 0a000001");
	put_advert(_i, &advert);
	ck_assert(adverts_equal(read_back(_i), &advert));
	ck_assert_uint_eq(build()->malformed_adverts, 0);
}
END_TEST

START_TEST(marks_fit_up_to_the_documented_number)
{
	static const uint32_t most[IGP_COUNT] = { 92, 69, 97 };
	struct ineligible_link marks[100];
	struct advert advert = sample_advert(1);
	uint8_t bytes[ADVERT_MAX_SIZE];

	for (int i = 0; i < COUNT_OF(marks); i++)
		marks[i] = (struct ineligible_link){ node_key_router(ISIS_ROUTER(i)), i };
	advert.ineligible = marks;
	advert.ineligible_count = most[_i];
	put_advert(_i, &advert);
	ck_assert(adverts_equal(read_back(_i), &advert));
	advert.ineligible_count++;
	ck_assert_uint_eq(advert_encode(_i, &advert, bytes), 0);
	advert.all_ineligible = true;
	put_advert(_i, &advert);
	ck_assert(read_back(_i)->all_ineligible);
}
END_TEST

static const char *const malformed[] = {
	OSPF_PROFILE OSPF_PROFILE,
	OSPF_PROFILE "8000 0002 0f6a0000",
	OSPF_PROFILE "8001 0008 0f6a0021 f0000000",
	OSPF_PROFILE "8002 0009 0f6a0000 f0000001 00000000",
	OSPF_PROFILE "8005 0004 00000002",
	OSPF_PROFILE "8100 0008 00",
};

START_TEST(malformed_advert_is_counted_and_ignored)
{
	put_hex(malformed[_i]);
	ck_assert_ptr_null(read_back(IGP_OSPF));
	ck_assert_uint_eq(build()->malformed_adverts, 1);
}
END_TEST

START_TEST(isis_takes_the_lowest_priority_of_its_own_level)
{
	put_hex("f2 11 0000000000 e0 04 0000dd09 e0 04 0000dd08  f2 0b 0000000001 e0 04 0000dd01");
	ck_assert_uint_eq(read_back(IGP_ISIS)->root_priority, 8);
}
END_TEST

static const struct {
	const char *block;
	uint32_t attempt;
	const char *address;
} derived[] = {
	{ "240.0.0.0/10", 0, "240.47.255.84" },
	{ "240.0.0.0/10", 1, "240.28.215.2" },
	{ "fd6d:7274:0:1::/64", 0, "fd6d:7274:0:1:1871:5e95:2035:39fc" },
};

/* Operators' filters and monitoring come to know these addresses. */
START_TEST(derived_addresses_never_change)
{
	struct node_key router = node_key_router(IPV4(10, 0, 0, 1));
	char text[IDENTITY_TEXT_SIZE];
	struct net_address address;
	struct net_prefix block;

	ck_assert(net_prefix_parse(derived[_i].block, &block));
	address = advert_derive_address(&block, &(struct area_key){ 0 }, &router,
					derived[_i].attempt);
	ck_assert_str_eq(net_address_format(&address, text), derived[_i].address);
}
END_TEST

START_TEST(derived_address_is_usable_in_a_block_of_any_size)
{
	struct net_address base;

	ck_assert(net_address_parse(_i ? "fdff:ffff::ffff" : "255.255.255.255", &base));
	for (uint32_t length = 0, bits = _i ? 128 : 32; length <= bits; length++) {
		struct net_prefix block = net_prefix_make(&base, length);
		struct node_key router = node_key_router(length);

		for (uint32_t attempt = 0; attempt < 8; attempt++) {
			struct net_address address = advert_derive_address(
				&block, &(struct area_key){ 0 }, &router, attempt);

			ck_assert(advert_block_holds(&block, &address) == (length <= bits - 2));
		}
	}
}
END_TEST

void add_advert_tests(TCase *tests)
{
	tcase_add_loop_test(tests, version_1_is_read_and_written, 0, IGP_COUNT);
	tcase_add_loop_test(tests, capability_names_its_router, 0, 2);
	tcase_add_loop_test(tests, later_releases_tlvs_are_skipped, 0, IGP_COUNT);
	tcase_add_loop_test(tests, marks_fit_up_to_the_documented_number, 0, IGP_COUNT);
	tcase_add_loop_test(tests, malformed_advert_is_counted_and_ignored, 0, COUNT_OF(malformed));
	tcase_add_test(tests, isis_takes_the_lowest_priority_of_its_own_level);
	tcase_add_loop_test(tests, derived_addresses_never_change, 0, COUNT_OF(derived));
	tcase_add_loop_test(tests, derived_address_is_usable_in_a_block_of_any_size, 0, 2);
}
