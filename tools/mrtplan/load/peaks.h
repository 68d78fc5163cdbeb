// SPDX-License-Identifier: GPL-2.0-or-later
/* The worst that single failures do to the loads. */
#ifndef MRTPLAN_LOAD_PEAKS_H
#define MRTPLAN_LOAD_PEAKS_H

#include "tools/mrtplan/load/loads.h"

#define NO_FAILURE UINT32_MAX

/* The most traffic on one direction of a link, and the first of the outages that puts it there. */
struct link_peak {
	double traffic;
	uint32_t failure; /* an index into the outages; NO_FAILURE for the normal load */
};

/* The peaks of one stage, or of the normal load. */
struct stage_peaks {
	struct link_peak *links; /* by direction */
	/* Directions, or NO_LINK: that with the most traffic, and that with the most utilisation.
	 */
	uint32_t busiest, fullest;
	struct link_peak lost; /* the most that fails to arrive */
	uint32_t overloads; /* failures that overload a link; normally, directions over capacity */
};

/* What one failure does in one stage. It overloads a link by adding to it, beyond its capacity. */
struct overload {
	uint32_t failure;
	enum stage stage;
	uint32_t count;	    /* of the directions overloaded */
	uint32_t direction; /* the fullest of those */
	double traffic, utilisation;
};

struct peaks {
	const struct network *network;
	const struct traffic *traffic;
	GArray *outages; /* of struct outage */
	struct stage_peaks normal, stages[STAGE_COUNT];
	GArray *overloads;    /* of struct overload, the worst first */
	uint32_t rated_links; /* those with a capacity */
};

/* For one outage, or if that is NULL, for every single one. */
struct peaks *peaks_find(const struct forwarding *forwarding, const struct traffic *traffic,
			 const struct outage *outage);
void peaks_free(struct peaks *peaks);

/* In per cent; NAN if the capacity is unknown. */
double utilisation_of(const struct network *network, uint32_t direction, double traffic);

static inline const struct outage *peaks_outage(const struct peaks *peaks, uint32_t failure)
{
	return (const struct outage *)(const void *)peaks->outages->data + failure;
}

static inline const struct overload *peaks_overload(const struct peaks *peaks, unsigned int index)
{
	return (const struct overload *)(const void *)peaks->overloads->data + index;
}

#endif
