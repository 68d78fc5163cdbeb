// SPDX-License-Identifier: GPL-2.0-or-later
/* Collects nodes and links, and checks each as it comes. */
#include "graph.h"

#define LARGEST_COUNT (UINT32_C(1) << INDEX_BITS)

#define NODE_FLAGS (MRT_NODE_SUPPORTS_PROFILE | MRT_NODE_IGP_EXCLUDED | MRT_NODE_NO_TRANSIT)
#define LINK_FLAGS (MRT_LINK_INELIGIBLE | MRT_LINK_IGP_EXCLUDED)

struct mrt_graph *mrt_graph_new(void)
{
	return calloc(1, sizeof(struct mrt_graph));
}

void mrt_graph_free(struct mrt_graph *graph)
{
	if (!graph)
		return;
	graph_free_order(graph);
	free(graph->nodes.items);
	free(graph->links.items);
	free(graph);
}

enum mrt_status mrt_graph_add_node(struct mrt_graph *graph, const struct mrt_node *node,
				   uint32_t *index)
{
	struct mrt_node copy = *node; /* it may lie in the array that is about to move */

	if (graph->finished)
		return MRT_ERROR_STATE;
	if (copy.flags & ~(uint32_t)NODE_FLAGS)
		return MRT_ERROR_ARGUMENT;
	if (graph->nodes.count == LARGEST_COUNT)
		return MRT_ERROR_TOO_LARGE;
	if (!APPEND(graph->nodes, copy))
		return MRT_ERROR_MEMORY;
	if (index)
		*index = graph->nodes.count - 1;
	return MRT_OK;
}

enum mrt_status mrt_graph_add_link(struct mrt_graph *graph, const struct mrt_link *link,
				   uint32_t *index)
{
	const struct mrt_node *from = mrt_graph_node(graph, link->from);
	const struct mrt_node *to = mrt_graph_node(graph, link->to);
	struct mrt_link copy = *link;

	if (graph->finished)
		return MRT_ERROR_STATE;
	if (!from || !to || copy.flags & ~(uint32_t)LINK_FLAGS)
		return MRT_ERROR_ARGUMENT;
	if (from == to || (from->key.pseudonode && to->key.pseudonode))
		return MRT_ERROR_BAD_LINK;
	if (graph->links.count == LARGEST_COUNT)
		return MRT_ERROR_TOO_LARGE;
	if (!APPEND(graph->links, copy))
		return MRT_ERROR_MEMORY;
	if (index)
		*index = graph->links.count - 1;
	return MRT_OK;
}

uint32_t mrt_graph_node_count(const struct mrt_graph *graph)
{
	return graph->nodes.count;
}

uint32_t mrt_graph_link_count(const struct mrt_graph *graph)
{
	return graph->links.count;
}

const struct mrt_node *mrt_graph_node(const struct mrt_graph *graph, uint32_t node)
{
	return node < graph->nodes.count ? &graph->nodes.items[node] : NULL;
}

const struct mrt_link *mrt_graph_link(const struct mrt_graph *graph, uint32_t link)
{
	return link < graph->links.count ? &graph->links.items[link] : NULL;
}

uint32_t mrt_graph_find(const struct mrt_graph *graph, const struct mrt_node_key *key)
{
	uint32_t low = 0, high = graph->finished ? graph->nodes.count : 0;

	while (low < high) {
		uint32_t middle = low + (high - low) / 2;
		uint32_t node = graph->by_key[middle];
		int order = mrt_key_compare(key, &graph->nodes.items[node].key);

		if (!order)
			return node;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return NONE;
}
