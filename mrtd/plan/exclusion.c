// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/plan/exclusion.h"

#include <mrt.h>
#include <stdlib.h>

#include "mrtd/topology/array.h"

/* A link, in the direction in which a shortest path takes it. */
struct step {
	uint64_t rank; /* above that of the steps before it on any path */
	uint32_t from, to;
	bool excluded;
};

static int compare_steps(const void *a, const void *b)
{
	return compare_numbers(((const struct step *)a)->rank, ((const struct step *)b)->rank);
}

static uint32_t list_steps(const struct topology *topology, uint32_t source,
			   const uint64_t *distances, struct step *steps)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < 2 * topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i / 2];
		uint32_t from = link->node[i % 2], to = link->node[1 - i % 2];
		const struct topology_node *node = &topology->nodes[from];

		if (distances[from] == MRT_UNREACHABLE || (node->no_transit && from != source) ||
		    distances[from] + link->metric[i % 2] != distances[to])
			continue;
		/* A LAN is as far away as the routers behind it. */
		steps[count++] = (struct step){
			.rank = 2 * distances[from] + !node->key.pseudonode,
			.from = from,
			.to = to,
			.excluded = link->drained || link->ineligible || node->drained,
		};
	}
	return count;
}

bool *exclusion_find_crossings(const struct topology *topology, uint32_t source,
			       const uint64_t *distances)
{
	struct step *steps = items_allocate(topology->link_count, 2 * sizeof(*steps));
	bool *crosses = steps ? items_allocate(topology->node_count, sizeof(*crosses)) : NULL;
	uint32_t count = crosses ? list_steps(topology, source, distances, steps) : 0;
	bool any = false;

	for (uint32_t i = 0; i < count; i++)
		any |= steps[i].excluded;
	if (any)
		items_sort(steps, count, sizeof(*steps), compare_steps);
	for (uint32_t i = 0; any && i < count; i++)
		crosses[steps[i].to] |= steps[i].excluded || crosses[steps[i].from];
	free(steps);
	return crosses;
}
