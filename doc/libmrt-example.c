// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Prints the repairs of router 1 in a ring of four.
 *
 *     cc libmrt-example.c $(pkg-config --cflags --libs libmrt)
 */
#include <mrt.h>
#include <stdio.h>
#include <stdlib.h>

#define ROUTERS 4

static void check(enum mrt_status status)
{
	if (status != MRT_OK) {
		fprintf(stderr, "libmrt: %s\n", mrt_status_text(status));
		exit(EXIT_FAILURE);
	}
}

/* Router N has index N - 1. */
static void add_ring(struct mrt_graph *graph)
{
	for (uint32_t id = 1; id <= ROUTERS; id++) {
		struct mrt_node node = { .key = mrt_key_ospf_router(id),
					 .flags = MRT_NODE_SUPPORTS_PROFILE,
					 .root_priority = MRT_DEFAULT_ROOT_PRIORITY };

		check(mrt_graph_add_node(graph, &node, NULL));
	}
	for (uint32_t from = 0; from < ROUTERS; from++) {
		struct mrt_link link = {
			.from = from, .to = (from + 1) % ROUTERS, .metric = 10, .reverse_metric = 10
		};

		check(mrt_graph_add_link(graph, &link, NULL));
	}
	check(mrt_graph_finish(graph));
}

static void print_repair(struct mrt_workspace *workspace, uint32_t destination,
			 struct mrt_next_hop primary)
{
	struct mrt_failure failure = { .link = primary.link, .router = primary.router };
	struct mrt_alternate alternate;

	check(mrt_select_alternate(workspace, destination, &failure, &alternate));
	printf("to %u, if %u is lost:", destination + 1, primary.router + 1);
	for (uint32_t at = 0; at < alternate.next_hops.count; at++)
		printf(" %s via %u", alternate.choice == MRT_USE_RED ? "Red" : "Blue",
		       alternate.next_hops.hops[at].router + 1);
	puts(alternate.avoids & MRT_AVOIDS_ROUTER ? ", around the router" : ", around the link");
}

int main(void)
{
	struct mrt_graph *graph = mrt_graph_new();
	struct mrt_workspace *workspace = mrt_workspace_new();

	check(graph && workspace ? MRT_OK : MRT_ERROR_MEMORY);
	add_ring(graph);
	check(mrt_compute(workspace, graph, 0, MRT_NO_INDEX, MRT_LOWPOINT));
	for (uint32_t destination = 1; destination < ROUTERS; destination++) {
		struct mrt_next_hops primary = mrt_primary_next_hops(workspace, destination);

		for (uint32_t at = 0; at < primary.count; at++)
			print_repair(workspace, destination, primary.hops[at]);
	}
	mrt_workspace_free(workspace);
	mrt_graph_free(graph);
	return EXIT_SUCCESS;
}
