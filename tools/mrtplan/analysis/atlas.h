// SPDX-License-Identifier: GPL-2.0-or-later
/* The shortest path between every two nodes, before any failure. */
#ifndef MRTPLAN_ANALYSIS_ATLAS_H
#define MRTPLAN_ANALYSIS_ATLAS_H

#include "tools/mrtplan/analysis/adjacencies.h"

struct atlas {
	const struct network *network;
	struct arcs arcs;
	length_t *lengths; /* a row for each source */
	/* The cost of all shortest paths from and to each router. The lowest is the most central.
	 */
	double *remoteness;
};

/* Fails unless network_fits_tables(). */
struct atlas *atlas_new(const struct network *network, GError **error);
void atlas_free(struct atlas *atlas);

static inline const length_t *atlas_row(const struct atlas *atlas, uint32_t from)
{
	return atlas->lengths + (size_t)from * atlas->arcs.node_count;
}

static inline uint64_t atlas_cost(const struct atlas *atlas, uint32_t from, uint32_t to)
{
	return length_cost(atlas_row(atlas, from)[to]);
}

/* Whether no shortest path from one node to another touches a third (RFC 5286, section 3). */
static inline bool atlas_avoids(const struct atlas *atlas, uint32_t from, uint32_t to,
				uint32_t avoided)
{
	if (atlas->arcs.overloaded[avoided])
		return from != avoided && to != avoided && atlas_row(atlas, from)[to] < NO_PATH;
	return atlas_cost(atlas, from, to) <
	       MIN(atlas_cost(atlas, from, avoided) + atlas_cost(atlas, avoided, to),
		   length_cost(NO_PATH));
}

/* Whether a hop begins a shortest path to a destination. */
static inline bool atlas_is_primary(const struct atlas *atlas, const struct adjacency *hop,
				    uint32_t to)
{
	length_t onward = atlas_row(atlas, hop->to.router)[to];

	return hop->from != to && onward < NO_PATH &&
	       length_cost(hop->to.length + onward) == atlas_cost(atlas, hop->from, to) &&
	       (!atlas->arcs.overloaded[hop->to.router] || hop->to.router == to);
}

/* Whether one router is more central than another; the higher id wins a tie, as in elections. */
bool atlas_is_more_central(const struct atlas *atlas, uint32_t router, uint32_t other);

#endif
