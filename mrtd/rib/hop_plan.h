// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans one failure of one next hop: puts it in the trees' terms, and the choice in the kernel's.
 */
#ifndef MRTD_RIB_HOP_PLAN_H
#define MRTD_RIB_HOP_PLAN_H

#include "mrtd/rib/origin.h"
#include "mrtd/rib/route_plan.h"

/* Fills in the choice, entry and first hops of `planned`, whose area and neighbour are set. */
void hop_plan_fill(struct planned_repair *planned, struct route_group *group,
		   const struct route_group *carrier, bool whole_segment);

#endif
