// SPDX-License-Identifier: GPL-2.0-or-later
/* Names the router that answered a probe. */
#ifndef MRTD_SHOW_SENDER_H
#define MRTD_SHOW_SENDER_H

#include "mrtd/topology/topology.h"

/* The router that has this address, or TOPOLOGY_NONE if in doubt. `previous_hop` may be NULL. */
uint32_t sender_find(const struct topology *topology, const struct net_address *address,
		     const struct node_key *previous_hop);

#endif
