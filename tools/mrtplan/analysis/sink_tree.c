// SPDX-License-Identifier: GPL-2.0-or-later
/* Searches backwards from a destination. */
#include "tools/mrtplan/analysis/sink_tree.h"

void sink_tree_init(struct sink_tree *tree, const struct adjacencies *adjacencies)
{
	*tree = (struct sink_tree){
		.adjacencies = adjacencies,
		.lengths = g_new(length_t, adjacencies->inward.node_count),
		.next = g_new(struct next_hops, adjacencies->inward.node_count),
		.hops = g_new(uint32_t, adjacencies->count + 1),
	};
	search_init(&tree->search, &adjacencies->inward);
}

void sink_tree_clear(struct sink_tree *tree)
{
	search_clear(&tree->search);
	g_free(tree->lengths);
	g_free(tree->next);
	g_free(tree->hops);
}

void sink_tree_grow(struct sink_tree *tree, uint32_t destination)
{
	const struct adjacencies *adjacencies = tree->adjacencies;
	const length_t *lengths = tree->lengths;
	uint32_t *free_room = tree->hops;

	tree->destination = destination;
	search_from(&tree->search, destination, tree->lengths);
	for (uint32_t node = 0; node < adjacencies->inward.node_count; node++) {
		uint32_t count = 0;

		for (uint32_t hop = adjacencies->first[node]; hop < adjacencies->first[node + 1];
		     hop++) {
			const struct neighbour *next = &adjacencies->all[hop].to;

			free_room[count] = hop;
			count += sink_tree_admits(tree, next, lengths[node], lengths[next->router]);
		}
		tree->next[node] = (struct next_hops){ free_room, count };
		free_room += count;
	}
}
