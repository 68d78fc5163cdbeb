// SPDX-License-Identifier: GPL-2.0-or-later
/* The routers one hop away from a router. */
#include "tools/mrtplan/analysis/neighbours.h"

static gint compare_neighbours(gconstpointer left, gconstpointer right)
{
	const struct neighbour *first = left, *second = right;

	if (first->router != second->router)
		return first->router < second->router ? -1 : 1;
	return (first->length > second->length) - (first->length < second->length);
}

void neighbours_list(GArray *neighbours, const struct network *network, const struct arcs *arcs,
		     uint32_t source)
{
	g_array_set_size(neighbours, 0);
	for_each_arc (arc, arcs, source) {
		struct neighbour next = { arc->to, arc->link, NO_NODE, NO_LINK, arc->length };

		if (!network_node(network, arc->to)->is_lan) {
			g_array_append_val(neighbours, next);
			continue;
		}
		for_each_arc (onward, arcs, arc->to) {
			next = (struct neighbour){ onward->to, arc->link, arc->to, onward->link,
						   arc->length + onward->length };
			if (onward->to != source)
				g_array_append_val(neighbours, next);
		}
	}
	g_array_sort(neighbours, compare_neighbours);
}
