// SPDX-License-Identifier: GPL-2.0-or-later
/* The repair that mrtd would prepare for one next hop (doc/architecture.md). */
#ifndef MRTPLAN_PATH_ALTERNATE_H
#define MRTPLAN_PATH_ALTERNATE_H

#include "tools/mrtplan/path/guide.h"

enum method {
	BY_NOTHING,
	BY_ECMP,
	BY_LFA,
	BY_PARALLEL_LINK,
	BY_MRT,
};

struct alternate {
	enum method method;
	const char *reason; /* for BY_NOTHING */
	uint32_t avoids;    /* of enum mrt_avoids */
	enum mrt_color colour;
	uint32_t endpoint;
	GArray *hops; /* of struct neighbour; the caller's to free */
};

/* `segment` says that the whole LAN is lost, and not just the neighbour on it. */
struct alternate alternate_choose(const struct guide *guide, uint32_t router,
				  const struct neighbour *lost, bool segment);

/* As the daemon's JSON has them. */
const char *alternate_method_name(const struct alternate *alternate);
const char *alternate_protection_name(const struct alternate *alternate);

#endif
