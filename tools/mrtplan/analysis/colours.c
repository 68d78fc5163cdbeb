// SPDX-License-Identifier: GPL-2.0-or-later
/* Collects every router's Blue and Red next hops, then adds up the paths that they form. */
#include "tools/mrtplan/analysis/colours.h"

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/graph.h"

/* Until its path is added up, a cell holds this mark, the next router and the metric to it. */
#define FIRST_HOP (UINT64_C(1) << 63)
#define ROUTER_SHIFT 32
/* Neighbouring columns share cache lines, so one thread takes several. */
#define COLUMNS_PER_JOB 32

struct step {
	length_t *cell;
	uint32_t metric;
};

bool colours_init(struct colours *colours, const struct network *network, GError **error)
{
	*colours = (struct colours){ .network = network };
	return (colours->lengths[MRT_BLUE] = atlas_new_table(network, error)) &&
	       (colours->lengths[MRT_RED] = atlas_new_table(network, error));
}

void colours_clear(struct colours *colours)
{
	g_free(colours->lengths[MRT_BLUE]);
	g_free(colours->lengths[MRT_RED]);
}

static length_t first_hop(const struct network *network, uint32_t source, struct mrt_next_hops next)
{
	if (!next.count)
		return NO_PATH;
	return FIRST_HOP | (uint64_t)next.hops->router << ROUTER_SHIFT |
	       link_metric_from(network_link(network, next.hops->link), source);
}

static void collect_first_hops(struct jobs *jobs, void *context)
{
	const struct colours *colours = context;
	const struct network *network = colours->network;
	struct mrt_workspace *workspace = workspace_new();

	for (uint32_t source; jobs_take(jobs, &source);) {
		bool is_member =
			workspace_visit(workspace, colours->graph, source, colours->construction);

		for (uint32_t to = 0; to < network->nodes->len; to++) {
			bool wanted = is_member && !network_node(network, to)->is_lan;

			for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++)
				*colours_cell(colours, colour, source, to) =
					wanted ? first_hop(
							 network, source,
							 mrt_color_next_hops(workspace, to, colour))
					       : NO_PATH;
		}
		*colours_cell(colours, MRT_BLUE, source, source) = 0;
		*colours_cell(colours, MRT_RED, source, source) = 0;
	}
	mrt_workspace_free(workspace);
}

/* Walks until it meets a known length, and fills in the cells on the way back. */
static void add_up_path(const struct colours *colours, enum mrt_color colour, uint32_t from,
			uint32_t to, struct step *steps)
{
	length_t *cell = colours_cell(colours, colour, from, to), length;
	uint32_t depth = 0;

	while (*cell & FIRST_HOP) {
		uint32_t next = (*cell & ~FIRST_HOP) >> ROUTER_SHIFT;

		steps[depth++] = (struct step){ cell, (uint32_t)*cell };
		*cell = NO_PATH; /* so that a loop would end here, and count as no repair */
		cell = colours_cell(colours, colour, next, to);
	}
	for (length = *cell; depth-- && length < NO_PATH;) {
		length += length_of_hop(steps[depth].metric);
		*steps[depth].cell = length;
	}
}

static void add_up_paths(struct jobs *jobs, void *context)
{
	const struct colours *colours = context;
	uint32_t count = colours->network->nodes->len;
	g_autofree struct step *steps = g_new(struct step, count);

	for (uint32_t job; jobs_take(jobs, &job);) {
		uint32_t first = job / 2 * COLUMNS_PER_JOB,
			 end = MIN(first + COLUMNS_PER_JOB, count);

		for (uint32_t from = 0; from < count; from++)
			for (uint32_t to = first; to < end; to++)
				add_up_path(colours, job % 2 ? MRT_RED : MRT_BLUE, from, to, steps);
	}
}

void colours_measure(struct colours *colours, const struct mrt_graph *graph,
		     enum mrt_construction construction)
{
	uint32_t count = colours->network->nodes->len;

	colours->graph = graph;
	colours->construction = construction;
	parallel_run(count, collect_first_hops, colours);
	parallel_run(2 * ((count + COLUMNS_PER_JOB - 1) / COLUMNS_PER_JOB), add_up_paths, colours);
}
