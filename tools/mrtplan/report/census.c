// SPDX-License-Identifier: GPL-2.0-or-later
/* Counts what a network has. */
#include "tools/mrtplan/report/census.h"

static uint32_t count_components(const struct arcs *arcs)
{
	g_autofree uint32_t *queue = g_new(uint32_t, arcs->node_count);
	g_autofree bool *seen = g_new0(bool, arcs->node_count);
	uint32_t components = 0, queued = 0;

	for (uint32_t start = 0, done = 0; start < arcs->node_count; start++) {
		if (seen[start])
			continue;
		components++;
		seen[start] = true;
		for (queue[queued++] = start; done < queued; done++) {
			for_each_arc (arc, arcs, queue[done]) {
				if (!seen[arc->to])
					queue[queued++] = arc->to;
				seen[arc->to] = true;
			}
		}
	}
	return components;
}

struct census census_take(const struct network *network, const struct arcs *arcs)
{
	struct census census = { .components = count_components(arcs) };
	g_autofree uint32_t *last_met_by = g_new(uint32_t, arcs->node_count);

	for (uint32_t node = 0; node < arcs->node_count; node++) {
		census.lans += network_node(network, node)->is_lan;
		census.members += node_is_member(network_node(network, node));
		census.isolated_nodes += arcs->first[node] == arcs->first[node + 1];
		last_met_by[node] = NO_NODE;
		for_each_arc (arc, arcs, node) {
			if (arc->to > node)
				continue;
			census.parallel_links += last_met_by[arc->to] == node;
			last_met_by[arc->to] = node;
		}
	}
	return census;
}
