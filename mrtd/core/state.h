// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * All that one router knows. Only the core writes it; show/ and northbound/ read it. A time of 0
 * means not yet. Its files, each of which calls only those before it:
 *
 *   intern.c, trie.c, emit.c   shared values, prefixes in order, the queue of effects
 *   work.c                     what is left to do, so that no step is long
 *   repair.c, neighbour.c      the life of a repair, as one table; the adjacencies
 *   group.c, rib.c, origin.c   routes, and the owners that their traffic goes to
 *   delivery.c                 which of those owners a repair can rely on
 *   message.c, local.c         probes and words on the wire; where probes come back to
 *   probe.c, trace.c           what is seen to work, and where the rest stops
 *   word.c                     who has caught up with the graph
 *   colour_routes.c, backups.c what zebra is given
 *   rib_update.c, *_plan.c     what zebra and the IGPs say; the repairs of a group
 *   handover.c, audit.c        what the kernel really holds
 *   onward.c                   whether others may send a repair's packets back
 *   survey.c                   what only the kernel tells of zebra's routes
 *   keep.c, entries.c          what each repair holds for each prefix
 *   install.c                  the order of all that work
 *   advertise.c, swap.c        our advert; when the trees follow the topology
 *   hold.c, area.c             when a repair ends; the review of an area
 *   status.c, core.c           what is claimed; events and deadlines
 */
#ifndef MRTD_CORE_STATE_H
#define MRTD_CORE_STATE_H

#include <sys/param.h>

#include "mrtd/core/intern.h"
#include "mrtd/core/memory.h"
#include "mrtd/core/route.h"
#include "mrtd/plan/microloop.h"
#include "mrtd/plan/recent.h"
#include "mrtd/plan/trust.h"

/* The check that the main table can take a repair's traffic back. */
struct handover {
	bool running;
	bool passed;
	size_t unconfirmed; /* prefixes under repair throughout, with no working route seen yet */
	int64_t next_at;
	uint32_t backoff_ms;
};

/* One failure that this router is ready for. */
struct repair {
	TAILQ_ENTRY(repair) link;
	struct core *core;
	struct area *area; /* NULL once retired */
	struct repair_key key;
	uint32_t number;
	enum repair_state state;

	struct switch_report switched; /* the last time that it went on */
	int64_t switched_at;
	int64_t failed_at; /* later than that if the adjacency has failed again since */
	/* The IGP may drop the adjacency late, after the repair for the flap itself has yielded. */
	int64_t flap_until;
	int64_t drill_until;
	trust_t trust;
	trust_t election_trust; /* the same in all recent graphs, if the neighbour is a DR */
	bool overdue;		/* prefixes have lacked a route for too long to wait for one */
	bool lost_carrier; /* as it went on; on a LAN the IGP's word is the cause all the same */
	bool hop_was_dead; /* at the last review */
	bool withholds;	   /* some route lacks its planned entry */
	bool rescan;	   /* its entries are to be judged again, as a retired one's always are */
	struct handover handover;

	size_t entry_count;  /* throws included */
	size_t prefix_count; /* the entries that repair */
};

/* An adjacency. A lost one is kept until its repair has ended. */
struct neighbour {
	TAILQ_ENTRY(neighbour) item;
	struct area *area;
	struct igp_adjacency adjacency; /* as last reported */
	bool present;			/* the IGP still reports it */
	bool working;			/* present with carrier, and established since */
	int64_t changed_at;		/* when it began or ceased to work */
	bool sole;			/* alone on a point-to-point link */
	/* Its place in the installed trees, or TOPOLOGY_NONE. */
	uint32_t link;
	uint32_t router;
	/* NULL if no number was left. */
	struct repair *repair;
	struct repair *segment_repair; /* on a LAN, shared by its neighbours */
};

/* What keeps this router out of an area's islands altogether. */
enum area_obstacle {
	OBSTACLE_NONE,
	OBSTACLE_TOO_LARGE,
	OBSTACLE_TOO_MANY_AREAS,
	OBSTACLE_VIRTUAL_LINKS,
};

enum marker {
	MARKER_NONE,
	MARKER_ADDED,
	MARKER_DELETED
};

/* Word that a router's kernel has caught up with the area's graph. */
struct word {
	struct microloops *loops; /* whom our new paths wait for; NULL until a route has moved */
	int64_t since;
	int64_t ask_at; /* TIME_NEVER while nobody is awaited */
	uint32_t next_router;

	uint64_t caught_up_graph, marked_graph; /* values of the area's graph_changes */
	enum marker marker;			/* the route that zebra has yet to answer for */
	int64_t marked_at;
	int64_t answers_second;
	uint32_t answers;
};

/* Where the probes of one tunnel stop. Its nodes are those of the trees. */
struct trace {
	struct path_key path; /* or zero */
	enum colour colour;
	int64_t agreed_at; /* the area's, when it began */
	uint32_t endpoint, passed, next;
	bool found; /* they do not pass `next` */
};

/* One OSPF area or IS-IS level. */
struct area {
	TAILQ_ENTRY(area) link;
	struct core *core;
	struct area_key key;
	struct node_key self;
	struct igp_area igp;
	bool complete;	      /* as in struct igp_status */
	uint64_t loss_serial; /* likewise */
	enum area_obstacle obstacle;
	TAILQ_HEAD(, neighbour) neighbours; /* by interface, then ID */
	size_t neighbour_count;
	TAILQ_HEAD(, repair) repairs;
	int64_t review_at; /* 0 after any news */
	bool replan;	   /* that news bears on routes */

	struct advert advert;	/* ours; its ineligible links are not kept */
	const uint8_t *flooded; /* its bytes, interned; NULL while we do not advertise */
	uint32_t address_attempt;

	struct snapshot *snapshot; /* the latest, or NULL */
	bool records_changed;	   /* since the snapshot */
	int64_t next_snapshot_at;
	struct recent_graphs recent;

	struct trees *trees;	   /* installed, or NULL outside any island */
	uint64_t installed_digest; /* of the snapshot that was last computed */
	uint64_t announced_digest; /* the same, once zebra has its colour routes */
	uint64_t computations;
	uint32_t computation_us;
	int64_t computed_at;
	int64_t recompute_at; /* after a computation that failed */

	uint64_t graph_changes; /* counted from 1 */
	bool graph_moved;	/* the trees are not on the graph of the snapshot */
	bool neighbour_lost;	/* one that they count on, whether or not the database says so */
	bool agreed;		/* they are current, and all routers of the island have them */
	int64_t agreed_at;
	int64_t graph_changed_at;
	int64_t digest_changed_at;
	int64_t outdated_since; /* 0 while the trees are those of the snapshot */
	int64_t spf_at;
	int64_t awaited_spf_at; /* the last run that ended a wait */
	bool awaiting_spf;	/* the IGP has yet to act on the last change of the graph */
	uint32_t wait_ms;	/* W: the largest convergence time that members advertise */
	uint32_t disagreeing;	/* routers of the island that advertise other trees */
	int64_t disagreed_at;	/* 0 without any, or while the trees are outdated */
	struct word word;
	struct trace trace;
};

/* From best to worst. */
enum verdict {
	VERDICT_WORKS,
	VERDICT_UNKNOWN,
	VERDICT_FIREWALLED, /* by this router, where only forwarded packets pass */
	VERDICT_NO_ADDRESS, /* for its probes to come back to */
	VERDICT_FULL_SIZE_LOST,
	VERDICT_LOST,
};

/* How much depends on a path, which sets how often it is probed. */
enum reliance {
	RELIANCE_TRACED = -1,
	RELIANCE_PLANNED,
	RELIANCE_IN_USE,
	RELIANCE_CONTESTED, /* in use although zebra has a route that may work */
};

/* A path's probes of one size. */
struct probe_series {
	int64_t answered;      /* when the last that came back was sent */
	int64_t waiting_since; /* when the one after it was */
	uint32_t unanswered;
	bool lost;
};

/* A tunnel or an alternate that is probed. */
struct path {
	UT_hash_handle hh;
	struct path_key key;
	struct area *area;
	uint64_t wanted_in; /* the RIB's epoch when a plan last relied on it */
	bool planned;	    /* not only traced */
	enum reliance reliance;
	enum verdict verdict;
	int64_t next_at;
	struct probe_series small, full;
	uint32_t round_trip_ms;
	uint32_t source, answered_source; /* which address its probes pretend to come from */
};

struct probes {
	struct path *paths; /* hashed by key */
	int64_t at, ran_at;
	size_t unknown, failing, contested;
	size_t resume_at; /* the place of the first path that the last tick had no room for */
	bool replan;	  /* once no verdict is unknown */
};

/* The Red and Blue routes to the other routers of each island. */
struct colour_routes {
	struct trie routes;
	bool outdated;
	bool unaudited; /* some have been sent since the last audit */
	/* An update goes through each area's routers, then checks which routes are left over. */
	uint32_t update;
	struct area *area;
	uint32_t node;
	struct colour_route *unchecked;
	struct net_address clash; /* an address that routers of two areas both use */
};

enum dump {
	DUMP_NONE,
	DUMP_FOR_AUDIT,
	DUMP_FOR_HANDOVER,
	DUMP_FOR_SURVEY,
};

/* Audits in a row that may miss a route before it counts as beyond mending. */
#define MOST_LOSSES 4

struct audit {
	int64_t at; /* TIME_NEVER unless one is wanted */
	uint32_t wait_ms;
	bool running;
	bool again;			 /* another was asked for meanwhile */
	bool wants_entries, has_entries; /* of the next and the running one; else only colours */
	bool unmended;			 /* it has found a route that writing again does not help */
	size_t faults;
	uint64_t writes_at_start;
};

struct handover_dump {
	uint16_t serial; /* a stale match after it wraps only costs another check */
	struct net_prefix last_prefix;
	int64_t started_at;
};

struct survey {
	bool wanted; /* zebra has told of a route since the last one began */
	int64_t started_at, next_at;
	struct net_prefix last_prefix;
};

struct work {
	bool due;
	STAILQ_HEAD(, route) entries, backups;
	STAILQ_HEAD(, walk) walks;
	struct route *walk_at; /* the first walk's next route, once it has begun */
};

struct effect_queue {
	struct queued_effect *items;
	size_t count, taken, capacity;
	struct core_effect current;
	const void *held; /* the interned value that `current` points to */
};

/* Since the daemon started. */
struct core_counters {
	uint64_t repairs, drills, computations;
	uint64_t plans;		/* groups planned */
	uint64_t table_writes;	/* entries written or erased */
	uint64_t colour_writes; /* colour routes sent to zebra */
	uint64_t backup_writes; /* backup routes sent to zebra */
	uint64_t zebra_refusals;
	uint64_t probes;
	uint64_t audits;
	uint64_t drifted_routes; /* found missing, extra or different by audits */
};

enum router_state {
	ROUTER_DISABLED,
	ROUTER_WITHOUT_ZEBRA,
	ROUTER_TOO_MANY_ROUTES,
	ROUTER_RUNNING,
};

struct core {
	int64_t now;
	struct settings settings; /* its addresses are interned */
	int64_t configure_at;	  /* when to act on them */
	enum router_state state;
	bool clearing;	  /* it has stopped running, and has yet to say EFFECT_STOP */
	uint32_t syncing; /* a bit for each IGP whose database is on its way */

	bool zebra_connected;
	unsigned int unanswered; /* routes sent to zebra */
	int64_t answered_at;	 /* the last that was sent or answered */

	struct dataplane_settings started_with;
	bool dataplane_ready;
	bool drops_ipv4_repairs;
	uint64_t secret;
	bool firewall_omits_tunnel[2];
	/* Our routes do not stay in the kernel, so we keep out of the islands for a while. */
	int64_t barred_until;
	uint32_t barred_for_ms;
	struct local_address *addresses;
	size_t address_count;
	struct interface_status *interfaces;
	size_t interface_count;

	TAILQ_HEAD(, area) areas; /* sorted by key */
	struct repair *repairs[MAX_REPAIRS];
	uint32_t numbers_used; /* at any time */
	TAILQ_HEAD(, repair) retired;
	size_t repairs_on;

	struct rib rib;
	struct entry_set *draft; /* one route's, while they are decided; has room for all repairs */
	const struct repair_action *throw; /* interned */
	struct colour_routes colours;
	struct probes probes;
	enum dump dump; /* the kernel takes one at a time */
	struct audit audit;
	struct handover_dump handover;
	struct survey survey;

	struct work work;
	struct effect_queue effects;
	struct intern_table values;
	struct core_counters counters;
};

#define FOR_EACH_AREA(core, each) TAILQ_FOREACH (each, &(core)->areas, link)
#define FOR_EACH_NEIGHBOUR(area, each) TAILQ_FOREACH (each, &(area)->neighbours, item)
#define FOR_EACH_REPAIR(area, each) TAILQ_FOREACH (each, &(area)->repairs, link)

/* An interface that the core has not been told of has no carrier. */
static inline struct interface_status *interface_find(const struct core *core, uint32_t ifindex)
{
	for (size_t i = 0; i < core->interface_count; i++)
		if (core->interfaces[i].ifindex == ifindex)
			return &core->interfaces[i];
	return NULL;
}

static inline bool has_carrier(const struct core *core, uint32_t ifindex)
{
	const struct interface_status *interface = interface_find(core, ifindex);

	return interface && interface->carrier;
}

#endif
