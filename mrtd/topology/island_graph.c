// SPDX-License-Identifier: GPL-2.0-or-later
/* Hands a topology to libmrt. */
#include "mrtd/topology/island.h"

#include <mrt.h>

static bool add_node(struct mrt_graph *graph, const struct topology_node *from,
		     enum membership membership)
{
	struct mrt_node node = {
		.key = { from->key.id, from->key.pseudonode, from->key.designated_router },
		.root_priority = MRT_DEFAULT_ROOT_PRIORITY,
	};

	if (from->advert && membership == MEMBERSHIP_OK) {
		node.flags |= MRT_NODE_SUPPORTS_PROFILE;
		node.root_priority = from->advert->root_priority;
	}
	if (from->drained)
		node.flags |= MRT_NODE_IGP_EXCLUDED;
	if (from->no_transit)
		node.flags |= MRT_NODE_NO_TRANSIT;
	return mrt_graph_add_node(graph, &node, NULL) == MRT_OK;
}

static bool add_link(struct mrt_graph *graph, const struct topology_link *from, uint32_t index)
{
	struct mrt_link link = {
		.from = from->node[0],
		.to = from->node[1],
		.metric = from->metric[0],
		.reverse_metric = from->metric[1],
		.tie_key = index, /* links are in the same order on every router */
	};

	if (from->ineligible)
		link.flags |= MRT_LINK_INELIGIBLE;
	if (from->drained)
		link.flags |= MRT_LINK_IGP_EXCLUDED;
	return mrt_graph_add_link(graph, &link, NULL) == MRT_OK;
}

struct mrt_graph *island_build_graph(const struct topology *topology,
				     const enum membership *membership)
{
	struct mrt_graph *graph = mrt_graph_new();
	bool sound = graph != NULL;

	for (uint32_t i = 0; sound && i < topology->node_count; i++)
		sound = add_node(graph, &topology->nodes[i], membership[i]);
	for (uint32_t i = 0; sound && i < topology->link_count; i++)
		sound = add_link(graph, &topology->links[i], i);
	if (sound && mrt_graph_finish(graph) == MRT_OK)
		return graph;
	mrt_graph_free(graph);
	return NULL;
}
