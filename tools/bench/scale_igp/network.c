// SPDX-License-Identifier: GPL-2.0-or-later
#include "tools/bench/scale_igp/network.h"

#include <mrt.h>
#include <stdlib.h>

#define MAX_COST 100

struct network network;

static void require(bool has_memory)
{
	if (!has_memory)
		abort();
}

uint32_t network_neighbour(uint32_t router, int direction)
{
	uint32_t step = direction & 2 ? network.row_length : 1;
	uint32_t far_end = router + (direction & 1 ? network.router_count - step : step);

	return far_end < network.router_count ? far_end : far_end - network.router_count;
}

uint32_t owner_of_external(uint32_t external)
{
	return 1 + external % (network.router_count - 1);
}

void network_generate(uint32_t router_count)
{
	network.router_count = router_count;
	while (network.row_length * network.row_length < router_count)
		network.row_length++;
	network.routers = calloc(router_count, sizeof(*network.routers));
	require(network.routers);

	for (uint32_t router = 0; router < router_count; router++) {
		for (int direction = 0; direction < DIRECTION_COUNT; direction += 2) {
			uint32_t far_end = network_neighbour(router, direction);
			uint16_t cost = 1 + stable_hash_number(router, direction) % MAX_COST;

			network.routers[router].cost[direction] = cost;
			network.routers[far_end].cost[direction ^ 1] = cost;
		}
	}
}

static struct mrt_graph *build_graph(void)
{
	struct mrt_graph *graph = mrt_graph_new();

	require(graph);
	for (uint32_t router = 0; router < network.router_count; router++) {
		struct mrt_node node = { .key = mrt_key_ospf_router(id_of_router(router)) };

		require(mrt_graph_add_node(graph, &node, NULL) == MRT_OK);
	}
	for (uint32_t router = 0; router < network.router_count; router++) {
		for (int direction = 0; direction < DIRECTION_COUNT; direction += 2) {
			uint32_t far_end = network_neighbour(router, direction);
			struct mrt_link link = {
				.from = router,
				.to = far_end,
				.metric = network.routers[router].cost[direction],
				.reverse_metric = network.routers[far_end].cost[direction ^ 1],
			};

			if (!network.routers[router].down[direction])
				require(mrt_graph_add_link(graph, &link, NULL) == MRT_OK);
		}
	}
	require(mrt_graph_finish(graph) == MRT_OK);
	return graph;
}

void network_run_spf(void)
{
	struct mrt_graph *graph = build_graph();
	uint64_t *ours = calloc(network.router_count, sizeof(*ours));
	uint64_t *theirs = calloc(network.router_count, sizeof(*theirs));

	require(ours && theirs && mrt_distances_from(graph, SELF, ours) == MRT_OK);
	for (uint32_t router = 0; router < network.router_count; router++)
		network.routers[router].first_hops = 0;
	for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
		if (network.routers[SELF].down[direction])
			continue;
		require(mrt_distances_from(graph, network_neighbour(SELF, direction), theirs) ==
			MRT_OK);
		for (uint32_t router = 0; router < network.router_count; router++)
			if (network.routers[SELF].cost[direction] + theirs[router] == ours[router])
				network.routers[router].first_hops |= 1 << direction;
	}
	network.spf_runs++;
	free(ours);
	free(theirs);
	mrt_graph_free(graph);
}
