// SPDX-License-Identifier: GPL-2.0-or-later
/* The length of the Blue and the Red path between every two routers of an island. */
#ifndef MRTPLAN_ANALYSIS_COLOURS_H
#define MRTPLAN_ANALYSIS_COLOURS_H

#include <mrt.h>

#include "tools/mrtplan/analysis/atlas.h"

struct colours {
	const struct network *network;
	const struct mrt_graph *graph;
	enum mrt_construction construction;
	length_t *lengths[2]; /* by enum mrt_color; a row for each source */
};

/* How many times colours_measure() calls parallel_run(). */
#define COLOURS_RUNS 2

/* Call colours_clear() whatever the result. */
bool colours_init(struct colours *colours, const struct network *network, GError **error);
void colours_clear(struct colours *colours);

/* Follows the first of equal-cost next hops. The graph must outlive the use of the result. */
void colours_measure(struct colours *colours, const struct mrt_graph *graph,
		     enum mrt_construction construction);

static inline length_t *colours_cell(const struct colours *colours, enum mrt_color colour,
				     uint32_t from, uint32_t to)
{
	return colours->lengths[colour] + (size_t)from * colours->network->nodes->len + to;
}

#endif
