// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A new link gives a way around each cut-vertex and cut-link between its ends. Those lie on every
 * path between the ends, so one search from a router adds up the gains of all links from it.
 */
#include "tools/mrtplan/advice/new_link.h"

#include <math.h>

#include "tools/mrtplan/advice/sides.h"

struct visit {
	uint32_t node;
	const struct side *back; /* the piece that holds the start; NULL at the start */
	uint64_t gain;
};

static struct visit step(const struct sides *sides, const struct visit *from, const struct arc *arc)
{
	const struct side *ahead = sides_along(sides, arc->link, from->node);
	struct visit to = { arc->to, sides_along(sides, arc->link, arc->to), from->gain };

	if (from->back && from->back != ahead)
		to.gain += (uint64_t)from->back->sources * ahead->routers +
			   (uint64_t)ahead->sources * from->back->routers;
	/* A link to a LAN fails only with the whole LAN. */
	if (ahead->links == 1 && !network_node(sides->network, from->node)->is_lan &&
	    !network_node(sides->network, to.node)->is_lan)
		to.gain += ahead->routers + to.back->routers;
	return to;
}

static bool is_better(const struct new_link *link, const struct new_link *best)
{
	if (link->gain != best->gain)
		return link->gain > best->gain;
	if (isnan(link->km) != isnan(best->km))
		return isnan(best->km);
	return isnan(link->km) ? link->metric < best->metric : link->km < best->km;
}

static void consider(const struct atlas *atlas, uint32_t start, const struct visit *visit,
		     double most_km, struct new_link *best)
{
	struct new_link link = { .ends = { start, visit->node }, .gain = visit->gain };
	uint64_t cost;

	if (link.gain < best->gain || visit->node <= start ||
	    network_node(atlas->network, visit->node)->is_lan)
		return;
	cost = MAX(atlas_cost(atlas, start, visit->node), atlas_cost(atlas, visit->node, start));
	link.metric = (uint32_t)MIN(cost + 1, LARGEST_METRIC);
	link.km = network_km(atlas->network, start, visit->node);
	if ((isinf(most_km) || link.km <= most_km) && is_better(&link, best))
		*best = link;
}

static void try_start(const struct sides *sides, const struct atlas *atlas, uint32_t start,
		      double most_km, struct new_link *best)
{
	g_autofree struct visit *queue = g_new(struct visit, sides->arcs.node_count);
	g_autofree bool *is_seen = g_new0(bool, sides->arcs.node_count);
	uint32_t queued = 1;

	queue[0] = (struct visit){ .node = start };
	is_seen[start] = true;
	for (const struct visit *visit = queue; visit < queue + queued; visit++) {
		consider(atlas, start, visit, most_km, best);
		for_each_arc (arc, &sides->arcs, visit->node) {
			if (!is_seen[arc->to] && !sides->arcs.overloaded[arc->to])
				queue[queued++] = step(sides, visit, arc);
			is_seen[arc->to] = true;
		}
	}
}

struct new_link new_link_find(const struct network *network, const struct atlas *atlas,
			      double most_km)
{
	struct new_link best = { .km = NAN };
	struct sides sides;

	sides_init(&sides, network, atlas);
	for (uint32_t start = 0; start < network->nodes->len; start++)
		if (!network_node(network, start)->is_lan && !sides.arcs.overloaded[start])
			try_start(&sides, atlas, start, most_km, &best);
	sides_clear(&sides);
	return best;
}
