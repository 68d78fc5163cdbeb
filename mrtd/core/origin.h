// SPDX-License-Identifier: GPL-2.0-or-later
/* Where a route's traffic leaves an area: the IGP routes that it rests on, and their owners. */
#ifndef MRTD_CORE_ORIGIN_H
#define MRTD_CORE_ORIGIN_H

#include "mrtd/core/state.h"

/* An IGP route that carries a group's traffic: the group's own, or one that resolves a gateway. */
struct resolver {
	const struct route_group *group;
	struct net_address gateway; /* none for the group's own */
};

typedef void resolver_fn(void *context, const struct resolver *resolver);

/* In these, `watcher` may be NULL, or is made to watch every address that was looked up. */
void origin_each_resolver(struct core *core, const struct route_group *group,
			  struct route_group *watcher, resolver_fn *visit, void *context);

struct owner {
	struct node_key key;
	uint64_t cost; /* orders owners as the IGP does, by kind of route first */
	const struct scoped_claim *claim; /* its own, or that of an ASBR behind it */
	bool is_border; /* an ABR on the way to that ASBR or its forwarding address */
};

/* The part of its cost that no distance outweighs: kind of route, and type 2 metric. */
uint64_t owner_rank(const struct owner *owner);

struct owner_list {
	size_t count;
	struct owner *owners; /* sorted by key, then cost; for scratch_free() */
	/* Other routers aim at a forwarding address beside the owner, maybe by another path. */
	bool approximate;
};

/* Whether the same node comes earlier, and so at a cost no greater. */
bool owner_is_repeated(const struct owner_list *list, size_t index);

/* The nodes of the area's latest snapshot by which it reaches a prefix with these claims. */
void origin_find_owners(const struct area *area, const struct claim_set *claims,
			struct route_group *watcher, struct owner_list *list);
/* Those that the topology has, each once, by their costs alone; for scratch_free(). */
struct mrt_owner *origin_locate_owners(const struct topology *topology,
				       const struct owner_list *list, size_t *count);
/* The best enum claim_kind among the claims that apply in the area, or UINT32_MAX. */
uint32_t origin_best_kind(const struct area *area, const struct claim_set *claims);

/* Whether a gateway of this recursive route has lost the route that resolved it. */
bool origin_is_cut_off(struct core *core, const struct route_group *group);

/* Changes when an entry of this repair may no longer lead to the prefix; 0 if none can. */
uint64_t entry_origin(const struct route_group *group, const struct repair *repair,
		      uint32_t avoids);

#endif
