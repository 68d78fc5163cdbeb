// SPDX-License-Identifier: GPL-2.0-or-later
/* Routes the traffic to one destination. */
#include "tools/mrtplan/load/flow.h"

#include <string.h>

void cut_init(struct cut *cut, const struct adjacencies *adjacencies, struct outage outage)
{
	*cut = (struct cut){ outage, g_array_new(FALSE, FALSE, sizeof(uint32_t)) };
	for (uint32_t hop = 0; hop < adjacencies->count; hop++)
		if (adjacencies->all[hop].from == outage.node ||
		    outage_breaks(&outage, &adjacencies->all[hop].to))
			g_array_append_val(cut->hops, hop);
}

void cut_clear(struct cut *cut)
{
	g_array_unref(cut->hops);
}

void flow_init(struct flow *flow, const struct adjacencies *adjacencies)
{
	uint32_t count = adjacencies->inward.node_count;

	*flow = (struct flow){
		.adjacencies = adjacencies,
		.own = g_new(double, count),
		.through = g_new(double, count),
		.primary = g_new(bool, adjacencies->count + 1),
		.broken = g_new0(bool, adjacencies->count + 1),
		.stricken = g_new(uint32_t, count),
	};
	sink_tree_init(&flow->tree, adjacencies);
}

void flow_clear(struct flow *flow)
{
	sink_tree_clear(&flow->tree);
	g_free(flow->own);
	g_free(flow->through);
	g_free(flow->primary);
	g_free(flow->broken);
	g_free(flow->stricken);
}

bool flow_turn_to(struct flow *flow, const struct traffic *traffic, uint32_t destination)
{
	const struct sink_tree *tree = &flow->tree;

	if (!traffic_to(traffic, destination, flow->own))
		return false;
	sink_tree_grow(&flow->tree, destination);
	memcpy(flow->through, flow->own, traffic->node_count * sizeof(double));
	memset(flow->primary, 0, flow->adjacencies->count * sizeof(bool));
	for (uint32_t rank = tree->search.reached; --rank;) {
		uint32_t router = tree->search.order[rank];
		struct next_hops next = tree->next[router];
		double share = flow_share(flow, router);

		for (uint32_t at = 0; at < next.count; at++) {
			flow->primary[next.hops[at]] = true;
			flow->through[flow->adjacencies->all[next.hops[at]].to.router] += share;
		}
	}
	return true;
}

static uint32_t cut_hop(const struct cut *cut, unsigned int index)
{
	return ((const uint32_t *)(const void *)cut->hops->data)[index];
}

bool flow_cut(struct flow *flow, const struct cut *cut)
{
	bool meets_traffic = false;
	uint32_t last = NO_NODE;

	for (unsigned int at = 0; flow->cut && at < flow->cut->hops->len; at++)
		flow->broken[cut_hop(flow->cut, at)] = false;
	flow->cut = cut;
	flow->stricken_count = 0;
	for (unsigned int at = 0; at < cut->hops->len; at++) {
		uint32_t hop = cut_hop(cut, at), from = flow->adjacencies->all[hop].from;

		flow->broken[hop] = true;
		if (flow->primary[hop] && from != last) {
			flow->stricken[flow->stricken_count++] = last = from;
			meets_traffic |= flow->through[from] > 0;
		}
	}
	return meets_traffic;
}
