// SPDX-License-Identifier: GPL-2.0-or-later
/* One router's whole computation, through the shared library's public interface. */
#include "tools/bench/compute-src/bench.h"

struct state {
	struct mrt_graph *graph;
	struct mrt_workspace *workspace;
};

static void *prepare(const struct topology *topology)
{
	struct state *state = g_new(struct state, 1);

	*state = (struct state){ topology_build(topology, 0), mrt_workspace_new() };
	must(state->workspace ? MRT_OK : MRT_ERROR_MEMORY);
	return state;
}

/* mrt_compute() finds the island, the GADAG, and the primary, Blue and Red next hops. */
static uint64_t run(void *context, uint32_t source)
{
	const struct state *state = context;
	struct mrt_workspace *workspace = state->workspace;
	uint32_t count = mrt_graph_node_count(state->graph);
	uint64_t sum = 0;

	must(mrt_compute(workspace, state->graph, source, MRT_NO_INDEX, MRT_LOWPOINT));
	for (uint32_t destination = 0; destination < count; destination++) {
		struct mrt_next_hops primary = mrt_primary_next_hops(workspace, destination);

		sum += mrt_distance(workspace, destination);
		for (uint32_t at = 0; at < primary.count; at++) {
			struct mrt_failure failure = { primary.hops[at].link,
						       primary.hops[at].router, false };
			struct mrt_alternate alternate;

			must(mrt_select_alternate(workspace, destination, &failure, &alternate));
		}
	}
	return sum;
}

static void release(void *context)
{
	struct state *state = context;

	mrt_workspace_free(state->workspace);
	mrt_graph_free(state->graph);
	g_free(state);
}

const struct contender libmrt_contender = { prepare, run, release };
