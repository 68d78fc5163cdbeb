// SPDX-License-Identifier: GPL-2.0-or-later
/* The repair that mrtd would prepare for one next hop. The daemon's own code chooses it. */
#ifndef MRTPLAN_PATH_ALTERNATE_H
#define MRTPLAN_PATH_ALTERNATE_H

#include "mrtd/plan/choice.h"
#include "tools/mrtplan/path/guide.h"

struct alternate {
	struct choice choice;
	GArray *hops; /* of struct neighbour; the caller's to free */
};

/* `segment` says that the whole LAN is lost, and not just the neighbour on it. */
struct alternate alternate_choose(const struct guide *guide, uint32_t router,
				  const struct neighbour *lost, bool segment);

/* "node", "link" or "none" */
const char *alternate_protection_name(const struct alternate *alternate);

#endif
