// SPDX-License-Identifier: GPL-2.0-or-later
/* The lengths of the Blue and Red paths. To spare memory, from one block of sources at a time. */
#ifndef MRTPLAN_ANALYSIS_COLOURS_H
#define MRTPLAN_ANALYSIS_COLOURS_H

#include "tools/mrtplan/analysis/forwarding.h"

struct colours {
	const struct forwarding *forwarding;
	uint32_t first, count; /* the sources of the block */
	length_t *lengths[2];  /* by enum mrt_color; a row for each of those */
};

uint32_t colours_block_count(const struct network *network);

void colours_init(struct colours *colours, const struct forwarding *forwarding);
void colours_clear(struct colours *colours);

/*
 * Measures the next block with one call of parallel_run(), or returns false after the last.
 * Follows the first of equal-cost next hops.
 */
bool colours_next_block(struct colours *colours);

static inline length_t *colours_cell(const struct colours *colours, enum mrt_color colour,
				     uint32_t from, uint32_t to)
{
	return colours->lengths[colour] +
	       (size_t)(from - colours->first) * colours->forwarding->node_count + to;
}

#endif
