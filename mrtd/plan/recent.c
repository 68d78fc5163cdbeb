// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "mrtd/plan/recent.h"
#include "mrtd/topology/array.h"

/* In a run of failures the oldest and the latest bound the others' distances, so those stay. */
void recent_add(struct recent_graphs *recent, struct snapshot *snapshot, int64_t now)
{
	if (recent->count == MAX_RECENT_GRAPHS)
		recent_remove(recent, 1);
	recent->graphs[recent->count++] =
		(struct recent_graph){ snapshot_retain(snapshot), .since = now };
}

void recent_remove(struct recent_graphs *recent, size_t index)
{
	struct recent_graph *old = &recent->graphs[index];

	for (uint32_t i = 0; old->distances && i < old->snapshot->topology->node_count; i++)
		free(old->distances[i]);
	free(old->distances);
	mrt_graph_free(old->graph);
	snapshot_release(old->snapshot);
	memmove(old, old + 1, (--recent->count - index) * sizeof(*old));
}

const uint64_t *recent_distances_from(struct recent_graph *recent, uint32_t node)
{
	const struct topology *topology = recent->snapshot->topology;
	uint64_t *distances;

	if (!recent->graph)
		recent->graph = island_build_graph(topology, recent->snapshot->membership);
	if (!recent->distances)
		recent->distances = items_allocate(topology->node_count, sizeof(distances));
	if (!recent->graph || !recent->distances)
		return NULL;
	if (recent->distances[node])
		return recent->distances[node];
	distances = items_allocate(topology->node_count, sizeof(*distances));
	if (distances && mrt_distances_from(recent->graph, node, distances) == MRT_OK)
		return recent->distances[node] = distances;
	free(distances);
	return NULL;
}
