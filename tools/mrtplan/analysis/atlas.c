// SPDX-License-Identifier: GPL-2.0-or-later
/* The shortest path between every two nodes. */
#include "tools/mrtplan/analysis/atlas.h"

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/analysis/table.h"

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
	size_t count = network->nodes->len;
	struct atlas *atlas;

	if (!network_fits_tables(network, error))
		return NULL;
	atlas = g_new(struct atlas, 1);
	atlas->network = network;
	atlas->lengths = table_new(count * count * sizeof(length_t));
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
