// SPDX-License-Identifier: GPL-2.0-or-later
/* Adds up the paths that the routers' Blue and Red next hops form. */
#include "tools/mrtplan/analysis/colours.h"

#include <string.h>

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/analysis/table.h"

#define BLOCK_BYTES ((size_t)24 << 20)
/* Neighbouring columns share cache lines, so one thread takes several. */
#define COLUMNS_PER_JOB 32
#define UNKNOWN UINT64_MAX

/* A router's first next hop, kept at hand: the next column mostly has the same route. */
struct step {
	uint32_t number; /* of the route, or UINT32_MAX */
	uint32_t next;	 /* or NO_NODE */
	length_t length;
};

struct column {
	const struct forwarding *forwarding;
	uint32_t to;
	enum mrt_color colour;
	length_t *lengths;  /* by source, or UNKNOWN */
	struct step *steps; /* by source */
	uint32_t *path;
};

static uint32_t block_size(uint32_t node_count)
{
	return (uint32_t)MIN(BLOCK_BYTES / (2 * sizeof(length_t) * node_count), node_count);
}

uint32_t colours_block_count(const struct network *network)
{
	uint32_t size = block_size(network->nodes->len);

	return (network->nodes->len + size - 1) / size;
}

void colours_init(struct colours *colours, const struct forwarding *forwarding)
{
	size_t cells = (size_t)block_size(forwarding->node_count) * forwarding->node_count;

	*colours = (struct colours){ .forwarding = forwarding };
	for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++)
		colours->lengths[colour] = table_new(cells * sizeof(length_t));
}

void colours_clear(struct colours *colours)
{
	g_free(colours->lengths[MRT_BLUE]);
	g_free(colours->lengths[MRT_RED]);
}

static uint32_t next_router(const struct column *column, uint32_t router)
{
	const struct forwarding *forwarding = column->forwarding;
	uint32_t number = forwarding_number(forwarding, router, column->to);
	struct step *step = &column->steps[router];

	if (step->number != number) {
		struct next_hops next =
			forwarding_route(forwarding, router, column->to)->colours[column->colour];
		const struct neighbour *first =
			next.count ? &forwarding->adjacencies->all[*next.hops].to : NULL;

		*step = first ? (struct step){ number, first->router, first->length }
			      : (struct step){ number, NO_NODE, 0 };
	}
	return step->next;
}

/* Walks until it meets a known length, and fills in the others on the way back. */
static length_t add_up_path(const struct column *column, uint32_t from)
{
	length_t *lengths = column->lengths, length;
	uint32_t depth = 0, node = from;

	for (; node != NO_NODE && lengths[node] == UNKNOWN; node = next_router(column, node)) {
		column->path[depth++] = node;
		lengths[node] = NO_PATH; /* so that a loop would end here, and count as no repair */
	}
	for (length = node == NO_NODE ? NO_PATH : lengths[node]; depth-- && length < NO_PATH;) {
		length += column->steps[column->path[depth]].length;
		lengths[column->path[depth]] = length;
	}
	return lengths[from];
}

static void add_up_column(const struct colours *colours, const struct column *column)
{
	memset(column->lengths, 0xff, column->forwarding->node_count * sizeof(length_t));
	column->lengths[column->to] = 0;
	for (uint32_t from = colours->first; from < colours->first + colours->count; from++)
		*colours_cell(colours, column->colour, from, column->to) =
			add_up_path(column, from);
}

static void add_up_columns(struct jobs *jobs, void *context)
{
	const struct colours *colours = context;
	uint32_t count = colours->forwarding->node_count;
	struct column column = {
		.forwarding = colours->forwarding,
		.lengths = g_new(length_t, count),
		.steps = g_new(struct step, count),
		.path = g_new(uint32_t, count),
	};

	for (uint32_t job; jobs_take(jobs, &job);) {
		uint32_t first = job / 2 * COLUMNS_PER_JOB;

		column.colour = job % 2 ? MRT_RED : MRT_BLUE;
		memset(column.steps, 0xff, count * sizeof(*column.steps));
		for (column.to = first; column.to < MIN(first + COLUMNS_PER_JOB, count);
		     column.to++)
			add_up_column(colours, &column);
	}
	g_free(column.lengths);
	g_free(column.steps);
	g_free(column.path);
}

bool colours_next_block(struct colours *colours)
{
	uint32_t count = colours->forwarding->node_count;

	colours->first += colours->count;
	colours->count = MIN(block_size(count), count - colours->first);
	if (colours->count)
		parallel_run(2 * ((count + COLUMNS_PER_JOB - 1) / COLUMNS_PER_JOB), add_up_columns,
			     colours);
	return colours->count;
}
