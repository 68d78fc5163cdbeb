// SPDX-License-Identifier: GPL-2.0-or-later
/* Half-links become the links of the network that flooded them, in any order and any IGP. */
#include "tests/topology/model.h"
#include "tests/topology/suites.h"

#define NETWORKS_PER_IGP 40

static void assert_has_link(const struct topology *topology, const struct model *model,
			    uint32_t index)
{
	const struct model_link *made = &model->links[index];
	struct topology_link expected = { .ineligible = made->marked[0] || made->marked[1] };
	struct node_key keys[2] = { model_key(model, made->node[0]),
				    model_key(model, made->node[1]) };
	int swap = node_key_compare(&keys[0], &keys[1]) > 0;
	uint32_t first;

	for (int end = 0; end < 2; end++) {
		expected.node[end ^ swap] = topology_find_node(topology, &keys[end]);
		expected.metric[end ^ swap] = made->metric[end];
		expected.local_id[end ^ swap] = model_local_id(model, index, end);
	}
	ck_assert_msg(items_find(&expected, topology->links, topology->link_count, sizeof(expected),
				 topology_link_compare, &first) == 1,
		      "link %u of %u is missing", index, model->link_count);
}

START_TEST(random_networks_come_back_as_they_were_made)
{
	for (uint32_t seed = 0; seed < NETWORKS_PER_IGP; seed++) {
		uint64_t random = seed;
		uint32_t routers = 4 + seed * seed / 4;
		struct model model = model_generate(_i, routers, 3 * routers, &random);
		struct topology *topology;
		uint32_t one_way = 0;

		database_clear(&flooded);
		flooded = model_flood(&model, &random);
		topology = build();
		for (uint32_t i = 0; i < model.link_count; i++) {
			if (model.links[i].one_way)
				one_way++;
			else
				assert_has_link(topology, &model, i);
		}
		ck_assert_uint_eq(topology->node_count, routers + model.lan_count);
		ck_assert_uint_eq(topology->link_count, model.link_count - one_way);
		ck_assert_uint_eq(topology->one_way_links, one_way);
		free(model.links);
	}
}
END_TEST

/* Router 1 has three IS-IS links to router 2, which lists two of them, and one to router 3. */
static void flood_bundle(bool named, const struct advert *advert)
{
	struct node_key sender = node_key_isis(ISIS_ROUTER(1));

	flooded.area = (struct area_key){ .igp = IGP_ISIS, .id = 2 };
	for (uint32_t router = 1; router <= 3; router++) {
		put_protocols();
		for (uint32_t i = 1; router < 3 && i <= 4 - router; i++)
			put_named_neighbour(ISIS_ROUTER(3 - router), 10 * i,
					    named ? 100 * router + i : 0,
					    named ? 100 * (3 - router) + i : 0);
		if (router != 2)
			put_wide_neighbour(ISIS_ROUTER(4 - router), 5);
		end_lsp(&flooded, ISIS_ROUTER(router), 0, 0);
	}
	put_advert(IGP_ISIS, advert);
	end_advert(&flooded, &sender);
}

static const struct {
	bool named;
	bool all_ineligible;
	uint32_t marked_id;
	const char *links;
} bundles[] = {
	{ true, false, 102, "1-2 10/10, 1-2 20/20 ineligible, 1-3 5/5" },
	{ true, false, 103, "1-2 10/10, 1-2 20/20, 1-3 5/5" },
	{ true, false, 0, "1-2 10/10 ineligible, 1-2 20/20 ineligible, 1-3 5/5" },
	{ true, true, 0, "1-2 10/10 ineligible, 1-2 20/20 ineligible, 1-3 5/5 ineligible" },
	{ false, false, 102,
	  "1-2 10/10 ineligible ambiguous, 1-2 20/20 ineligible ambiguous, 1-3 5/5" },
};

START_TEST(mark_covers_the_links_that_it_cannot_tell_apart)
{
	struct ineligible_link mark = { node_key_isis(ISIS_ROUTER(2)), bundles[_i].marked_id };
	struct advert advert = sample_advert(1);

	advert.all_ineligible = bundles[_i].all_ineligible;
	advert.ineligible = &mark;
	advert.ineligible_count = 1;
	flood_bundle(bundles[_i].named, &advert);
	ck_assert_str_eq(links_of(build()), bundles[_i].links);
	ck_assert_uint_eq(build()->one_way_links, 1);
}
END_TEST

START_TEST(loops_and_links_between_lans_are_dropped)
{
	flooded.area = (struct area_key){ .igp = IGP_ISIS, .id = 2 };
	put_wide_neighbour(ISIS_ROUTER(1), 1);
	put_wide_neighbour(ISIS_ROUTER(1), 1);
	end_lsp(&flooded, ISIS_ROUTER(1), 0, 0);
	for (uint32_t circuit = 1; circuit <= 2; circuit++) {
		put_wide_neighbour(ISIS_LAN(1, 3 - circuit), 0);
		end_lsp(&flooded, ISIS_LAN(1, circuit), 0, 0);
	}
	ck_assert_str_eq(links_of(build()), "");
	ck_assert_uint_eq(build()->one_way_links, 4);
}
END_TEST

START_TEST(dead_routers_records_are_dropped)
{
	struct node_key self = node_key_router(3);
	struct topology *topology;

	flooded.area = (struct area_key){ .igp = IGP_OSPF };
	for (uint32_t router = 1; router <= 4; router++) {
		put_ospf_link(POINT_TO_POINT, router > 2 ? 7 - router : 3 - router, 1, router);
		if (router == 2)
			put_ospf_link(POINT_TO_POINT, 3, 2, 1);
		end_ospf_router(&flooded, router);
	}
	topology = build();
	ck_assert(topology_keep_reachable(topology, &self));
	ck_assert_str_eq(nodes_of(topology), "3, 4");
	ck_assert_str_eq(links_of(topology), "3-4 3/4");
}
END_TEST

void add_pairing_tests(TCase *tests)
{
	tcase_add_loop_test(tests, random_networks_come_back_as_they_were_made, 0, IGP_COUNT);
	tcase_add_loop_test(tests, mark_covers_the_links_that_it_cannot_tell_apart, 0,
			    COUNT_OF(bundles));
	tcase_add_test(tests, loops_and_links_between_lans_are_dropped);
	tcase_add_test(tests, dead_routers_records_are_dropped);
}
