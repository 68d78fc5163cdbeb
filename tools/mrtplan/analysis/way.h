// SPDX-License-Identifier: GPL-2.0-or-later
/* The kinds of next hop that a packet can follow. */
#ifndef MRTPLAN_ANALYSIS_WAY_H
#define MRTPLAN_ANALYSIS_WAY_H

#include "tools/mrtplan/analysis/forwarding.h"
#include "tools/mrtplan/analysis/sink_tree.h"

enum way {
	WAY_BLUE = MRT_BLUE,
	WAY_RED = MRT_RED,
	WAY_PRIMARY,
	WAY_SHORTCUT, /* the one hop of a repair without a tunnel */
};
/* Those that lead all the way to a target. */
#define WAY_COUNT WAY_SHORTCUT

/* For WAY_PRIMARY the target is the tree's destination. */
static inline struct next_hops way_next_hops(enum way way, const struct forwarding *forwarding,
					     const struct sink_tree *tree, uint32_t router,
					     uint32_t target)
{
	return way == WAY_PRIMARY ? tree->next[router]
				  : forwarding_route(forwarding, router, target)->colours[way];
}

#endif
