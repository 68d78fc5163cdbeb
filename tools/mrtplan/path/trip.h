// SPDX-License-Identifier: GPL-2.0-or-later
/* All the ways from one router to another, for `path` and `draw`. */
#ifndef MRTPLAN_PATH_TRIP_H
#define MRTPLAN_PATH_TRIP_H

#include "tools/mrtplan/path/journey.h"

struct trip {
	struct guide guide;
	uint32_t source;
	struct journey primary, coloured[2];

	char *failure; /* in words; NULL if nothing fails, and then the rest is unset */
	struct outage outage;
	struct journey repaired, converged;
};

/* Takes names as the user typed them; `failure` may be NULL. */
struct trip *trip_new(const struct network *network, const char *source, const char *destination,
		      const char *failure, GError **error);
void trip_free(struct trip *trip);

/* "on Blue to A", "by LFA to A" and the like, for g_free(). */
char *alternate_describe(const struct network *network, const struct alternate *alternate);
/* A sentence on what happens to the packet when the failure comes, for g_free(). */
char *trip_describe_repair(const struct trip *trip);

#endif
