// SPDX-License-Identifier: GPL-2.0-or-later
/* Node ids, and what each misuse of the interface gives. */
#include "tests/lib/drawing.h"

START_TEST(keys_follow_section_5_1)
{
	const uint8_t system_id[6] = { 0xff, 2, 3, 4, 5, 6 };
	const struct mrt_node_key rising[] = {
		mrt_key_ospf3_network(5, 0x0a000001), mrt_key_ospf3_network(5, 0x0a000002),
		mrt_key_ospf_router(0x0a000001),      mrt_key_ospf2_network(0x0a000001, 1),
		mrt_key_ospf_router(0xc0000201),      mrt_key_isis(system_id, 0),
		mrt_key_isis(system_id, 9),
	};

	for (size_t a = 0; a < COUNT_OF(rising); a++) {
		for (size_t b = 0; b < COUNT_OF(rising); b++) {
			int order = mrt_key_compare(&rising[a], &rising[b]);

			ck_assert((order < 0) == (a < b) && (order > 0) == (a > b));
		}
	}
	ck_assert_uint_eq(rising[6].id, UINT64_C(0xff020304050609));
	ck_assert(rising[6].pseudonode && !rising[5].pseudonode && rising[3].pseudonode);
}
END_TEST

START_TEST(bad_nodes_and_links_are_refused)
{
	struct mrt_graph *graph = draw_routers(2);
	struct mrt_node lans[] = { { .key = mrt_key_ospf2_network(1, 1) },
				   { .key = mrt_key_ospf2_network(2, 1) } };
	struct mrt_node flagged = { .key = mrt_key_ospf_router(9), .flags = 1 << 20 };
	const struct {
		struct mrt_link link;
		enum mrt_status status;
	} links[] = {
		{ { .from = 0, .to = 0 }, MRT_ERROR_BAD_LINK },
		{ { .from = 2, .to = 3 }, MRT_ERROR_BAD_LINK },
		{ { .from = 0, .to = 4 }, MRT_ERROR_ARGUMENT },
		{ { .from = MRT_NO_INDEX, .to = 1 }, MRT_ERROR_ARGUMENT },
		{ { .from = 0, .to = 1, .flags = 1 << 20 }, MRT_ERROR_ARGUMENT },
	};

	require_ok(mrt_graph_add_node(graph, &lans[0], NULL));
	require_ok(mrt_graph_add_node(graph, &lans[1], NULL));
	ck_assert_int_eq(mrt_graph_add_node(graph, &flagged, NULL), MRT_ERROR_ARGUMENT);
	for (size_t at = 0; at < COUNT_OF(links); at++)
		ck_assert_int_eq(mrt_graph_add_link(graph, &links[at].link, NULL),
				 links[at].status);
	ck_assert(mrt_graph_node_count(graph) == 4 && mrt_graph_link_count(graph) == 0);
	require_ok(mrt_graph_add_node(graph, &lans[1], NULL));
	ck_assert_int_eq(mrt_graph_finish(graph), MRT_ERROR_DUPLICATE_NODE);
	mrt_graph_free(graph);
}
END_TEST

START_TEST(a_graph_is_built_then_finished_then_used)
{
	struct mrt_graph *graph = draw_line(3, 1, true);
	struct mrt_workspace *workspace = mrt_workspace_new();
	struct mrt_node_key known = mrt_key_ospf_router(2), unknown = mrt_key_ospf2_network(2, 2);
	uint64_t distances[3];

	ck_assert_int_eq(mrt_compute(workspace, graph, 0, 0, MRT_LOWPOINT), MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_distances_from(graph, 0, distances), MRT_ERROR_STATE);
	require_ok(mrt_graph_finish(graph));
	ck_assert_int_eq(mrt_graph_finish(graph), MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_graph_add_node(graph, mrt_graph_node(graph, 0), NULL),
			 MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_graph_add_link(graph, mrt_graph_link(graph, 0), NULL),
			 MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_distances_to(graph, 3, distances), MRT_ERROR_ARGUMENT);
	ck_assert_uint_eq(mrt_graph_find(graph, &known), 2);
	ck_assert_uint_eq(mrt_graph_find(graph, &unknown), MRT_NO_INDEX);
	ck_assert(!mrt_graph_node(graph, 3) && !mrt_graph_link(graph, 3));
	discard(workspace, graph);
}
END_TEST

static void check_no_result(struct mrt_workspace *workspace)
{
	struct mrt_failure failure = { .link = 0, .router = 1 };
	struct mrt_owner owner = { .node = 1 };
	struct mrt_alternate alternate;
	struct mrt_endpoint endpoint;
	struct mrt_next_hops hops;
	struct mrt_proxy proxy;

	ck_assert(mrt_source(workspace) == MRT_NO_INDEX && mrt_root(workspace) == MRT_NO_INDEX);
	ck_assert(!mrt_in_island(workspace, 0) && !mrt_island_size(workspace));
	ck_assert(!mrt_link_direction(workspace, 0) &&
		  mrt_distance(workspace, 1) == MRT_UNREACHABLE);
	ck_assert(!mrt_adjacencies(workspace).count && !mrt_primary_next_hops(workspace, 1).count);
	ck_assert(!mrt_color_next_hops(workspace, 1, MRT_RED).count);
	ck_assert_int_eq(mrt_move_source(workspace, 0), MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_select_alternate(workspace, 1, &failure, &alternate), MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_select_endpoint(workspace, &owner, 1, &failure, &endpoint),
			 MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_prefix_next_hops(workspace, &owner, 1, &hops), MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_proxy_attach(workspace, &owner, 1, &proxy), MRT_ERROR_STATE);
	ck_assert_int_eq(mrt_proxy_next_hops(workspace, &proxy, MRT_RED, &hops), MRT_ERROR_STATE);
}

/* Routers 0 and 1 are an island, and 2 another. Router 3 has no MRT, and 4 is a LAN at 0. */
static struct mrt_graph *draw_islands(void)
{
	struct mrt_graph *graph = draw_routers(3);
	struct mrt_node outsider = { .key = mrt_key_ospf_router(3) };
	struct mrt_node lan = { .key = mrt_key_ospf2_network(4, 1) };

	require_ok(mrt_graph_add_node(graph, &outsider, NULL));
	require_ok(mrt_graph_add_node(graph, &lan, NULL));
	draw_link(graph, 0, 1, 1);
	draw_link(graph, 1, 3, 1);
	draw_link(graph, 3, 2, 1);
	draw_link(graph, 0, 4, 1);
	return graph;
}

START_TEST(a_failed_computation_leaves_no_result)
{
	const struct {
		uint32_t source, root;
		int construction;
		enum mrt_status status;
	} calls[] = {
		{ 5, 0, MRT_LOWPOINT, MRT_ERROR_ARGUMENT },
		{ 0, 5, MRT_LOWPOINT, MRT_ERROR_ARGUMENT },
		{ 0, 0, CONSTRUCTIONS, MRT_ERROR_ARGUMENT },
		{ 3, MRT_NO_INDEX, MRT_LOWPOINT, MRT_ERROR_NOT_MEMBER },
		{ 4, MRT_NO_INDEX, MRT_LOWPOINT, MRT_ERROR_NOT_MEMBER },
		{ 0, 2, MRT_LOWPOINT, MRT_ERROR_BAD_ROOT },
		{ 0, 3, MRT_LOWPOINT, MRT_ERROR_BAD_ROOT },
		{ 0, 4, MRT_LOWPOINT, MRT_ERROR_BAD_ROOT },
	};
	struct mrt_graph *graph = draw_islands();
	struct mrt_workspace *workspace = mrt_workspace_new();

	check_no_result(workspace);
	require_ok(mrt_graph_finish(graph));
	for (size_t at = 0; at < COUNT_OF(calls); at++) {
		require_ok(mrt_compute(workspace, graph, 0, 0, MRT_LOWPOINT));
		ck_assert_uint_eq(mrt_root(workspace), 0);
		ck_assert_int_eq(mrt_compute(workspace, graph, calls[at].source, calls[at].root,
					     calls[at].construction),
				 calls[at].status);
		check_no_result(workspace);
	}
	discard(workspace, graph);
}
END_TEST

START_TEST(bad_queries_are_refused_and_change_nothing)
{
	const struct mrt_failure strangers[] = {
		{ 1, 3, false },
		{ 0, 2, false },
		{ 0, 0, false },
		{ 9, 1, false },
		{ 3, 4, false },
		{ 3, 1, true },
		{ 0, MRT_NO_INDEX, false },
	};
	const struct mrt_owner bad_owners[] = { { 5, 0, 0 }, { 1, 4, 0 }, { 1, 0, UINT64_MAX } };
	struct mrt_graph *graph = draw_islands();
	struct mrt_workspace *workspace = finish_and_compute(graph, 0, MRT_LOWPOINT);
	struct mrt_failure failure = { .link = 0, .router = 1 };
	struct mrt_proxy invented = { .number = 7 };
	struct mrt_alternate alternate;
	struct mrt_endpoint endpoint;

	for (size_t at = 0; at < COUNT_OF(strangers); at++)
		ck_assert_int_eq(mrt_select_alternate(workspace, 1, &strangers[at], &alternate),
				 MRT_ERROR_NOT_ADJACENT);
	for (size_t at = 0; at < COUNT_OF(bad_owners); at++)
		ck_assert_int_eq(
			mrt_select_endpoint(workspace, &bad_owners[at], 1, &failure, &endpoint),
			MRT_ERROR_ARGUMENT);
	ck_assert_int_eq(mrt_select_alternate(workspace, 5, &failure, &alternate),
			 MRT_ERROR_ARGUMENT);
	ck_assert_int_eq(mrt_proxy_alternate(workspace, &invented, &failure, &alternate),
			 MRT_ERROR_ARGUMENT);
	require_ok(mrt_select_endpoint(workspace, NULL, 0, &failure, &endpoint));
	ck_assert_int_eq(endpoint.reason, MRT_ENDPOINT_UNREACHABLE);
	for (uint32_t node = 2; node <= 5; node++)
		ck_assert_int_eq(mrt_move_source(workspace, node), MRT_ERROR_NOT_MEMBER);
	ck_assert(mrt_source(workspace) == 0 && mrt_root(workspace) == 1);
	ck_assert_uint_eq(mrt_color_next_hops(workspace, 1, MRT_RED).count, 1);
	discard(workspace, graph);
}
END_TEST

START_TEST(a_refused_request_gets_no_repair)
{
	struct mrt_graph *graph = draw_line(3, 1, true);
	struct mrt_workspace *workspace = finish_and_compute(graph, 0, MRT_LOWPOINT);
	const struct {
		struct mrt_failure failure;
		struct mrt_next_hop exit;
		int policy;
		enum mrt_status status;
		enum mrt_method method;
	} calls[] = {
		{ { 0, 1, false },
		  { 2, 2 },
		  MRT_POLICY_SHORTCUTS_FIRST,
		  MRT_OK,
		  MRT_METHOD_TUNNEL },
		{ { 1, 1, false }, { 2, 2 }, MRT_POLICY_MRT_ONLY, MRT_ERROR_NOT_ADJACENT, 0 },
		{ { 0, 1, false }, { 3, 2 }, MRT_POLICY_MRT_ONLY, MRT_ERROR_ARGUMENT, 0 },
		{ { 0, 1, false }, { 2, 3 }, MRT_POLICY_MRT_ONLY, MRT_ERROR_ARGUMENT, 0 },
		{ { 0, 1, false }, { 2, 2 }, MRT_POLICY_MRT_ONLY + 1, MRT_ERROR_ARGUMENT, 0 },
	};

	for (size_t at = 0; at < COUNT_OF(calls); at++) {
		struct mrt_exit exit = { calls[at].exit.link, calls[at].exit.router,
					 .working = true, .usable = true, .chosen = true };
		struct mrt_repair_request request = {
			calls[at].failure, &(struct mrt_owner){ .node = 1 }, 1, &exit, 1,
			calls[at].policy
		};
		struct mrt_repair repair;

		ck_assert_int_eq(mrt_select_repair(workspace, &request, &repair), calls[at].status);
		ck_assert_int_eq(repair.method, calls[at].method);
		ck_assert_int_eq(exit.chosen, calls[at].status == MRT_OK);
	}
	discard(workspace, graph);
}
END_TEST

START_TEST(each_status_has_its_own_text)
{
	for (int a = MRT_OK; a <= MRT_ERROR_NOT_ADJACENT + 1; a++)
		for (int b = MRT_OK; b < a; b++)
			ck_assert_str_ne(mrt_status_text(a), mrt_status_text(b));
}
END_TEST

void add_api_tests(TCase *tests)
{
	tcase_add_test(tests, keys_follow_section_5_1);
	tcase_add_test(tests, bad_nodes_and_links_are_refused);
	tcase_add_test(tests, a_graph_is_built_then_finished_then_used);
	tcase_add_test(tests, a_failed_computation_leaves_no_result);
	tcase_add_test(tests, bad_queries_are_refused_and_change_nothing);
	tcase_add_test(tests, a_refused_request_gets_no_repair);
	tcase_add_test(tests, each_status_has_its_own_text);
}
