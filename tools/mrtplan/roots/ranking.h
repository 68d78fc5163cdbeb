// SPDX-License-Identifier: GPL-2.0-or-later
/* Tries routers as the GADAG root, and ranks them by the repairs that they give. */
#ifndef MRTPLAN_ROOTS_RANKING_H
#define MRTPLAN_ROOTS_RANKING_H

#include "tools/mrtplan/analysis/evaluate.h"

struct candidate {
	uint32_t router;
	uint32_t centrality;  /* its rank in the island, from 1 */
	double mean_distance; /* to and from the other routers */
	bool is_elected;
	struct outcome outcome; /* of router failures next to the island's routers */
};

struct ranking {
	GArray *candidates; /* of struct candidate, the best first */
	GArray *members;    /* of uint32_t */
};

/*
 * Tries the elected root and the `most` most central routers of each island. Returns an array of
 * struct ranking, the largest island first, without those too small for a choice to matter.
 */
GPtrArray *rankings_new(struct network *network, uint32_t most, GError **error);

static inline struct candidate *ranking_at(const struct ranking *ranking, unsigned int index)
{
	return (struct candidate *)(void *)ranking->candidates->data + index;
}

static inline uint32_t ranking_member(const struct ranking *ranking, unsigned int index)
{
	return g_array_index(ranking->members, uint32_t, index);
}

#endif
