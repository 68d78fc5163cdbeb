// SPDX-License-Identifier: GPL-2.0-or-later
#include "distances.h"

void spf_begin(const struct spf *spf)
{
	memset(spf->distances, 0xff, spf->graph->nodes.count * sizeof(*spf->distances));
	heap_reset(spf->heap);
}

void spf_seed(const struct spf *spf, uint32_t node, uint64_t distance)
{
	if (distance < spf->distances[node]) {
		spf->distances[node] = distance;
		heap_push(spf->heap, distance, node);
	}
}

uint32_t spf_next(const struct spf *spf, uint32_t origin)
{
	while (spf->heap->entries.count) {
		struct heap_entry entry = heap_pop(spf->heap);

		if (entry.key == spf->distances[entry.item] &&
		    (entry.item == origin || !(spf->graph->traits[entry.item] & NO_TRANSIT)))
			return entry.item;
	}
	return NONE;
}

bool spf_run(const struct spf *spf, enum heading heading, uint32_t origin)
{
	const struct mrt_graph *graph = spf->graph;
	uint32_t node;

	while ((node = spf_next(spf, origin)) != NONE)
		for (uint32_t arc = graph->spans[node].first; arc < arcs_end(graph, node); arc++)
			spf_seed(spf, graph->arcs[arc].to,
				 spf->distances[node] + arc_metric(graph, arc, heading));
	return !spf->heap->failed;
}

static enum mrt_status distances_of(const struct mrt_graph *graph, enum heading heading,
				    uint32_t node, uint64_t *distances)
{
	struct heap heap = { 0 };
	struct spf spf = { graph, &heap, distances };
	bool complete;

	if (!graph->finished)
		return MRT_ERROR_STATE;
	if (node >= graph->nodes.count)
		return MRT_ERROR_ARGUMENT;
	spf_begin(&spf);
	spf_seed(&spf, node, 0);
	complete = spf_run(&spf, heading, node);
	free(heap.entries.items);
	return complete ? MRT_OK : MRT_ERROR_MEMORY;
}

enum mrt_status mrt_distances_from(const struct mrt_graph *graph, uint32_t node,
				   uint64_t *distances)
{
	return distances_of(graph, AWAY, node, distances);
}

enum mrt_status mrt_distances_to(const struct mrt_graph *graph, uint32_t node, uint64_t *distances)
{
	return distances_of(graph, TOWARDS, node, distances);
}

struct spf table_begin(struct mrt_workspace *workspace)
{
	struct spf spf = { workspace->graph, &workspace->heap,
			   calloc(workspace->node_count, sizeof(uint64_t)) };

	if (spf.distances)
		spf_begin(&spf);
	workspace->counters[MRT_COUNT_SPF_RUNS]++;
	return spf;
}

const uint64_t *table_end(struct mrt_workspace *workspace, struct tables *tables, uint64_t key,
			  const struct spf *spf, bool complete)
{
	if (!complete || workspace->hops.failed || !RESERVE(tables->list, tables->list.count + 1) ||
	    !index_add(&tables->by_key, key, tables->list.count)) {
		free(spf->distances);
		note_no_memory(workspace);
		return NULL;
	}
	tables->list.items[tables->list.count++] = spf->distances;
	return spf->distances;
}

void tables_trim(struct mrt_workspace *workspace)
{
	/* However large the graph, the tables of a few failures stay. */
	const size_t always_kept = 32;
	size_t count = workspace->island_tables.list.count + workspace->source_tables.list.count;

	if (count > always_kept &&
	    count > TABLE_BUDGET / sizeof(uint64_t) / workspace->node_count) {
		tables_forget(&workspace->island_tables);
		tables_forget(&workspace->source_tables);
	}
}

const uint64_t *shared_distances(struct mrt_workspace *workspace, enum heading heading,
				 uint32_t node)
{
	uint64_t key = table_key(DISTANCES, node, heading);
	const uint64_t *known = tables_find(&workspace->island_tables, key);
	struct spf spf;

	if (known)
		return known;
	spf = table_begin(workspace);
	if (spf.distances)
		spf_seed(&spf, node, 0);
	return table_end(workspace, &workspace->island_tables, key, &spf,
			 spf.distances && spf_run(&spf, heading, node));
}
