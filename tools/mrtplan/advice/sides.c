// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the pieces that the loss of each node would leave. Overloaded routers join nothing. */
#include "tools/mrtplan/advice/sides.h"

#include <string.h>

#include "tools/mrtplan/analysis/neighbours.h"

static uint32_t *slot(const struct sides *sides, uint32_t link, uint32_t end)
{
	return &sides->of_end[2 * link + (network_link(sides->network, link)->ends[1] == end)];
}

struct side *sides_along(const struct sides *sides, uint32_t link, uint32_t end)
{
	return &sides->all[*slot(sides, link, end)];
}

/* Gives a label to all that `start` reaches around a node, and counts the routers among them. */
static uint32_t flood(const struct sides *sides, uint32_t start, uint32_t lost, uint32_t *labels,
		      uint32_t *queue)
{
	uint32_t routers = 0, queued = 1;

	queue[0] = start;
	for (uint32_t done = 0; done < queued; done++) {
		if (sides->arcs.overloaded[queue[done]])
			continue;
		routers += !network_node(sides->network, queue[done])->is_lan;
		for_each_arc (arc, &sides->arcs, queue[done]) {
			if (arc->to != lost && !labels[arc->to]) {
				labels[arc->to] = labels[start];
				queue[queued++] = arc->to;
			}
		}
	}
	return routers;
}

static void find_pieces(struct sides *sides)
{
	uint32_t count = sides->arcs.node_count, found = 0;
	g_autofree uint32_t *labels = g_new(uint32_t, count);
	g_autofree uint32_t *queue = g_new(uint32_t, count);

	for (uint32_t node = 0; node < count; node++) {
		memset(labels, 0, count * sizeof(*labels));
		for_each_arc (arc, &sides->arcs, node) {
			if (!labels[arc->to]) {
				labels[arc->to] = ++found;
				sides->all[found].routers =
					flood(sides, arc->to, node, labels, queue);
			}
			*slot(sides, arc->link, node) = labels[arc->to];
			sides_along(sides, arc->link, node)->links++;
		}
	}
}

static void count_source(struct sides *sides, const struct atlas *atlas, uint32_t source)
{
	g_autoptr(GArray) neighbours = g_array_new(FALSE, FALSE, sizeof(struct neighbour));

	neighbours_list(neighbours, sides->network, &sides->arcs, source);
	for (unsigned int at = 0; at < neighbours->len; at++) {
		const struct neighbour *next = neighbour_at(neighbours, at);
		bool is_parallel = at && next->router == next[-1].router;
		uint32_t last_link = next->lan == NO_NODE ? next->link : next->onward_link;

		if (!is_parallel &&
		    length_cost(next->length) == atlas_cost(atlas, source, next->router))
			sides_along(sides, last_link, next->router)->sources++;
	}
	for_each_arc (arc, &sides->arcs, source)
		if (network_node(sides->network, arc->to)->is_lan &&
		    length_cost(arc->length) == atlas_cost(atlas, source, arc->to))
			sides_along(sides, arc->link, arc->to)->sources++;
}

void sides_init(struct sides *sides, const struct network *network, const struct atlas *atlas)
{
	size_t ends = 2 * (size_t)network->links->len;

	*sides = (struct sides){
		.network = network,
		.all = g_new0(struct side, ends + 1),
		.of_end = g_new0(uint32_t, ends),
	};
	arcs_init(&sides->arcs, network);
	find_pieces(sides);
	for (uint32_t node = 0; node < network->nodes->len; node++)
		if (!network_node(network, node)->is_lan && !sides->arcs.overloaded[node])
			count_source(sides, atlas, node);
}

void sides_clear(struct sides *sides)
{
	arcs_clear(&sides->arcs);
	g_free(sides->all);
	g_free(sides->of_end);
}
