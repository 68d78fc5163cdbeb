// SPDX-License-Identifier: GPL-2.0-or-later
/* Dijkstra's algorithm on flat arrays. */
#include "tools/mrtplan/analysis/search.h"

struct search_entry {
	length_t length;
	uint32_t node;
};

/* Crossing a LAN is one hop, counted on the way in. */
static length_t length_leaving(const struct network *network, const struct link *link, int side)
{
	return length_of_hop(link->metrics[side]) - network_node(network, link->ends[side])->is_lan;
}

void arcs_init(struct arcs *arcs, const struct network *network)
{
	uint32_t count = network->nodes->len;

	arcs->node_count = count;
	arcs->first = g_new0(uint32_t, count + 1);
	arcs->all = g_new(struct arc, 2 * (size_t)network->links->len + 1);
	arcs->overloaded = g_new(bool, count);
	for (uint32_t index = 0; index < network->links->len; index++)
		for (int side = 0; side < 2; side++)
			arcs->first[network_link(network, index)->ends[side]]++;
	for (uint32_t node = 0; node < count; node++) {
		arcs->first[node + 1] += arcs->first[node];
		arcs->overloaded[node] = network_node(network, node)->overloaded;
	}
	for (uint32_t index = network->links->len; index--;) {
		const struct link *link = network_link(network, index);

		for (int side = 0; side < 2; side++)
			arcs->all[--arcs->first[link->ends[side]]] = (struct arc){
				.to = link->ends[!side],
				.link = index,
				.length = length_leaving(network, link, side),
				.reverse_length = length_leaving(network, link, !side),
			};
	}
}

void arcs_clear(struct arcs *arcs)
{
	g_free(arcs->first);
	g_free(arcs->all);
	g_free(arcs->overloaded);
}

void search_init(struct search *search, const struct arcs *arcs)
{
	/* A node is queued once at the start, and at most once more by each arc. */
	size_t room = (size_t)arcs->node_count + arcs->first[arcs->node_count] + 1;

	*search = (struct search){
		.arcs = arcs,
		.heap = g_new(struct search_entry, room),
		.order = g_new(uint32_t, arcs->node_count),
	};
}

void search_clear(struct search *search)
{
	g_free(search->heap);
	g_free(search->order);
}

void search_queue(struct search *search, uint32_t node, length_t length)
{
	struct search_entry *heap = search->heap;
	uint32_t at = search->heap_size++;

	for (; at && heap[(at - 1) / 2].length > length; at = (at - 1) / 2)
		heap[at] = heap[(at - 1) / 2];
	heap[at] = (struct search_entry){ length, node };
}

static struct search_entry take_nearest(struct search *search)
{
	struct search_entry *heap = search->heap;
	uint32_t size = --search->heap_size, at = 0;
	struct search_entry nearest = heap[0], last = heap[size];

	/* heap[size] still holds `last`, so a missing right child needs no test. */
	for (uint32_t child = 1; child < size; child = 2 * at + 1) {
		child += heap[child + 1].length < heap[child].length;
		if (heap[child].length >= last.length)
			break;
		heap[at] = heap[child];
		at = child;
	}
	heap[at] = last;
	return nearest;
}

void search_run(struct search *search, uint32_t source, length_t *lengths)
{
	const struct arcs *arcs = search->arcs;

	search->reached = 0;
	for (uint32_t at = 0; at < search->heap_size; at++)
		lengths[search->heap[at].node] = search->heap[at].length;
	while (search->heap_size) {
		struct search_entry nearest = take_nearest(search);

		if (nearest.length > lengths[nearest.node])
			continue;
		search->order[search->reached++] = nearest.node;
		if (arcs->overloaded[nearest.node] && nearest.node != source)
			continue;
		for_each_arc (arc, arcs, nearest.node) {
			length_t length = nearest.length + arc->length;

			if (length < lengths[arc->to] &&
			    !(search->closed && search->closed[arc->link])) {
				lengths[arc->to] = length;
				search_queue(search, arc->to, length);
			}
		}
	}
}

void search_from(struct search *search, uint32_t source, length_t *lengths)
{
	for (uint32_t node = 0; node < search->arcs->node_count; node++)
		lengths[node] = NO_PATH;
	search_queue(search, source, 0);
	search_run(search, source, lengths);
}
