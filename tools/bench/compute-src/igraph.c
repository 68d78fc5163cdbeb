// SPDX-License-Identifier: GPL-2.0-or-later
/* The second baseline: igraph's Dijkstra from one source. igraph aborts on any error. */
#include <igraph.h>

#include "tools/bench/compute-src/bench.h"

struct state {
	igraph_t graph;
	igraph_vector_t weights;
	igraph_matrix_t distances;
};

static void *prepare(const struct topology *topology)
{
	struct state *state = g_new(struct state, 1);
	igraph_vector_int_t ends;

	igraph_vector_int_init(&ends, 0);
	igraph_vector_init(&state->weights, 0);
	igraph_matrix_init(&state->distances, 1, topology->routers);
	for (uint32_t index = 0; index < topology->links->len; index++) {
		const struct mrt_link *link = topology_link(topology, index);

		for (int back = 0; back < 2; back++) {
			igraph_vector_int_push_back(&ends, back ? link->to : link->from);
			igraph_vector_int_push_back(&ends, back ? link->from : link->to);
			igraph_vector_push_back(&state->weights,
						back ? link->reverse_metric : link->metric);
		}
	}
	igraph_create(&state->graph, &ends, topology->routers, IGRAPH_DIRECTED);
	igraph_vector_int_destroy(&ends);
	return state;
}

static uint64_t run(void *context, uint32_t source)
{
	struct state *state = context;

	igraph_distances_dijkstra(&state->graph, &state->distances, igraph_vss_1(source),
				  igraph_vss_all(), &state->weights, IGRAPH_OUT);
	return igraph_matrix_sum(&state->distances);
}

static void release(void *context)
{
	struct state *state = context;

	igraph_destroy(&state->graph);
	igraph_vector_destroy(&state->weights);
	igraph_matrix_destroy(&state->distances);
	g_free(state);
}

const struct contender igraph_contender = { prepare, run, release };
