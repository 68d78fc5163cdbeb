// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/lib/sample.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_LANS 4

/* What one sample is like. Each rate is per cent. */
struct style {
	uint32_t routers;
	bool asymmetric;
	uint32_t flag_rate;
};

uint32_t sample_count(uint32_t usual)
{
	const char *scale = getenv("MRT_TEST_SCALE");

	return scale ? usual * strtoul(scale, NULL, 10) : usual;
}

static uint32_t below(struct sample *sample, uint32_t bound)
{
	return random_below(&sample->random, bound);
}

static bool chance(struct sample *sample, uint32_t per_cent)
{
	return below(sample, 100) < per_cent;
}

static void add_node(struct sample *sample, const struct style *style, bool is_lan)
{
	uint32_t index = sample->node_count++;
	struct mrt_node *node = &sample->nodes[index];

	node->key = (struct mrt_node_key){ below(sample, 1000) * MAX_NODES + index, is_lan, 0 };
	node->root_priority = MRT_DEFAULT_ROOT_PRIORITY - chance(sample, 10);
	if (is_lan) {
		/* As in OSPF, the id of a LAN may be that of a router too. */
		node->key.id = sample->nodes[below(sample, index)].key.id;
		node->key.designated_router = index;
		sample->lans |= BIT(index);
		return;
	}
	node->flags = (chance(sample, style->flag_rate) ? 0 : MRT_NODE_SUPPORTS_PROFILE) |
		      (chance(sample, style->flag_rate / 4) ? MRT_NODE_IGP_EXCLUDED : 0) |
		      (chance(sample, style->flag_rate / 4) ? MRT_NODE_NO_TRANSIT : 0);
}

static uint32_t random_metric(struct sample *sample)
{
	uint32_t lowest = sample->lowest_metric;

	return lowest + below(sample, sample->largest_metric - lowest + 1);
}

static void add_link(struct sample *sample, const struct style *style, uint32_t from, uint32_t to)
{
	struct mrt_link link = { from, to, .tie_key = sample->link_count };

	if (from == to || sample->link_count == MAX_LINKS)
		return;
	link.metric = link.reverse_metric = random_metric(sample);
	if (sample->lans & BIT(to))
		link.reverse_metric = 0;
	else if (style->asymmetric)
		link.reverse_metric = random_metric(sample);
	if (chance(sample, style->flag_rate / 2))
		link.flags = chance(sample, 50) ? MRT_LINK_INELIGIBLE : MRT_LINK_IGP_EXCLUDED;
	sample->links[sample->link_count++] = link;
}

static void add_links(struct sample *sample, const struct style *style)
{
	uint32_t routers = style->routers, gap_rate = chance(sample, 20) ? 15 : 0;
	uint32_t reach = chance(sample, 50) ? 2 : routers;

	/* A forest, deep or bushy; then cycles, then parallel links. */
	for (uint32_t node = 1; node < routers; node++)
		if (!chance(sample, gap_rate))
			add_link(sample, style, node, node - 1 - below(sample, reach) % node);
	for (uint32_t left = below(sample, chance(sample, 60) ? 5 : 2 * routers); left; left--) {
		uint32_t from = below(sample, routers);

		add_link(sample, style, from, below(sample, routers));
	}
	for (uint32_t lan = routers; lan < sample->node_count; lan++)
		for (uint32_t left = 1 + below(sample, 5); left; left--)
			add_link(sample, style, below(sample, routers), lan);
	for (uint32_t left = below(sample, 5); left && sample->link_count; left--) {
		const struct mrt_link *twin = &sample->links[below(sample, sample->link_count)];

		add_link(sample, style, twin->from, twin->to);
	}
}

void sample_generate(struct sample *sample, uint32_t seed)
{
	static const uint32_t largest_metrics[] = { 1, 2, 4, 20 };
	struct style style;

	*sample = (struct sample){ .seed = seed, .random = seed * UINT64_C(0x9e3779b97f4a7c15) };
	sample->largest_metric = largest_metrics[below(sample, COUNT_OF(largest_metrics))];
	style.routers = 1 + below(sample, chance(sample, 60) ? 8 : MAX_NODES - MAX_LANS);
	sample->lowest_metric = !chance(sample, 5);
	style.asymmetric = chance(sample, 50);
	style.flag_rate = chance(sample, 60) ? 20 : 0;
	for (uint32_t left = style.routers; left; left--)
		add_node(sample, &style, false);
	for (uint32_t left = chance(sample, 60) ? 1 + below(sample, MAX_LANS) : 0; left; left--)
		add_node(sample, &style, true);
	add_links(sample, &style);
}

struct sample_prefix sample_prefix(struct sample *sample)
{
	struct sample_prefix prefix = { .count = 1 + below(sample, MAX_OWNERS) };

	for (uint32_t at = 0; at < prefix.count; at++) {
		struct mrt_owner *owner = &prefix.owners[at];

		owner->node = below(sample, sample->node_count);
		owner->cost = below(sample, 3 * sample->largest_metric);
		if (chance(sample, 20) && !(sample->lans & BIT(owner->node)))
			owner->flags = MRT_OWNER_DELIVERS;
	}
	return prefix;
}

struct mrt_graph *sample_graph(const struct sample *sample)
{
	struct mrt_graph *graph = mrt_graph_new();

	require(graph, "no graph");
	for (uint32_t node = 0; node < sample->node_count; node++)
		require_ok(mrt_graph_add_node(graph, &sample->nodes[node], NULL));
	for (uint32_t link = 0; link < sample->link_count; link++)
		require_ok(mrt_graph_add_link(graph, &sample->links[link], NULL));
	require_ok(mrt_graph_finish(graph));
	return graph;
}

void sample_print(const struct sample *sample)
{
	printf("seed %u\n", sample->seed);
	for (uint32_t index = 0; index < sample->node_count; index++) {
		const struct mrt_node *node = &sample->nodes[index];

		printf("  %s %u: id %" PRIu64 ", flags %u, priority %u\n",
		       node->key.pseudonode ? "LAN" : "router", index, node->key.id, node->flags,
		       node->root_priority);
	}
	for (uint32_t index = 0; index < sample->link_count; index++) {
		const struct mrt_link *link = &sample->links[index];

		printf("  link %u: %u-%u, metrics %u/%u, flags %u\n", index, link->from, link->to,
		       link->metric, link->reverse_metric, link->flags);
	}
	fflush(stdout);
}
