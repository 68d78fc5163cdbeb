// SPDX-License-Identifier: GPL-2.0-or-later
/* The links that a repair may cross, on any of its equal-cost branches. */
#ifndef MRTPLAN_ADVICE_BRANCHES_H
#define MRTPLAN_ADVICE_BRANCHES_H

#include "tools/mrtplan/analysis/atlas.h"
#include "tools/mrtplan/analysis/forwarding.h"

/* One thread's scratch space. */
struct branches {
	const struct atlas *atlas;
	const struct forwarding *forwarding;
	GArray *links; /* of uint32_t; some may recur */
	uint32_t *queue, queued;
	bool *is_queued; /* by node */
};

void branches_init(struct branches *branches, const struct atlas *atlas,
		   const struct forwarding *forwarding);
void branches_clear(struct branches *branches);

/* Refills `links`: through the tunnel, if there is one, and on by shortest paths. */
void branches_follow(struct branches *branches, const struct repair *repair, uint32_t destination);

#endif
