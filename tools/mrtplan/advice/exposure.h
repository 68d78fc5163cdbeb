// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the repairs that share a risk with the link that they protect. */
#ifndef MRTPLAN_ADVICE_EXPOSURE_H
#define MRTPLAN_ADVICE_EXPOSURE_H

#include "tools/mrtplan/analysis/atlas.h"
#include "tools/mrtplan/analysis/forwarding.h"

/* The repairs for one next hop that cross another link of the group on some branch. */
struct exposure {
	uint32_t hop;	      /* an adjacency's number */
	uint32_t link;	      /* the one protected */
	GArray *destinations; /* of uint32_t */
	GArray *crossed;      /* of uint32_t: the other links */
};

struct risk_group {
	const char *name;
	GArray *links;	  /* of uint32_t */
	uint64_t repairs; /* one for each destination of each next hop over those links */
	uint64_t exposed;
	uint64_t avoidable;   /* those exposed for which the group's loss leaves some path */
	GPtrArray *exposures; /* of struct exposure */
};

/* The network's groups, of struct risk_group, with their links and nothing counted yet. */
GPtrArray *risk_groups_list(const struct network *network);

/* Counts for every group, and puts the most exposed first. Calls parallel_run() once. */
void risk_groups_examine(GPtrArray *groups, const struct atlas *atlas,
			 const struct forwarding *forwarding);

static inline uint32_t index_at(const GArray *indexes, unsigned int at)
{
	return ((const uint32_t *)(const void *)indexes->data)[at];
}

#endif
