// SPDX-License-Identifier: GPL-2.0-or-later
/* Very deep graphs, very wide ones, and very many prefixes. */
#include <pthread.h>

#include "tests/fuzz/random.h"
#include "tests/lib/drawing.h"

#define DEEP 1000000
#define WIDE 1000
#define SMALL_STACK ((size_t)256 * 1024)
#define LARGEST_METRIC ((UINT32_C(1) << 24) - 1)

static void check_deep_line(struct mrt_workspace *workspace, bool closed)
{
	struct mrt_failure failure = { .link = 0, .router = 1 };
	struct mrt_owner owner = { .node = DEEP / 2 - 1, .cost = MRT_MAX_PREFIX_COST };
	struct mrt_alternate alternate;
	struct mrt_endpoint endpoint;

	ck_assert_uint_eq(mrt_island_size(workspace), DEEP);
	for (uint32_t router = 1; router < DEEP; router += DEEP / 2 - 1) {
		uint64_t hops = closed && router > DEEP / 2 ? DEEP - router : router;
		struct mrt_next_hops blue = mrt_color_next_hops(workspace, router, MRT_BLUE);
		struct mrt_next_hops red = mrt_color_next_hops(workspace, router, MRT_RED);

		ck_assert_uint_eq(mrt_distance(workspace, router), hops * LARGEST_METRIC);
		ck_assert(blue.count == 1 && red.count == 1);
		ck_assert_uint_eq(blue.hops->link + red.hops->link, closed ? DEEP - 1 : 0);
		require_ok(mrt_select_alternate(workspace, router, &failure, &alternate));
		ck_assert_uint_eq(alternate.next_hops.count, closed);
		ck_assert(!closed || alternate.next_hops.hops->router == DEEP - 1);
	}
	require_ok(mrt_select_endpoint(workspace, &owner, 1, &failure, &endpoint));
	ck_assert_int_eq(endpoint.reason, closed ? MRT_ENDPOINT_FOUND : MRT_ENDPOINT_CUT_OFF);
	ck_assert(!closed || endpoint.cost == (uint64_t)owner.node * LARGEST_METRIC + owner.cost);
}

static void *compute_deep_line(void *is_closed)
{
	bool closed = *(bool *)is_closed;
	struct mrt_graph *graph = draw_line(DEEP, LARGEST_METRIC, closed);
	struct mrt_workspace *workspace = mrt_workspace_new();

	require_ok(mrt_graph_finish(graph));
	for (int construction = 0; construction < CONSTRUCTIONS; construction++) {
		require_ok(mrt_compute(workspace, graph, 0, MRT_NO_INDEX, construction));
		check_deep_line(workspace, closed);
	}
	discard(workspace, graph);
	return NULL;
}

START_TEST(a_chain_and_a_ring_of_a_million_fit_a_small_stack)
{
	pthread_attr_t attributes;
	pthread_t thread;
	bool closed = _i;

	ck_assert_int_eq(pthread_attr_init(&attributes), 0);
	ck_assert_int_eq(pthread_attr_setstacksize(&attributes, SMALL_STACK), 0);
	ck_assert_int_eq(pthread_create(&thread, &attributes, compute_deep_line, &closed), 0);
	ck_assert_int_eq(pthread_join(thread, NULL), 0);
	pthread_attr_destroy(&attributes);
}
END_TEST

/* Long chains and many crossings, with distances far beyond the 36 bits that the SPF's heap keeps.
 */
START_TEST(metrics_of_32_bits_keep_their_order)
{
	struct mrt_graph *graph = draw_routers(WIDE);
	struct mrt_workspace *workspace;
	uint64_t distances[WIDE], random = _i;

	for (uint32_t router = 1; router < WIDE; router++) {
		draw_link(graph, router - 1, router, UINT32_MAX - random_below(&random, 1 << 30));
		if (router > 40 && !random_below(&random, 2 + 4 * _i))
			draw_link(graph, router - 2 - random_below(&random, 38), router,
				  UINT32_MAX);
	}
	workspace = finish_and_compute(graph, WIDE / 2, MRT_LOWPOINT);
	require_ok(mrt_distances_from(graph, WIDE / 2, distances));
	ck_assert_uint_gt(distances[0], UINT64_C(1) << 36);
	for (uint32_t router = 0; router < WIDE; router++)
		require(mrt_distance(workspace, router) == distances[router], "router %u", router);
	discard(workspace, graph);
}
END_TEST

START_TEST(a_thousand_parallel_links_are_all_kept)
{
	struct mrt_graph *graph = draw_routers(3);
	struct mrt_failure failure = { .link = 7, .router = 1 };
	struct mrt_workspace *workspace;
	struct mrt_alternate alternate;

	for (int link = 0; link < WIDE; link++)
		draw_link(graph, 0, 1, 10);
	draw_link(graph, 1, 2, 10);
	workspace = finish_and_compute(graph, 0, _i);
	ck_assert_uint_eq(mrt_primary_next_hops(workspace, 2).count, WIDE);
	ck_assert_uint_eq(mrt_color_next_hops(workspace, 2, MRT_BLUE).count, WIDE);
	ck_assert_uint_eq(mrt_color_next_hops(workspace, 2, MRT_RED).count, WIDE);
	require_ok(mrt_select_alternate(workspace, 2, &failure, &alternate));
	ck_assert_int_eq(alternate.choice, MRT_USE_PARALLEL);
	ck_assert_uint_eq(alternate.next_hops.count, WIDE - 1);
	discard(workspace, graph);
}
END_TEST

/* Routers 0 and WIDE + 1 are joined through each of the others. */
START_TEST(a_thousand_equal_paths_are_all_kept)
{
	struct mrt_graph *graph = draw_routers(WIDE + 2);
	struct mrt_workspace *workspace;

	for (uint32_t middle = 1; middle <= WIDE; middle++) {
		draw_link(graph, 0, middle, 10);
		draw_link(graph, middle, WIDE + 1, 10);
	}
	workspace = finish_and_compute(graph, 0, _i);
	ck_assert_uint_eq(mrt_primary_next_hops(workspace, WIDE + 1).count, WIDE);
	ck_assert_uint_eq(mrt_color_next_hops(workspace, WIDE + 1, MRT_BLUE).count +
				  mrt_color_next_hops(workspace, WIDE + 1, MRT_RED).count,
			  WIDE);
	discard(workspace, graph);
}
END_TEST

/* A ring, and one router outside the island that is joined to routers 10 and 20. */
static struct mrt_graph *draw_ring_and_outsider(uint32_t size)
{
	struct mrt_graph *graph = draw_line(size, 10, true);
	struct mrt_node outsider = { .key = mrt_key_ospf_router(size) };

	require_ok(mrt_graph_add_node(graph, &outsider, NULL));
	draw_link(graph, 10, size, 100);
	draw_link(graph, 20, size, 100);
	return graph;
}

START_TEST(prefixes_with_the_same_owners_share_one_proxy)
{
	struct mrt_graph *graph = draw_ring_and_outsider(50);
	struct mrt_workspace *workspace = finish_and_compute(graph, 0, MRT_LOWPOINT);
	struct mrt_owner owners[] = { { 30, 0, 200 }, { 50, 0, 1 }, { 30, 0, 200 } };
	struct mrt_proxy proxy;

	/* Every other prefix lists them in the opposite order. */
	for (int prefix = 0; prefix < WIDE; prefix++) {
		require_ok(mrt_proxy_attach(workspace, owners + prefix % 2, 2, &proxy));
		require(proxy.attachments[MRT_BLUE].router == 10 &&
				proxy.attachments[MRT_RED].router == 20,
			"prefix %d is attached elsewhere", prefix);
	}
	ck_assert_uint_eq(mrt_count(workspace, MRT_COUNT_PROXY_COMPUTATIONS), 1);
	discard(workspace, graph);
}
END_TEST

static void protect_prefixes(struct mrt_workspace *workspace, uint32_t size, uint32_t count)
{
	struct mrt_failure failure = { .link = 0, .router = 1 };

	for (uint32_t prefix = 0; prefix < count; prefix++) {
		struct mrt_owner owners[] = { { 1 + prefix % size, 0, prefix % 7 },
					      { 1 + prefix / 7 % size, 0, 1000 } };
		struct mrt_endpoint endpoint;
		struct mrt_proxy proxy;

		require_ok(mrt_proxy_attach(workspace, owners, 2, &proxy));
		require_ok(mrt_select_endpoint(workspace, owners, 2, &failure, &endpoint));
		require(endpoint.reason == MRT_ENDPOINT_FOUND, "prefix %u has no repair", prefix);
	}
}

START_TEST(prefixes_share_their_spfs)
{
	struct mrt_graph *graph = draw_ring_and_outsider(200);
	struct mrt_workspace *workspace = finish_and_compute(graph, 0, MRT_LOWPOINT);

	protect_prefixes(workspace, 200, 10000);
	ck_assert_uint_le(mrt_count(workspace, MRT_COUNT_SPF_RUNS), 6);
	discard(workspace, graph);
}
END_TEST

void add_limit_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_chain_and_a_ring_of_a_million_fit_a_small_stack, 0, 2);
	tcase_add_loop_test(tests, metrics_of_32_bits_keep_their_order, 0, 6);
	tcase_add_loop_test(tests, a_thousand_parallel_links_are_all_kept, 0, CONSTRUCTIONS);
	tcase_add_loop_test(tests, a_thousand_equal_paths_are_all_kept, 0, CONSTRUCTIONS);
	tcase_add_test(tests, prefixes_with_the_same_owners_share_one_proxy);
	tcase_add_test(tests, prefixes_share_their_spfs);
}
