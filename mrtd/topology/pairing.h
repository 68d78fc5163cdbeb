// SPDX-License-Identifier: GPL-2.0-or-later
/* The builder's second half: joins half-links into links. */
#ifndef MRTD_TOPOLOGY_PAIRING_H
#define MRTD_TOPOLOGY_PAIRING_H

#include "mrtd/topology/builder.h"

/* An ineligible mark. Without `far_end`, it covers all of the node's links. */
struct link_mark {
	struct node_key node;
	bool has_far_end;
	struct ineligible_link link;
};

/* OSPFv2 marks a LAN by its Link State ID alone, as a transit link names it. */
static inline struct node_key pairing_marked_end(const struct topology *topology,
						 struct node_key far_end)
{
	if (topology->area.igp == IGP_OSPF)
		far_end.designated_router = 0;
	return far_end;
}

/*
 * Gives a topology that has its nodes its links, its count of one-way links, and the drained flag
 * of max-metric routers. Sorts `marks`. Returns false when out of memory.
 */
bool pairing_make_links(struct topology *topology, const struct half_link *halves,
			uint32_t half_count, struct link_mark *marks, uint32_t mark_count);

#endif
