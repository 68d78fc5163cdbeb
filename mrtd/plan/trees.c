// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "mrtd/plan/trees.h"

enum mrt_status trees_compute(struct snapshot *snapshot, struct trees **result)
{
	enum mrt_status status = MRT_ERROR_MEMORY;
	struct trees *trees;

	*result = NULL;
	if (!snapshot_member_advert(snapshot, snapshot->self))
		return MRT_ERROR_NOT_MEMBER;
	trees = calloc(1, sizeof(*trees));
	if (!trees)
		return MRT_ERROR_MEMORY;

	trees->snapshot = snapshot_retain(snapshot);
	trees->graph = island_build_graph(snapshot->topology, snapshot->membership);
	trees->workspace = mrt_workspace_new();
	if (trees->graph && trees->workspace)
		status = mrt_compute(trees->workspace, trees->graph, snapshot->self, MRT_NO_INDEX,
				     MRT_LOWPOINT);
	if (status == MRT_OK)
		*result = trees;
	else
		trees_free(trees);
	return status;
}

void trees_free(struct trees *trees)
{
	if (!trees)
		return;
	mrt_workspace_free(trees->workspace);
	mrt_graph_free(trees->graph);
	snapshot_release(trees->snapshot);
	free(trees);
}

const struct advert *trees_island_advert(const struct trees *trees, uint32_t node)
{
	if (!mrt_in_island(trees->workspace, node))
		return NULL;
	return snapshot_member_advert(trees->snapshot, node);
}

uint32_t trees_segment_of(const struct trees *trees, uint32_t link)
{
	const struct topology *topology = trees->snapshot->topology;
	const uint32_t *ends = topology->links[link].node;
	uint32_t far_end = ends[ends[0] == trees->snapshot->self];

	return topology->nodes[far_end].key.pseudonode ? far_end : TOPOLOGY_NONE;
}
