// SPDX-License-Identifier: GPL-2.0-or-later
/* Times libmrt beside two Dijkstras. Usage: bench_compute CASES-FOLDER [GRAPH...] */
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "tools/bench/compute-src/bench.h"

#define ROUNDS 9
/* A round takes as many sources as make this many links, so that it outlasts the clock's cost. */
#define LINKS_PER_ROUND 200000
#define TARGET_VS_PLAIN 5.0
#define TARGET_VS_IGRAPH 1.0

enum {
	LIBMRT,
	PLAIN,
	IGRAPH,
	CONTENDERS
};

static const struct contender *const contenders[CONTENDERS] = { &libmrt_contender, &plain_contender,
								&igraph_contender };

/* Each figure is the median of the rounds. */
struct result {
	double seconds[CONTENDERS]; /* for one source */
	double ratios[CONTENDERS];  /* libmrt's time over that of each */
	double building;
	size_t bytes; /* libmrt's graph and workspace */
};

double cpu_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

static size_t heap_bytes(void)
{
	struct mallinfo2 heap = mallinfo2();

	return heap.uordblks + heap.hblkhd;
}

static int compare_doubles(const void *left, const void *right)
{
	double a = *(const double *)left, b = *(const double *)right;

	return (a > b) - (a < b);
}

static double median(double values[ROUNDS])
{
	qsort(values, ROUNDS, sizeof(*values), compare_doubles);
	return values[ROUNDS / 2];
}

/* The sources vary, or the processor would learn the branches of a small graph by heart. */
static void run_round(const struct topology *topology, void *const states[CONTENDERS], int round,
		      double seconds[CONTENDERS][ROUNDS])
{
	uint64_t count = LINKS_PER_ROUND / topology->links->len + 1, sums[CONTENDERS] = { 0 };

	for (int which = 0; which < CONTENDERS; which++) {
		double start = cpu_seconds();

		for (uint64_t turn = round * count; turn < (round + 1) * count; turn++)
			sums[which] += contenders[which]->run(
				states[which], (turn + 1) * 104729 % topology->routers);
		seconds[which][round] = (cpu_seconds() - start) / count;
		if (sums[which] != sums[LIBMRT])
			g_error("%s: the contenders find different distances", topology->name);
	}
}

static struct result measure(const struct topology *topology)
{
	double seconds[CONTENDERS][ROUNDS], ratios[CONTENDERS][ROUNDS];
	struct result result = { 0 };
	void *states[CONTENDERS];

	for (int which = 0; which < CONTENDERS; which++) {
		size_t bytes = heap_bytes();
		double start = cpu_seconds();

		states[which] = contenders[which]->prepare(topology);
		if (which == LIBMRT)
			result.building = cpu_seconds() - start;
		contenders[which]->run(states[which], 0);
		if (which == LIBMRT)
			result.bytes = heap_bytes() - bytes;
	}
	for (int round = 0; round < ROUNDS; round++) {
		run_round(topology, states, round, seconds);
		for (int which = 0; which < CONTENDERS; which++)
			ratios[which][round] = seconds[LIBMRT][round] / seconds[which][round];
	}
	for (int which = 0; which < CONTENDERS; which++) {
		result.seconds[which] = median(seconds[which]);
		result.ratios[which] = median(ratios[which]);
		contenders[which]->release(states[which]);
	}
	return result;
}

static void print_row(const struct topology *topology, const struct result *result)
{
	printf("| %s | %u | %.0f | %.0f | %.0f | %.2f | %.2f | %.0f | %zu |\n", topology->name,
	       topology->links->len, result->seconds[LIBMRT] * 1e6, result->seconds[PLAIN] * 1e6,
	       result->seconds[IGRAPH] * 1e6, result->ratios[PLAIN], result->ratios[IGRAPH],
	       result->building * 1e6, result->bytes / topology->links->len);
	fflush(stdout);
}

static GPtrArray *list_topologies(const char *folder)
{
	static const uint32_t sizes[] = { 300, 1000, 10000, 100000 };
	static const char *const published[] = { "rocketfuel-1239", "zoo-kdl" };
	GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)topology_free);

	for (enum shape shape = SPARSE; shape <= GRID; shape++)
		for (size_t at = 0; at < G_N_ELEMENTS(sizes); at++)
			g_ptr_array_add(list, topology_generate(shape, sizes[at]));
	for (size_t at = 0; at < G_N_ELEMENTS(published); at++) {
		struct topology *topology = topology_read(folder, published[at]);

		if (topology)
			g_ptr_array_add(list, topology);
		else
			printf("Skipped %s: it is not in %s\n", published[at], folder);
	}
	return list;
}

static bool has_name(const void *topology, const void *name)
{
	return g_str_equal(((const struct topology *)topology)->name, name);
}

static bool all_are_known(const GPtrArray *topologies, const char *const *names)
{
	for (; *names; names++) {
		unsigned int at = 0;

		while (at < topologies->len && !has_name(topologies->pdata[at], *names))
			at++;
		if (at == topologies->len) {
			fprintf(stderr, "No graph is named \"%s\"; try sparse-1000\n", *names);
			return false;
		}
	}
	return true;
}

int main(int argc, char **argv)
{
	g_autoptr(GPtrArray) topologies = list_topologies(argc > 1 ? argv[1] : ".");
	const char *const *wanted = (const char *const *)argv + MIN(argc, 2);
	const struct topology *for_prefixes = NULL;
	double worst[CONTENDERS] = { 0 }, dijkstra = 0;

	if (!all_are_known(topologies, wanted))
		return 2;
	puts("| Graph | Links | libmrt, us | Plain, us | igraph, us | vs plain | vs igraph | "
	     "Building, us | Bytes per link |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|");
	for (unsigned int at = 0; at < topologies->len; at++) {
		const struct topology *topology = topologies->pdata[at];
		struct result result;

		if (*wanted && !g_strv_contains(wanted, topology->name))
			continue;
		result = measure(topology);
		print_row(topology, &result);
		for (int which = 0; which < CONTENDERS; which++)
			worst[which] = MAX(worst[which], result.ratios[which]);
		/* The published network comes later, and so wins if it is present. */
		if (has_name(topology, "sparse-1000") || has_name(topology, "zoo-kdl")) {
			for_prefixes = topology;
			dijkstra = result.seconds[PLAIN];
		}
	}
	if (for_prefixes)
		bench_prefixes(for_prefixes, dijkstra);
	printf("\n{\"vsPlainDijkstra\": %.2f, \"vsIgraph\": %.2f}\n", worst[PLAIN], worst[IGRAPH]);
	return worst[PLAIN] <= TARGET_VS_PLAIN && worst[IGRAPH] < TARGET_VS_IGRAPH ? 0 : 1;
}
