// SPDX-License-Identifier: GPL-2.0-or-later
/* Every prefix that zebra has selected a route for, or that an IGP's database names. */
#ifndef MRTD_RIB_RIB_H
#define MRTD_RIB_RIB_H

#include "lib/table.h"
#include "lib/typesafe.h"

#include "mrtd/core/action.h"
#include "mrtd/topology/frontend.h"

/* zebra's choice for a prefix. Interned, and without padding. */
struct selected_route {
	uint8_t type; /* ZEBRA_ROUTE_*; ZEBRA_ROUTE_SYSTEM marks a range that is never routed */
	/* Gone from zebra with the route to its gateway, and kept while its repair is held. */
	uint8_t orphaned;
	uint16_t hop_count;
	struct next_hop hops[]; /* an ifindex of 0 means recursive */
};

static inline size_t selected_route_size(size_t hop_count)
{
	return sizeof(struct selected_route) + hop_count * sizeof(struct next_hop);
}

struct scoped_claim {
	struct area_key scope;
	struct prefix_claim claim;
};

/* Interned and sorted. A claim that two records make is in it twice. */
struct claim_set {
	size_t count;
	struct scoped_claim claims[];
};

/* What one repair table holds for a prefix. No padding. */
struct table_entry {
	struct repair *repair;
	const struct repair_action *action; /* interned; NULL while it only covers */
	uint64_t origin;		    /* entry_origin() when it was planned */
	uint32_t avoids;		    /* enum mrt_avoids */
	/* More specific routes need throws. Set a step before the action is written. */
	uint32_t covers;
};

/* Interned, and sorted by table number. */
struct entry_set {
	size_t count;
	struct table_entry entries[];
};

PREDECL_DLIST(group_routes);
PREDECL_LIST(table_queue);
PREDECL_LIST(backup_queue);

struct route {
	struct route_node *node;
	struct route *parent; /* finding it in the trie would take most of a rewrite's time */
	struct route_group *group;
	struct group_routes_item group_item;

	const struct entry_set *written; /* in the repair tables, or NULL */
	const struct zebra_hops *backup; /* handed to zebra, or NULL */
	struct table_queue_item table_item;
	struct backup_queue_item backup_item;
	bool table_queued;
	bool backup_queued;
	bool backup_doubted;	/* its interface was down, so the kernel may have dropped it */
	bool rewrite;		/* the kernel may not hold what `written` says */
	uint16_t seen;		/* how often the running dump has met it */
	uint16_t handover_dump; /* the last one that has dealt with it */
};

DECLARE_DLIST(group_routes, struct route, group_item);

void rib_init(void);
void rib_finish(void);
/* zebra never tells of link-local and multicast routes, yet a default's repair must spare them. */
void rib_reserve_local_ranges(void);
/* Forgets every route; install_forget() comes first. */
void rib_clear(void);

/* `selected` is copied; NULL means that zebra has no route. */
void rib_select(const struct prefix *prefix, const struct selected_route *selected);
/* Takes the reference to `claims`. */
void rib_set_claims(const struct prefix *prefix, const struct claim_set *claims);

/* Forgets an orphaned route that has no repair left, and frees a route that nothing needs. */
void rib_tidy(struct route *route);

struct route *rib_find(const struct prefix *prefix);
/* The most specific route that holds the address, whatever its state, and each wider one. */
struct route *rib_match(const struct net_address *address);
struct route *route_parent(const struct route *route);
/* In order of prefix, IPv4 first. Nothing may free a route during the walk. */
struct route *rib_first(void);
struct route *route_successor(const struct route *route);
/* The next route in the walk after a prefix that may have none. */
struct route *rib_after(const struct prefix *prefix);
/* The next route in the walk that lies within `top`. */
struct route *route_successor_within(const struct route *route, const struct route *top);
size_t rib_route_count(void);
/* Whether zebra has selected any route of this IGP. */
bool rib_has_routes_of(enum igp igp);

bool route_is_selected(const struct route *route);
bool route_has_more_specifics(const struct route *route);
bool route_has_repair_entry(const struct route *route);
const struct table_entry *entry_set_find(const struct entry_set *set, const struct repair *repair);
const struct table_entry *route_find_entry(const struct route *route, const struct repair *repair);

#endif
