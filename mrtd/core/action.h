// SPDX-License-Identifier: GPL-2.0-or-later
/* What a repair table does with the packets for one prefix. */
#ifndef MRTD_CORE_ACTION_H
#define MRTD_CORE_ACTION_H

#include "mrtd/topology/identity.h"

enum action_kind {
	ACTION_THROW, /* leave them to the next rule */
	ACTION_FORWARD,
	ACTION_TUNNEL,
};

/* No padding, and unused fields are zero: equal actions are equal as memory. */
struct repair_action {
	uint32_t kind;		     /* enum action_kind */
	struct area_key area;	     /* ACTION_TUNNEL: the area that the tunnel crosses */
	struct net_address endpoint; /* ACTION_TUNNEL: a colour address */
	struct net_address source;   /* for this router's own packets, or none */
	uint32_t hop_count;	     /* ACTION_FORWARD */
	struct next_hop hops[];	     /* sorted by ifindex, then gateway */
};

static inline size_t repair_action_size(const struct repair_action *action)
{
	return sizeof(*action) + action->hop_count * sizeof(action->hops[0]);
}

#endif
