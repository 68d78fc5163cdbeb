// SPDX-License-Identifier: GPL-2.0-or-later
/* An order in which to give routers mrtd, so that coverage comes early. */
#ifndef MRTPLAN_ADVICE_ORDER_H
#define MRTPLAN_ADVICE_ORDER_H

#include "tools/mrtplan/analysis/atlas.h"

static inline bool node_awaits_mrt(const struct node *node)
{
	return !node->runs_mrt && !node->is_lan && !node->drained && !node->overloaded;
}

/* The indexes, as uint32_t, of the routers that await MRT. */
GArray *order_find(const struct atlas *atlas);

#endif
