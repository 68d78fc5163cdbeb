// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's Blue and Red trees on one snapshot. Node and link indexes are the snapshot's. */
#ifndef MRTD_PLAN_TREES_H
#define MRTD_PLAN_TREES_H

#include <mrt.h>

#include "mrtd/plan/snapshot.h"

struct trees {
	struct snapshot *snapshot;
	struct mrt_graph *graph;
	struct mrt_workspace *workspace; /* its source stays this router */
};

/* MRT_ERROR_NOT_MEMBER means that this router is in no island. */
enum mrt_status trees_compute(struct snapshot *snapshot, struct trees **result);
void trees_free(struct trees *trees);

/* The advert of a router of the island, or NULL. */
const struct advert *trees_island_advert(const struct trees *trees, uint32_t node);
/* The pseudonode of one of this router's links, or TOPOLOGY_NONE. */
uint32_t trees_segment_of(const struct trees *trees, uint32_t link);

static inline enum mrt_color library_colour(enum colour colour)
{
	return colour == COLOUR_RED ? MRT_RED : MRT_BLUE;
}

#endif
