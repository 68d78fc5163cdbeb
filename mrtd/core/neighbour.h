// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's adjacencies in an area, and the repairs that go with them. */
#ifndef MRTD_CORE_NEIGHBOUR_H
#define MRTD_CORE_NEIGHBOUR_H

#include "mrtd/core/state.h"

/* These set area->replan if anything changed that routes depend on. */
void neighbours_follow_igp(struct area *area, const struct igp_status *status);
/* Finds which of them work, and tells the repairs of those that have ceased to. */
void neighbours_review(struct area *area);
/* Forgets those that are lost and no longer repaired, or all. */
void neighbours_prune(struct area *area, bool all);

/* Finds their places in trees that were just installed. */
void neighbours_place(struct area *area);

/* The family of its next hop is AF_UNSPEC if the neighbour has no such address. */
struct next_hop neighbour_next_hop(const struct neighbour *neighbour, uint32_t family);
bool neighbour_is_placed(const struct neighbour *neighbour);
/*
 * The subnets of one link are several links in the graph, which fail together. The lowest stands
 * for them all, and the others are marked ineligible.
 */
const struct neighbour *neighbour_first_on_wire(const struct neighbour *neighbour);
bool neighbour_is_next_hop(const struct neighbour *neighbour, const struct next_hop *hop);

#endif
