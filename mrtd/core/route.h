// SPDX-License-Identifier: GPL-2.0-or-later
/* The part of the core's state that grows with the routes. */
#ifndef MRTD_CORE_ROUTE_H
#define MRTD_CORE_ROUTE_H

#include <sys/queue.h>
#include <uthash.h>

#include "mrtd/core/effect.h"
#include "mrtd/core/trie.h"

struct scoped_claim {
	struct area_key scope;
	struct prefix_claim claim;
	uint32_t is_default, reserved;
};

/* Interned and sorted. A claim that two records make is in it twice. */
struct claim_set {
	size_t count;
	struct scoped_claim claims[];
};

/* What one repair does with a prefix. No padding. */
struct repair_entry {
	struct repair *repair;
	const struct repair_action *action; /* interned; NULL while it only covers */
	uint64_t origin;		    /* entry_origin() when it was planned */
	uint64_t endpoint;		    /* of a tunnel: the router's ID */
	uint32_t avoids;		    /* enum mrt_avoids */
	/* More specific routes need throws. Set a step before the action is written. */
	uint32_t covers;
};

/* Interned, and sorted by the repairs' numbers. */
struct entry_set {
	size_t count;
	struct repair_entry entries[];
};

static inline size_t entry_set_size(size_t count)
{
	return sizeof(struct entry_set) + count * sizeof(struct repair_entry);
}

/* A next hop on a LAN has two of these: one for the neighbour, then one for the segment. */
struct planned_repair {
	struct next_hop primary;	   /* resolved, for a recursive route */
	struct net_address gateway;	   /* the recursive next hop that it resolves, or none */
	const struct neighbour *neighbour; /* NULL if the next hop is no IGP neighbour */
	struct area_key area;		   /* the neighbour's */
	bool whole_segment;
	struct choice choice;	   /* its indexes are those of the area's trees */
	struct repair_entry entry; /* the action is NULL with METHOD_NONE */
	/* The hops by which the repair leaves; interned, or NULL with METHOD_NONE. */
	const struct repair_action *first_hops;
	/* The route's other working hops, for when the entry is withheld; interned, or NULL. */
	const struct repair_action *survivors;
};

/* What should happen to a group's routes when each of their next hops fails. */
struct route_plan {
	enum protection protection;	 /* that of its weakest next hop */
	enum reason reason;		 /* for PROTECTION_NONE */
	const struct zebra_hops *backup; /* for zebra; interned, or NULL */
	size_t count;
	struct planned_repair *repairs;
};

/* Both are interned, or NULL. No padding. */
struct group_key {
	const struct selected_route *selected;
	const struct claim_set *claims;
	size_t family;
};

/* Routes with the same next hops and the same claims share one group, and so one plan. */
struct route_group {
	UT_hash_handle hh;
	struct group_key key;
	TAILQ_HEAD(, route) routes;
	size_t route_count;
	size_t queued_count; /* those whose entries are yet to be decided */

	struct route_plan plan; /* while stale, its neighbours and repairs may have been freed */
	uint64_t planned_in;	/* the RIB's epoch, or 0 */
	TAILQ_ENTRY(route_group) link; /* among the stale or the planned */
	SLIST_HEAD(, watch) watches;

	struct route *unqueued; /* after a change of plan, the first that is yet to be queued */
	TAILQ_ENTRY(route_group) changed_link;
};

struct route {
	struct trie_node *node;
	struct route_group *group;
	TAILQ_ENTRY(route) group_link;

	const struct entry_set *written; /* in the data plane, or NULL */
	const struct zebra_hops *backup; /* handed to zebra, or NULL */
	STAILQ_ENTRY(route) entry_link, backup_link;
	bool entries_queued : 1, backup_queued : 1;
	bool withheld : 1;   /* it lacks a planned entry, which could do harm in a repair that is on
			      */
	bool backup_doubted; /* its interface was down, so the kernel may have dropped it */
	bool rewrite;	     /* the kernel may not hold what `written` says */
	uint8_t losses;	     /* audits in a row that have not found it */
	uint16_t seen;	     /* how often the running audit has met it */
	uint16_t handover_dump; /* the last one that has dealt with it */
};

static inline void route_set_queued(struct route *route, bool queued)
{
	route->group->queued_count += queued - route->entries_queued;
	route->entries_queued = queued;
}

/* Every prefix that zebra has selected a route for, or that an IGP's database names. */
struct rib {
	struct trie routes;
	size_t route_count;
	size_t igp_route_count[IGP_COUNT];

	struct route_group *groups; /* hashed by key */
	TAILQ_HEAD(, route_group) stale, planned, changed;
	uint64_t epoch;	     /* counting it up makes every plan stale */
	struct trie watched; /* the addresses whose routes plans depend on */
};

#endif
