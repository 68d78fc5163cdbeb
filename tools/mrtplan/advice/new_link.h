// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the one new link that makes the most scenarios protectable. */
#ifndef MRTPLAN_ADVICE_NEW_LINK_H
#define MRTPLAN_ADVICE_NEW_LINK_H

#include "tools/mrtplan/analysis/atlas.h"

struct new_link {
	uint32_t ends[2];
	uint32_t metric; /* too high for any shortest path, so that the scenarios stay the same */
	uint64_t gain;	 /* scenarios; 0 if no link helps */
	double km;	 /* NAN unless both ends have coordinates */
};

/*
 * Tries every pair of routers that are at most `most_km` apart, which may be INFINITY. Of equal
 * links the shortest wins. The network is that of the atlas, with the links found so far.
 */
struct new_link new_link_find(const struct network *network, const struct atlas *atlas,
			      double most_km);

#endif
