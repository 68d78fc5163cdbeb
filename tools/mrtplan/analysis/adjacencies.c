// SPDX-License-Identifier: GPL-2.0-or-later
/* Numbers the hops between routers. */
#include "tools/mrtplan/analysis/adjacencies.h"

static void list_outward(struct adjacencies *adjacencies, const struct arcs *arcs)
{
	const struct network *network = adjacencies->network;
	g_autoptr(GArray) neighbours = g_array_new(FALSE, FALSE, sizeof(struct neighbour));
	GArray *all = g_array_sized_new(FALSE, FALSE, sizeof(struct adjacency), 1);

	adjacencies->first = g_new0(uint32_t, arcs->node_count + 1);
	for (uint32_t node = 0; node < arcs->node_count; node++) {
		if (!network_node(network, node)->is_lan) {
			neighbours_list(neighbours, network, arcs, node);
			for (unsigned int at = 0; at < neighbours->len; at++) {
				struct adjacency hop = { node, *neighbour_at(neighbours, at) };

				g_array_append_val(all, hop);
			}
		}
		adjacencies->first[node + 1] = all->len;
	}
	adjacencies->count = all->len;
	adjacencies->all = (void *)g_array_free(all, FALSE);
}

static void list_inward(struct adjacencies *adjacencies, const struct arcs *arcs)
{
	struct arcs *inward = &adjacencies->inward;

	*inward = (struct arcs){
		.node_count = arcs->node_count,
		.first = g_new0(uint32_t, arcs->node_count + 1),
		.all = g_new(struct arc, adjacencies->count + 1),
		.overloaded = g_memdup2(arcs->overloaded, arcs->node_count * sizeof(bool)),
	};
	for (uint32_t hop = 0; hop < adjacencies->count; hop++)
		inward->first[adjacencies->all[hop].to.router]++;
	for (uint32_t node = 0; node < arcs->node_count; node++)
		inward->first[node + 1] += inward->first[node];
	for (uint32_t hop = adjacencies->count; hop--;) {
		const struct adjacency *each = &adjacencies->all[hop];

		inward->all[--inward->first[each->to.router]] =
			(struct arc){ each->from, hop, .length = each->to.length };
	}
}

struct adjacencies *adjacencies_new(const struct network *network)
{
	struct adjacencies *adjacencies = g_new0(struct adjacencies, 1);
	struct arcs arcs;

	adjacencies->network = network;
	arcs_init(&arcs, network);
	list_outward(adjacencies, &arcs);
	list_inward(adjacencies, &arcs);
	arcs_clear(&arcs);
	return adjacencies;
}

void adjacencies_free(struct adjacencies *adjacencies)
{
	arcs_clear(&adjacencies->inward);
	g_free(adjacencies->first);
	g_free(adjacencies->all);
	g_free(adjacencies);
}

uint32_t adjacencies_find(const struct adjacencies *adjacencies, uint32_t from, uint32_t link,
			  uint32_t router)
{
	const struct adjacency *all = adjacencies->all;
	uint32_t low = adjacencies->first[from], end = adjacencies->first[from + 1];

	for (uint32_t high = end; low < high;) {
		uint32_t middle = low + (high - low) / 2;

		if (all[middle].to.router < router)
			low = middle + 1;
		else
			high = middle;
	}
	for (; low < end && all[low].to.router == router; low++)
		if (all[low].to.link == link)
			return low;
	return NO_HOP;
}
