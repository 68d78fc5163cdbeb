// SPDX-License-Identifier: GPL-2.0-or-later
/* Times the way from raw records to a judged topology, for `./run bench topology`. */
#include <math.h>
#include <time.h>

#include "tests/topology/model.h"

#define REPEATS 25
#define LINKS_PER_ROUTER 2

/* Processor time, so that a busy machine matters less. */
static double now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return 1e3 * (double)now.tv_sec + 1e-6 * (double)now.tv_nsec;
}

/* Prints a row, and returns the best time to build. */
static double measure(enum igp igp, uint32_t routers)
{
	uint64_t random = routers;
	struct model model = model_generate(igp, routers, LINKS_PER_ROUTER * routers, &random);
	struct database database = model_flood(&model, &random);
	double build_ms = INFINITY;
	double judge_ms = INFINITY;

	for (int i = 0; i < REPEATS; i++) {
		double start = now_ms();
		struct topology *topology =
			frontend_build(&database.area, database.records, database.count);
		double built = now_ms();
		enum membership *membership = topology ? island_judge(topology, 0) : NULL;

		FUZZ_REQUIRE(membership && island_digest(topology, membership));
		judge_ms = fmin(judge_ms, now_ms() - built);
		build_ms = fmin(build_ms, built - start);
		free(membership);
		topology_free(topology);
	}
	printf("%-6s %8u %8u %9.2f %9.2f\n", igp_name(igp), routers, model.link_count, build_ms,
	       judge_ms);
	database_clear(&database);
	free(model.links);
	return build_ms;
}

int main(void)
{
	double worst_growth = 0;

	printf("%-6s %8s %8s %9s %9s\n", "igp", "routers", "links", "build ms", "judge ms");
	for (int igp = 0; igp < IGP_COUNT; igp++) {
		double small = measure(igp, 1000);

		worst_growth = fmax(worst_growth, measure(igp, 10000) / small);
	}
	printf("{\"growthAtTenTimes\": %.1f}\n", worst_growth);
	return 0;
}
