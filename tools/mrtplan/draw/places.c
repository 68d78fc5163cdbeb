// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns the file's coordinates into places on a page. */
#include "tools/mrtplan/draw/places.h"

#include <math.h>

#include "tools/mrtplan/analysis/search.h"

#define SETTLING_ROUNDS 50
#define GOLDEN_ANGLE 2.39996
/* Of the page's size. It parts the routers of one city, whose links would have no direction. */
#define NUDGE 0.003

struct extent {
	struct place low, high;
	uint32_t count;
};

static struct extent measure(const struct network *network)
{
	struct extent extent = { { INFINITY, INFINITY }, { -INFINITY, -INFINITY }, 0 };

	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const struct node *node = network_node(network, index);

		if (!node->has_position)
			continue;
		extent.low =
			(struct place){ fmin(extent.low.x, node->x), fmin(extent.low.y, node->y) };
		extent.high = (struct place){ fmax(extent.high.x, node->x),
					      fmax(extent.high.y, node->y) };
		extent.count++;
	}
	return extent;
}

/* A node without coordinates moves to the middle of its neighbours. */
static void settle(const struct network *network, struct place *places)
{
	struct arcs arcs;

	arcs_init(&arcs, network);
	for (int round = 0; round < SETTLING_ROUNDS; round++) {
		for (uint32_t node = 0; node < arcs.node_count; node++) {
			uint32_t degree = arcs.first[node + 1] - arcs.first[node];

			if (network_node(network, node)->has_position || !degree)
				continue;
			places[node] = (struct place){ 0 };
			for_each_arc (arc, &arcs, node) {
				places[node].x += places[arc->to].x / degree;
				places[node].y += places[arc->to].y / degree;
			}
		}
	}
	arcs_clear(&arcs);
}

struct place *places_find(const struct network *network, double size)
{
	struct extent extent = measure(network);
	double latitude = (extent.low.y + extent.high.y) / 2 * G_PI / 180;
	double narrowing = network_is_geographic(network) ? cos(latitude) : 1;
	double span =
		fmax((extent.high.x - extent.low.x) * narrowing, extent.high.y - extent.low.y);
	struct place *places;

	if (2 * extent.count <= network->nodes->len || !(span > 0))
		return NULL;
	places = g_new0(struct place, network->nodes->len);
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		const struct node *node = network_node(network, index);

		if (node->has_position)
			places[index] =
				(struct place){ (node->x - extent.low.x) * narrowing / span * size,
						(node->y - extent.low.y) / span * size };
	}
	settle(network, places);
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		places[index].x += NUDGE * size * cos(GOLDEN_ANGLE * index);
		places[index].y += NUDGE * size * sin(GOLDEN_ANGLE * index);
	}
	return places;
}
