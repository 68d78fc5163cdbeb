// SPDX-License-Identifier: GPL-2.0-or-later
/* Next hops towards one destination. */
#include "tools/mrtplan/path/guide.h"

#include "tools/mrtplan/analysis/adjacencies.h"
#include "tools/mrtplan/deployment.h"

void guide_init(struct guide *guide, const struct network *network, uint32_t destination)
{
	*guide = (struct guide){
		.network = network,
		.graph = graph_new(network),
		.workspace = workspace_new(),
		.destination = destination,
		.distances = g_new(uint64_t, network->nodes->len),
		.policy = deployment_policy(),
	};
	arcs_init(&guide->arcs, network);
	graph_require(mrt_distances_to(guide->graph, destination, guide->distances));
}

void guide_clear(struct guide *guide)
{
	arcs_clear(&guide->arcs);
	mrt_workspace_free(guide->workspace);
	mrt_graph_free(guide->graph);
	g_free(guide->distances);
}

void guide_converge(struct guide *guide, const struct outage *outage)
{
	struct adjacencies *adjacencies = adjacencies_new(guide->network);
	g_autofree length_t *lengths = g_new(length_t, guide->arcs.node_count);
	g_autofree bool *broken = g_new(bool, adjacencies->count);
	struct search search;

	for (uint32_t hop = 0; hop < adjacencies->count; hop++)
		broken[hop] = outage_breaks(outage, &adjacencies->all[hop].to);
	search_init(&search, &adjacencies->inward);
	search.closed = broken;
	search_from(&search, guide->destination, lengths);
	for (uint32_t node = 0; node < guide->arcs.node_count; node++)
		guide->distances[node] =
			lengths[node] < NO_PATH ? length_cost(lengths[node]) : MRT_UNREACHABLE;
	guide->outage = outage;
	search_clear(&search);
	adjacencies_free(adjacencies);
}

GArray *guide_neighbours(const struct guide *guide, uint32_t router)
{
	GArray *neighbours = g_array_new(FALSE, FALSE, sizeof(struct neighbour));

	neighbours_list(neighbours, guide->network, &guide->arcs, router);
	return neighbours;
}

bool guide_is_primary(const struct guide *guide, uint32_t router, const struct neighbour *next)
{
	uint64_t onward = guide->distances[next->router];

	if (guide->outage && outage_breaks(guide->outage, next))
		return false;
	return router != guide->destination && onward != MRT_UNREACHABLE &&
	       length_cost(next->length) + onward == guide->distances[router] &&
	       (!guide->arcs.overloaded[next->router] || next->router == guide->destination);
}

GArray *guide_primary_hops(const struct guide *guide, uint32_t router)
{
	GArray *hops = guide_neighbours(guide, router);

	for (unsigned int at = hops->len; at--;)
		if (!guide_is_primary(guide, router, neighbour_at(hops, at)))
			g_array_remove_index(hops, at);
	return hops;
}

GArray *guide_resolve(const struct guide *guide, uint32_t router, struct mrt_next_hops hops)
{
	g_autoptr(GArray) neighbours = guide_neighbours(guide, router);
	GArray *found = g_array_new(FALSE, FALSE, sizeof(struct neighbour));

	for (uint32_t hop = 0; hop < hops.count; hop++) {
		for (unsigned int at = 0; at < neighbours->len; at++) {
			const struct neighbour *next = neighbour_at(neighbours, at);

			if (next->link == hops.hops[hop].link &&
			    next->router == hops.hops[hop].router) {
				g_array_append_vals(found, next, 1);
				break;
			}
		}
	}
	return found;
}

GArray *guide_colour_hops(const struct guide *guide, uint32_t router, uint32_t endpoint,
			  enum mrt_color colour)
{
	struct mrt_next_hops hops = { 0 };

	if (workspace_visit(guide->workspace, guide->graph, router, MRT_LOWPOINT))
		hops = mrt_color_next_hops(guide->workspace, endpoint, colour);
	return guide_resolve(guide, router, hops);
}

const char *tree_name(enum mrt_color colour)
{
	return colour == MRT_BLUE ? "blue" : "red";
}
