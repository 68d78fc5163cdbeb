// SPDX-License-Identifier: GPL-2.0-or-later
/* Where traffic goes while the routers next to a failure repair it, and no other knows of it. */
#ifndef MRTPLAN_LOAD_REPAIR_H
#define MRTPLAN_LOAD_REPAIR_H

#include "tools/mrtplan/analysis/forwarding.h"
#include "tools/mrtplan/load/flow.h"

struct diversion;

struct diversion *diversion_new(const struct flow *flow, const struct forwarding *forwarding);
void diversion_free(struct diversion *diversion);

/* Adds the effect of the flow's cut to `change`, by adjacency. Returns how much less arrives. */
double diversion_apply(struct diversion *diversion, double *change);

#endif
