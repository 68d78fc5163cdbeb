// SPDX-License-Identifier: GPL-2.0-or-later
/* The builder's second half: joins half-links into links. */
#ifndef MRTD_TOPOLOGY_PAIRING_H
#define MRTD_TOPOLOGY_PAIRING_H

#include "mrtd/topology/builder.h"

/* A half-link between two nodes that exist. */
struct link_end {
	uint32_t from;
	uint32_t to;
	uint32_t metric;
	uint32_t local_id;
	uint64_t tag;
	bool needs_tag;
	bool narrow;
	bool marked; /* found by pairing */
};

struct link_mark {
	uint32_t from;
	uint32_t to; /* TOPOLOGY_NONE covers all of the node's links */
	uint32_t local_id;
};

/*
 * Gives a topology that has its nodes its links, more one-way links, and the drained flag of
 * max-metric routers. Reorders both arrays. Returns false when out of memory.
 */
bool pairing_make_links(struct topology *topology, struct link_end *ends, uint32_t end_count,
			struct link_mark *marks, uint32_t mark_count);

#endif
