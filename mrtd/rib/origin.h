// SPDX-License-Identifier: GPL-2.0-or-later
/* Where a route's traffic leaves an area: the IGP routes that it rests on, and their owners. */
#ifndef MRTD_RIB_ORIGIN_H
#define MRTD_RIB_ORIGIN_H

#include "mrtd/area/area.h"
#include "mrtd/rib/group.h"

/* An IGP route that carries a group's traffic: the group's own, or one that resolves a gateway. */
struct carrier {
	const struct route_group *group;
	struct net_address gateway; /* none for the group's own */
};

typedef void carrier_fn(void *context, const struct carrier *carrier);

/* In these, `watcher` may be NULL, or is made to watch every address that was looked up. */
void origin_each_carrier(const struct route_group *group, struct route_group *watcher,
			 carrier_fn *visit, void *context);

struct owner {
	struct node_key key;
	uint64_t cost; /* orders owners as the IGP does, by kind of route first */
};

struct owner_list {
	size_t count;
	size_t capacity;
	struct owner *owners; /* sorted by key, each once */
	/* Other routers aim at a forwarding address beside the owner, maybe by another path. */
	bool approximate;
};

/* The nodes of the area's latest snapshot by which it reaches a prefix with these claims. */
void origin_find_owners(const struct area *area, const struct claim_set *claims,
			struct route_group *watcher, struct owner_list *list);
/* The best enum claim_kind among the claims that apply in the area, or UINT32_MAX. */
uint32_t origin_best_kind(const struct area *area, const struct claim_set *claims);
void owner_list_free(struct owner_list *list);

/*
 * Changes when the group's gateways or their owners do, costs and the router `ignored` aside.
 * It is 0 when the area has no owner left.
 */
uint64_t origin_fingerprint(const struct route_group *group, const struct area *area,
			    const struct node_key *ignored);

/* Whether a gateway of this recursive route has lost the route that resolved it. */
bool origin_is_cut_off(const struct route_group *group);

/* The IGP that installs routes of this type, or -1. */
int igp_of_route_type(uint8_t type);

#endif
