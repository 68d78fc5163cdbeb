// SPDX-License-Identifier: GPL-2.0-or-later
/* The benchmark of libmrt (doc/bench-compute.md). */
#ifndef BENCH_COMPUTE_BENCH_H
#define BENCH_COMPUTE_BENCH_H

#include <glib.h>
#include <mrt.h>

struct topology {
	char *name;
	uint32_t routers;
	GArray *links; /* of struct mrt_link */
};

enum shape {
	SPARSE,
	DENSE,
	GRID,
};

struct topology *topology_generate(enum shape shape, uint32_t routers);
/* Reads FOLDER/NAME.csv, whose ids are indexes. NULL if there is no such file. */
struct topology *topology_read(const char *folder, const char *name);
void topology_free(struct topology *topology);

/* Routers whose index is a multiple of `outsider_step` do not run MRT; 0 means that all do. */
struct mrt_graph *topology_build(const struct topology *topology, uint32_t outsider_step);

static inline const struct mrt_link *topology_link(const struct topology *topology, uint32_t index)
{
	return (const struct mrt_link *)(void *)topology->links->data + index;
}

/* Something to time. `run` returns the sum of the distances from the source, as a cross-check. */
struct contender {
	void *(*prepare)(const struct topology *topology);
	uint64_t (*run)(void *state, uint32_t source);
	void (*release)(void *state);
};

extern const struct contender libmrt_contender, plain_contender, igraph_contender;

/* Prints the cost of many prefixes, given the seconds that one plain Dijkstra takes. */
void bench_prefixes(const struct topology *topology, double dijkstra);

double cpu_seconds(void);

static inline void must(enum mrt_status status)
{
	if (status != MRT_OK)
		g_error("libmrt: %s", mrt_status_text(status));
}

#endif
