// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The delay that each of mrtd's repairs adds, from the router that makes it to the destination.
 * Where paths branch, the slowest branch counts, before the failure and after it.
 */
#ifndef MRTPLAN_ANALYSIS_DELAY_H
#define MRTPLAN_ANALYSIS_DELAY_H

#include "tools/mrtplan/analysis/forwarding.h"

#define WORST_DELAYS 10
/* Light in glass. */
#define FIBRE_KM_PER_MS 200

/* All times are one way, in ms. */
struct slow_repair {
	uint32_t destination;
	const struct adjacency *lost;
	bool segment;
	double primary, added;
	GArray *path; /* of uint32_t: the routers, from the one that repairs */
};

struct delays {
	double *latencies;				      /* by link; NAN if unknown */
	uint32_t given_links, estimated_links, unknown_links; /* by the source of their latency */
	uint64_t repairs;
	uint64_t left_out;	      /* further repairs, which cross a link of unknown latency */
	double median, percentile_99; /* by nearest rank, to the microsecond; NAN without repairs */
	struct slow_repair worst[WORST_DELAYS];
	unsigned int worst_count;
};

/* NULL if no link has a latency or coordinates. The adjacencies must outlive the result. */
struct delays *delays_measure(const struct forwarding *forwarding);
void delays_free(struct delays *delays);

static inline uint32_t slow_repair_router(const struct slow_repair *slow, unsigned int index)
{
	return ((const uint32_t *)(const void *)slow->path->data)[index];
}

#endif
