// SPDX-License-Identifier: GPL-2.0-or-later
/* Next hops towards one destination. */
#include "tools/mrtplan/path/guide.h"

static gboolean mrt_only;

const GOptionEntry guide_options[] = {
	{ "mrt-only", 0, 0, G_OPTION_ARG_NONE, &mrt_only,
	  "Repair as with \"mrt policy mrt-only\": take no ECMP or LFA shortcut", NULL },
	G_OPTION_ENTRY_NULL,
};

void guide_init(struct guide *guide, const struct network *network, uint32_t destination)
{
	*guide = (struct guide){
		.network = network,
		.graph = graph_new(network),
		.workspace = workspace_new(),
		.destination = destination,
		.distances = g_new(uint64_t, network->nodes->len),
		.mrt_only = mrt_only,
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

GArray *guide_neighbours(const struct guide *guide, uint32_t router)
{
	GArray *neighbours = g_array_new(FALSE, FALSE, sizeof(struct neighbour));

	neighbours_list(neighbours, guide->network, &guide->arcs, router);
	return neighbours;
}

bool guide_is_primary(const struct guide *guide, uint32_t router, const struct neighbour *next)
{
	uint64_t onward = guide->distances[next->router];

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
