// SPDX-License-Identifier: GPL-2.0-or-later
/* Joins the two directions of each link, for formats that list them apart. */
#include "tools/mrtplan/read/reader.h"

static uint64_t pair_of(const struct link *link)
{
	return (uint64_t)MIN(link->ends[0], link->ends[1]) << 32 |
	       MAX(link->ends[0], link->ends[1]);
}

static gint compare_numbers(gconstpointer left, gconstpointer right)
{
	const struct link *first = left, *second = right;

	return (first->number > second->number) - (first->number < second->number);
}

static gint compare_directions(gconstpointer left, gconstpointer right)
{
	const struct link *first = left, *second = right;

	if (pair_of(first) != pair_of(second))
		return pair_of(first) < pair_of(second) ? -1 : 1;
	if (first->ends[0] != second->ends[0])
		return first->ends[0] < second->ends[0] ? -1 : 1;
	return compare_numbers(left, right);
}

/* Pairs the arcs between two nodes in the order of the file. Returns how many had no partner. */
static uint32_t pair_group(const struct link *arcs, uint32_t count, GArray *links)
{
	uint32_t forward = 0, backward;

	while (forward < count && arcs[forward].ends[0] == arcs[0].ends[0])
		forward++;
	backward = count - forward;
	for (uint32_t index = 0; index < MAX(forward, backward); index++) {
		struct link link = arcs[index < forward ? index : forward + index];

		if (index < MIN(forward, backward)) {
			link.metrics[1] = arcs[forward + index].metrics[0];
			link.number = MIN(link.number, arcs[forward + index].number);
		}
		g_array_append_val(links, link);
	}
	return MAX(forward, backward) - MIN(forward, backward);
}

void pair_directions(struct network *network)
{
	GArray *links = g_array_new(FALSE, FALSE, sizeof(struct link));
	uint32_t count = network->links->len, unpaired = 0;

	g_array_sort(network->links, compare_directions);
	for (uint32_t first = 0, end = 0; first < count; first = end) {
		while (end < count &&
		       pair_of(network_link(network, end)) == pair_of(network_link(network, first)))
			end++;
		unpaired += pair_group(network_link(network, first), end - first, links);
	}
	g_array_unref(network->links);
	network->links = links;
	g_array_sort(links, compare_numbers);
	for (uint32_t index = 0; index < links->len; index++)
		network_link(network, index)->number = index;
	if (unpaired)
		network_note(network,
			     "Links listed in one direction only: %u. They count as two-way.",
			     unpaired);
}
