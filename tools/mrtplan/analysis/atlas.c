// SPDX-License-Identifier: GPL-2.0-or-later
/* The shortest path between every two nodes. */
#include "tools/mrtplan/analysis/atlas.h"

#include <sys/mman.h>

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/error.h"

#define HUGE_PAGE ((size_t)2 << 20)

length_t *atlas_new_table(const struct network *network, GError **error)
{
	size_t count = network->nodes->len, size = count * count * sizeof(length_t);
	void *table;

	if (count > MOST_EVALUATED_NODES) {
		fail_at(error, network->path, 0, "%zu nodes are more than the limit of %d", count,
			MOST_EVALUATED_NODES);
		return NULL;
	}
	if (posix_memalign(&table, HUGE_PAGE, size)) {
		fail(error, "not enough memory to evaluate %zu nodes", count);
		return NULL;
	}
	/* Only a hint. Page faults would otherwise take much of the time, on one core at a time. */
	(void)madvise(table, size, MADV_HUGEPAGE);
	return table;
}

static void fill_rows(struct jobs *jobs, void *context)
{
	struct atlas *atlas = context;
	struct search search;

	search_init(&search, &atlas->arcs);
	for (uint32_t source; jobs_take(jobs, &source);)
		search_from(&search, source,
			    atlas->lengths + (size_t)source * atlas->arcs.node_count);
	search_clear(&search);
}

static void sum_remoteness(struct atlas *atlas)
{
	const struct network *network = atlas->network;
	uint32_t count = network->nodes->len;

	for (uint32_t from = 0; from < count; from++) {
		const length_t *row = atlas_row(atlas, from);
		uint64_t outward = 0;

		if (network_node(network, from)->is_lan)
			continue;
		for (uint32_t to = 0; to < count; to++) {
			if (row[to] < NO_PATH && !network_node(network, to)->is_lan) {
				outward += length_cost(row[to]);
				atlas->remoteness[to] += (double)length_cost(row[to]);
			}
		}
		atlas->remoteness[from] += (double)outward;
	}
}

struct atlas *atlas_new(const struct network *network, GError **error)
{
	length_t *lengths = atlas_new_table(network, error);
	struct atlas *atlas;

	if (!lengths)
		return NULL;
	atlas = g_new(struct atlas, 1);
	atlas->network = network;
	atlas->lengths = lengths;
	atlas->remoteness = g_new0(double, network->nodes->len);
	arcs_init(&atlas->arcs, network);
	progress_begin(1, "Shortest paths");
	parallel_run(network->nodes->len, fill_rows, atlas);
	progress_end();
	sum_remoteness(atlas);
	return atlas;
}

void atlas_free(struct atlas *atlas)
{
	if (!atlas)
		return;
	arcs_clear(&atlas->arcs);
	g_free(atlas->lengths);
	g_free(atlas->remoteness);
	g_free(atlas);
}

bool atlas_is_more_central(const struct atlas *atlas, uint32_t router, uint32_t other)
{
	if (atlas->remoteness[router] != atlas->remoteness[other])
		return atlas->remoteness[router] < atlas->remoteness[other];
	return network_node(atlas->network, router)->id > network_node(atlas->network, other)->id;
}
