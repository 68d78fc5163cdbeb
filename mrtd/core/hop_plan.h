// SPDX-License-Identifier: GPL-2.0-or-later
/* Plans one failure of one next hop: puts it in the trees' terms, and the choice in the FIB's. */
#ifndef MRTD_CORE_HOP_PLAN_H
#define MRTD_CORE_HOP_PLAN_H

#include "mrtd/core/state.h"

/* Fills in the choice, entry and first hops of `planned`, whose neighbour is set. */
void hop_plan_fill(struct planned_repair *planned, struct route_group *group,
		   const struct route_group *resolver);
/* Forwards by those of a finished plan's hops that outlive one failure; interned, or NULL. */
const struct repair_action *hop_plan_survivors(const struct route_plan *plan,
					       const struct planned_repair *planned);

#endif
