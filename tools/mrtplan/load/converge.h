// SPDX-License-Identifier: GPL-2.0-or-later
/* Where traffic goes once the IGP has converged on a failure. */
#ifndef MRTPLAN_LOAD_CONVERGE_H
#define MRTPLAN_LOAD_CONVERGE_H

#include "tools/mrtplan/load/flow.h"

struct convergence;

struct convergence *convergence_new(const struct flow *flow);
void convergence_free(struct convergence *convergence);

/* Call this whenever the flow has turned to another destination. */
void convergence_follow(struct convergence *convergence);
/* Adds the effect of the flow's cut to `change`, by adjacency. Returns how much less arrives. */
double convergence_apply(struct convergence *convergence, double *change);

#endif
