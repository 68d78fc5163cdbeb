// SPDX-License-Identifier: GPL-2.0-or-later
/* The pieces that the loss of each node would leave, as seen along each of its links. */
#ifndef MRTPLAN_ADVICE_SIDES_H
#define MRTPLAN_ADVICE_SIDES_H

#include "tools/mrtplan/analysis/atlas.h"

struct side {
	uint32_t links;	  /* from the node into this piece */
	uint32_t routers; /* in the piece */
	uint32_t sources; /* those of them that have the node as a next hop */
};

struct sides {
	const struct network *network;
	struct arcs arcs;
	struct side *all;
	uint32_t *of_end; /* by 2 * link + end: an index into `all` */
};

/* The network may have more links than the atlas knows, if no shortest path uses them. */
void sides_init(struct sides *sides, const struct network *network, const struct atlas *atlas);
void sides_clear(struct sides *sides);

/* The piece that a link leads into, away from one of its ends. */
struct side *sides_along(const struct sides *sides, uint32_t link, uint32_t end);

#endif
