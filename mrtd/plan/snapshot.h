// SPDX-License-Identifier: GPL-2.0-or-later
/* An area as this router saw it at one moment. It never changes, and so can be shared. */
#ifndef MRTD_PLAN_SNAPSHOT_H
#define MRTD_PLAN_SNAPSHOT_H

#include "mrtd/topology/island.h"

struct snapshot {
	_Atomic unsigned int references;
	struct topology *topology; /* the part that this router reaches */
	enum membership *membership;
	uint32_t self;
	uint64_t graph_digest;
	uint64_t owner_digest; /* of what else decides where a prefix's packets go */
	uint8_t irregular;     /* the families of all nodes */
	uint64_t digest;       /* of all that the trees depend on */
};

/* Takes `topology`. Returns NULL if `self` is not in it, or when out of memory. */
struct snapshot *snapshot_new(struct topology *topology, const struct node_key *self);
struct snapshot *snapshot_retain(struct snapshot *snapshot);
void snapshot_release(struct snapshot *snapshot);

/* The advert of a router that may share an island with us, or NULL. */
const struct advert *snapshot_member_advert(const struct snapshot *snapshot, uint32_t node);

#endif
