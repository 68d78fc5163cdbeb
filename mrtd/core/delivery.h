// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Which owners of a prefix a repair can rely on. RFC 7812, 11.1 trusts one to deliver only if it
 * always prefers its own way out (doc/owners.md).
 */
#ifndef MRTD_CORE_DELIVERY_H
#define MRTD_CORE_DELIVERY_H

#include "mrtd/core/origin.h"

struct delivery {
	struct mrt_owner *owners; /* in the area's trees; for scratch_free() */
	size_t count;
	bool may_need_neighbour; /* an owner may pass the packets on to the failed router */
};

/* For one next hop of the IGP route `resolver`, whose owners are `list`. */
struct delivery delivery_judge(const struct planned_repair *planned,
			       const struct route_group *resolver, const struct owner_list *list);

/* The value of `exits` in our advert. */
uint8_t delivery_own_exits(struct area *area);

#endif
