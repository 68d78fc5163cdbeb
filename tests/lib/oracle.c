// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/lib/oracle.h"

static void lower(uint64_t *distance, uint64_t candidate)
{
	if (candidate < *distance)
		*distance = candidate;
}

void oracle_distances(const struct sample *sample, uint64_t barred, distance_matrix distances)
{
	uint32_t count = sample->node_count;

	for (uint32_t from = 0; from < count; from++)
		for (uint32_t to = 0; to < count; to++)
			distances[from][to] = from == to ? 0 : FAR;
	for (uint32_t index = 0; index < sample->link_count; index++) {
		const struct mrt_link *link = &sample->links[index];

		lower(&distances[link->from][link->to], link->metric);
		lower(&distances[link->to][link->from], link->reverse_metric);
	}
	for (uint32_t via = 0; via < count; via++) {
		if (barred & BIT(via) || bars_transit(sample, via))
			continue;
		for (uint32_t from = 0; from < count; from++)
			for (uint32_t to = 0; to < count; to++)
				lower(&distances[from][to],
				      distances[from][via] + distances[via][to]);
	}
}

struct parts oracle_eligible(const struct sample *sample)
{
	struct parts eligible = { .nodes = sample->lans };

	for (uint32_t node = 0; node < sample->node_count; node++)
		if (sample->nodes[node].flags == MRT_NODE_SUPPORTS_PROFILE)
			eligible.nodes |= BIT(node);
	for (uint32_t link = 0; link < sample->link_count; link++) {
		if (!sample->links[link].flags)
			eligible.links |= BIT(link);
		if (sample->links[link].flags & MRT_LINK_INELIGIBLE)
			eligible.nodes &= ~lan_of(sample, link);
	}
	return eligible;
}

uint64_t oracle_joined(const struct sample *sample, uint32_t from, struct parts usable,
		       struct parts down)
{
	uint64_t joined = BIT(from), before = 0;

	while (joined != before) {
		before = joined;
		for_each_bit (link, usable.links & ~down.links) {
			uint64_t ends = BIT(sample->links[link].from) | BIT(sample->links[link].to);

			if (ends & joined)
				joined |= ends & usable.nodes & ~down.nodes;
		}
	}
	return joined;
}

uint64_t oracle_bundle(const struct sample *sample, uint32_t a, uint32_t b)
{
	uint64_t bundle = 0;

	for (uint32_t link = 0; link < sample->link_count; link++)
		if (other_end(&sample->links[link], a) == b)
			bundle |= BIT(link);
	return bundle;
}
