// SPDX-License-Identifier: GPL-2.0-or-later
/* One OSPF area or IS-IS level: its latest topology, its installed trees, and when they swap. */
#ifndef MRTD_AREA_AREA_H
#define MRTD_AREA_AREA_H

#include "lib/hook.h"
#include "lib/typesafe.h"

#include "mrtd/feed/feed.h"
#include "mrtd/plan/trees.h"

PREDECL_DLIST(area_list);
PREDECL_DLIST(neighbour_list);
PREDECL_DLIST(repair_list);

/* What keeps this router out of an area's islands altogether. */
enum area_obstacle {
	OBSTACLE_NONE,
	OBSTACLE_TOO_LARGE,
	OBSTACLE_TOO_MANY_AREAS,
	OBSTACLE_VIRTUAL_LINKS,
};

/* Times are those of clock_ms(), and 0 before the first occurrence. */
struct area {
	struct area_list_item item;
	struct area_key key;
	struct node_key self;
	struct igp_area igp;
	enum area_obstacle obstacle;
	struct neighbour_list_head neighbours; /* by interface, then ID */
	struct repair_list_head repairs;

	struct advert advert; /* ours; its ineligible links are not kept */
	bool advertising;
	uint32_t address_attempt;

	struct snapshot *snapshot; /* the latest, or NULL */
	bool records_changed;	   /* since the snapshot */
	int64_t next_snapshot_at;

	struct trees *trees;	   /* installed, or NULL outside any island */
	uint64_t installed_digest; /* of the snapshot that was last computed */
	uint64_t computations;
	uint32_t computation_us;
	int64_t computed_at;

	int64_t graph_changed_at;
	int64_t digest_changed_at;
	int64_t outdated_since; /* 0 while the trees are those of the snapshot */
	int64_t spf_at;
	int64_t awaited_spf_at; /* the last run that ended a wait */
	bool awaiting_spf;	/* the IGP has yet to act on the last change of the graph */
	bool reviewed;		/* no news has come since the last review */
	uint32_t wait_ms;	/* W: the largest convergence time that members advertise */
	uint32_t dissenters;	/* routers of the island that advertise other trees */
	int64_t dissent_since;	/* 0 without dissenters, or while the trees are outdated */
	struct event *review;
};

DECLARE_DLIST(area_list, struct area, item);

/* Sorted by key. */
extern struct area_list_head areas;

enum computation_cause {
	COMPUTED_ON_JOINING,
	COMPUTED_FOR_TOPOLOGY,
	COMPUTED_FOR_ADVERTS
};

/* Runs after the swap. `old_root` is NULL if there were no trees; area->trees may be NULL. */
DECLARE_HOOK(trees_computed,
	     (const struct area *area, enum computation_cause cause,
	      const struct node_key *old_root),
	     (area, cause, old_root));

struct area *area_find(const struct area_key *key);

/* Makes the IGP's areas and neighbours those of its feed. */
void areas_follow_feed(enum igp igp);
void areas_remove_all(void);

/* Has the area looked at in a later event: snapshot, advert, repairs and trees. */
void area_review_soon(struct area *area);
void areas_review_soon(void);

/* Something changed that colour routes and repairs depend on. */
void areas_replan(void);

/* When all routers have left the paths of the old graph, or CLOCK_NEVER before our own SPF. */
int64_t area_converged_time(const struct area *area);
/* When the trees will swap at the earliest, or CLOCK_NEVER. */
int64_t area_swap_time(const struct area *area);
/* Strict rp_filter would drop others' repairs here, and they would hold them all the same. */
bool area_drops_repairs(const struct area *area);
/* The area's topology is at rest: its trees are current, and no repair is being held. */
bool area_is_quiet(const struct area *area);
/* Whether this router of the island advertises trees other than ours. */
bool area_node_dissents(const struct area *area, uint32_t node);

#endif
