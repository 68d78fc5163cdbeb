// SPDX-License-Identifier: GPL-2.0-or-later
/* What it costs one router to protect many prefixes, after its own computation. */
#include <inttypes.h>
#include <stdio.h>

#include "tools/bench/compute-src/bench.h"

#define MOST_OWNERS 3
#define OUTSIDER_STEP 20

struct workload {
	const char *name;
	uint32_t prefixes;
	uint32_t distinct; /* sets of owners */
	uint32_t outsider_step;
};

struct prefix {
	struct mrt_owner owners[MOST_OWNERS];
	uint32_t count;
};

typedef void protect_fn(struct mrt_workspace *workspace, const struct prefix *prefix,
			struct mrt_next_hops primary);

static void protect_by_proxy(struct mrt_workspace *workspace, const struct prefix *prefix,
			     struct mrt_next_hops primary)
{
	struct mrt_proxy proxy;

	must(mrt_proxy_attach(workspace, prefix->owners, prefix->count, &proxy));
	for (uint32_t at = 0; at < primary.count; at++) {
		struct mrt_failure failure = { primary.hops[at].link, primary.hops[at].router,
					       false };
		struct mrt_alternate alternate;

		must(mrt_proxy_alternate(workspace, &proxy, &failure, &alternate));
	}
}

static void protect_by_endpoint(struct mrt_workspace *workspace, const struct prefix *prefix,
				struct mrt_next_hops primary)
{
	for (uint32_t at = 0; at < primary.count; at++) {
		struct mrt_failure failure = { primary.hops[at].link, primary.hops[at].router,
					       false };
		struct mrt_endpoint endpoint;

		must(mrt_select_endpoint(workspace, prefix->owners, prefix->count, &failure,
					 &endpoint));
	}
}

static struct prefix *generate_prefixes(uint32_t count, uint32_t routers)
{
	g_autoptr(GRand) random = g_rand_new_with_seed(count);
	struct prefix *prefixes = g_new0(struct prefix, count);

	for (uint32_t index = 0; index < count; index++) {
		struct prefix *prefix = &prefixes[index];

		prefix->count = MOST_OWNERS - index % MOST_OWNERS;
		for (uint32_t at = 0; at < prefix->count; at++) {
			prefix->owners[at].node = g_rand_int_range(random, 0, routers);
			prefix->owners[at].cost = g_rand_int_range(random, 0, 1000);
		}
	}
	return prefixes;
}

/* The router with the most neighbours in the largest island has the most failures to plan for. */
static uint32_t busiest_router(struct mrt_workspace *workspace, const struct mrt_graph *graph)
{
	uint64_t best_score = 0;
	uint32_t best = 0;

	for (uint32_t router = 0; router < mrt_graph_node_count(graph); router++) {
		uint64_t score;

		if (mrt_compute(workspace, graph, router, MRT_NO_INDEX, MRT_LOWPOINT) != MRT_OK)
			continue;
		score = (uint64_t)mrt_island_size(workspace) << 32 |
			mrt_adjacencies(workspace).count;
		if (score > best_score) {
			best_score = score;
			best = router;
		}
	}
	return best;
}

static void measure(const struct topology *topology, const struct workload *workload,
		    protect_fn *protect, double dijkstra)
{
	g_autofree struct prefix *prefixes =
		generate_prefixes(workload->distinct, topology->routers);
	struct mrt_graph *graph = topology_build(topology, workload->outsider_step);
	struct mrt_workspace *workspace = mrt_workspace_new();
	double seconds;

	must(workspace ? MRT_OK : MRT_ERROR_MEMORY);
	must(mrt_compute(workspace, graph, busiest_router(workspace, graph), MRT_NO_INDEX,
			 MRT_LOWPOINT));
	seconds = cpu_seconds();
	for (uint32_t index = 0; index < workload->prefixes; index++) {
		const struct prefix *prefix = &prefixes[index % workload->distinct];
		struct mrt_next_hops primary;

		must(mrt_prefix_next_hops(workspace, prefix->owners, prefix->count, &primary));
		protect(workspace, prefix, primary);
	}
	seconds = cpu_seconds() - seconds;
	printf("| %s | %s | %.1f | %.4f | %" PRIu64 " | %" PRIu64 " |\n", workload->name,
	       protect == protect_by_proxy ? "proxy-node" : "endpoint", seconds * 1e3,
	       seconds / workload->prefixes / dijkstra, mrt_count(workspace, MRT_COUNT_SPF_RUNS),
	       mrt_count(workspace, MRT_COUNT_PROXY_COMPUTATIONS));
	mrt_workspace_free(workspace);
	mrt_graph_free(graph);
}

void bench_prefixes(const struct topology *topology, double dijkstra)
{
	static const struct workload workloads[] = {
		{ "1,000 with the same owners", 1000, 1, 0 },
		{ "100,000", 100000, 100000, 0 },
		{ "100,000; 5% of routers lack MRT", 100000, 100000, OUTSIDER_STEP },
	};

	printf("\n| Prefixes on %s | Method | ms | Dijkstras per prefix | SPFs | Proxy computations |\n"
	       "|---|---|--:|--:|--:|--:|\n",
	       topology->name);
	for (size_t at = 0; at < G_N_ELEMENTS(workloads); at++) {
		measure(topology, &workloads[at], protect_by_proxy, dijkstra);
		measure(topology, &workloads[at], protect_by_endpoint, dijkstra);
	}
}
