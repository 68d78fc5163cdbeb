// SPDX-License-Identifier: GPL-2.0-or-later
/* The way that one packet takes. Of equal-cost next hops it takes the first. */
#ifndef MRTPLAN_PATH_JOURNEY_H
#define MRTPLAN_PATH_JOURNEY_H

#include "tools/mrtplan/analysis/way.h"
#include "tools/mrtplan/path/alternate.h"

struct hop {
	uint32_t from;
	struct neighbour to;
	enum way way;
};

struct journey {
	uint32_t source;
	GArray *hops; /* of struct hop */
	bool arrives;

	/* The first router that finds its next hop lost, or NO_NODE; and what it does. */
	uint32_t repairer;
	struct alternate alternate;
};

/* With an outage, the packet takes a shortest path that runs into it, if there is one. */
struct journey journey_primary(const struct guide *guide, uint32_t source,
			       const struct outage *outage);
struct journey journey_coloured(const struct guide *guide, uint32_t source, enum mrt_color colour);
struct journey journey_repaired(const struct guide *guide, uint32_t source,
				const struct outage *outage);
void journey_clear(struct journey *journey);

length_t journey_length(const struct journey *journey);

static inline const struct hop *journey_hop(const struct journey *journey, unsigned int index)
{
	return (const struct hop *)(const void *)journey->hops->data + index;
}

#endif
