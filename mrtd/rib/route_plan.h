// SPDX-License-Identifier: GPL-2.0-or-later
/* What should happen to a group's routes when each of their next hops fails. */
#ifndef MRTD_RIB_ROUTE_PLAN_H
#define MRTD_RIB_ROUTE_PLAN_H

#include "mrtd/area/neighbour.h"
#include "mrtd/plan/choice.h"
#include "mrtd/rib/group.h"

/* A next hop on a LAN has two of these: one for the neighbour, then one for the segment. */
struct planned_repair {
	struct next_hop primary;    /* resolved, for a recursive route */
	struct net_address gateway; /* the recursive next hop that it resolves, or none */
	const struct area *area;    /* NULL if the next hop is no IGP neighbour */
	const struct neighbour *neighbour;
	struct choice choice;	  /* its indexes are those of area->trees */
	struct table_entry entry; /* the action is NULL with METHOD_NONE */
	/* The hops by which the repair leaves; interned, or NULL with METHOD_NONE. */
	const struct repair_action *first_hops;
};

enum protection {
	PROTECTION_NONE,
	PROTECTION_LINK,
	PROTECTION_NODE
};

struct route_plan {
	enum protection protection;	 /* that of its weakest next hop */
	enum reason reason;		 /* for PROTECTION_NONE */
	const struct zebra_hops *backup; /* for zebra; interned, or NULL */
	size_t count;
	struct planned_repair *repairs;
};

struct route_plan *route_plan_new(struct route_group *group);
void route_plan_free(struct route_plan *plan);
/* Whether both lead to the same entries and backups. */
bool route_plan_equal(const struct route_plan *a, const struct route_plan *b);

enum protection choice_protection(const struct choice *choice);
/* Changes when an entry of this repair may no longer lead to the prefix; 0 if none can. */
uint64_t entry_origin(const struct route_group *group, const struct repair *repair,
		      uint32_t avoids);

#endif
