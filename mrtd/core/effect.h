// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the core asks for. What an effect points to lasts until the next one is taken. */
#ifndef MRTD_CORE_EFFECT_H
#define MRTD_CORE_EFFECT_H

#include "mrtd/core/event.h"
#include "mrtd/core/message.h"

#define TIME_NEVER INT64_MAX

enum protection {
	PROTECTION_NONE,
	PROTECTION_LINK,
	PROTECTION_NODE
};

/* Of primaries and of backups in one route, and of backups for one primary. */
#define ZEBRA_MAX_HOPS 64
#define ZEBRA_MAX_BACKUPS_PER_HOP 8

struct zebra_hop {
	struct next_hop hop;
	/* A primary's backups, counted from the first backup. */
	uint32_t first_backup;
	uint32_t backup_count;
};

/* The next hops of one route of ours; with none, it is a blackhole. No padding. */
struct zebra_hops {
	uint32_t primary_count;
	uint32_t backup_count;
	struct zebra_hop hops[]; /* primaries, then backups */
};

static inline size_t zebra_hops_size(size_t count)
{
	return sizeof(struct zebra_hops) + count * sizeof(struct zebra_hop);
}

/* The failure that a repair answers. */
struct repair_key {
	struct area_key area;
	uint32_t ifindex;
	bool whole_segment; /* a LAN itself; its repair wins over those of its neighbours */
	bool on_lan;
	struct node_key neighbour; /* unless whole_segment */
};

enum repair_state {
	REPAIR_ARMED,	  /* off; its entries follow zebra's routes */
	REPAIR_SWITCHING, /* the data plane has been told to turn it on */
	REPAIR_DRILL,	  /* on, though nothing has failed */
	REPAIR_HOLDING,	  /* on; entries stay although routes move, to cover micro-loops */
	REPAIR_DRAINING,  /* on; entries go as zebra's routes leave the adjacency */
	REPAIR_RETIRED,	  /* off for good; freed with its last entry */
};

enum repair_event {
	REPAIR_FAILED,	 /* the adjacency, or the segment's last one, is lost */
	REPAIR_SWITCHED, /* the data plane has turned it on for a failure */
	REPAIR_DRILL_ORDERED,
	REPAIR_DRILL_SWITCHED,
	REPAIR_HOLD_OVER,
	REPAIR_CONVERGED,
	REPAIR_RESTORED,
	REPAIR_DRILL_OVER,
	REPAIR_DRILL_INTERRUPTED,
	REPAIR_SHUTDOWN, /* its neighbour is forgotten */
};

/* A step in the life of a repair. A drill that meets a real failure both ends and starts. */
struct repair_change {
	struct repair_key key;
	struct switch_report switched; /* the last time that it went on; always names the repair */
	enum repair_state from, to;
	enum repair_event event;
	bool ended, started;
	int64_t on_for_ms; /* if it ended */
	size_t prefixes;
};

/*
 * A UDP packet for mrtd's own port. A probe's destination is an ordinary address of ours, so that
 * the kernel at the far end forwards it back; a word's is the colour address that it is sent to.
 */
struct datagram {
	struct net_address source, destination;
	/*
	 * It is handed to this neighbour as it is; or, with no ifindex, it goes through a tunnel
	 * from `tunnel_source` to this colour address. That tunnel is of no area, so that a repair
	 * may carry a probe back.
	 */
	struct next_hop via;
	struct net_address tunnel_source;
	bool full_size; /* padded to the largest packet that hosts send */
	uint8_t bytes[MESSAGE_SIZE];
};

enum dump_scope {
	DUMP_OWN_TABLES, /* the colour and repair tables */
	DUMP_COLOUR_TABLES,
	DUMP_MAIN_TABLE,
};

enum computation_cause {
	COMPUTED_ON_JOINING,
	COMPUTED_FOR_TOPOLOGY,
	COMPUTED_FOR_ADVERTS
};

/* Each names the member of struct core_effect that it uses. */
enum core_effect_type {
	/* For the whole router. */
	EFFECT_START, /* settings: set the data plane up, and report all routes and databases */
	EFFECT_STOP,  /* stop reporting, and remove all from the kernel, repair entries included */

	/* For the data plane. Its repairs are numbered from 0 to MAX_REPAIRS - 1. */
	EFFECT_ADDRESSES,  /* addresses: this router's, in all areas */
	EFFECT_INTERFACES, /* interfaces: those with IGP neighbours; only they may bring colours */
	/*
	 * repair: a new one is off and empty. Carrier loss turns on an interface's segment repair,
	 * or all of its repairs if it is no LAN. The IGP's word turns on the neighbour's, and the
	 * segment's too when that was its last neighbour.
	 */
	EFFECT_ARM,
	EFFECT_DISARM,	 /* repair: its entries have been erased, unless EFFECT_STOP follows */
	EFFECT_TURN_ON,	 /* repair: does what its cause does; a drill turns on just this one */
	EFFECT_TURN_OFF, /* repair */
	EFFECT_ENTRY,	 /* entry: writes it, or erases it if the action is NULL */
	EFFECT_DUMP,	 /* dump: read those routes back */
	EFFECT_SEND,	 /* datagram: one that cannot be sent is dropped */

	/* For zebra and the IGPs. */
	EFFECT_ZEBRA_ROUTE, /* route: adds or replaces it, or deletes it if `hops` is NULL */
	EFFECT_ADVERT,	    /* advert: from advert_encode(); a length of 0 withdraws it */

	/* Computations, which need the feed's records or a clock. Answer before the next event. */
	EFFECT_READ_TOPOLOGY, /* area */
	EFFECT_COMPUTE_TREES, /* snapshot */

	/* For the log and the history. */
	EFFECT_NEIGHBOUR_CHANGED, /* neighbour */
	EFFECT_REPAIR_CHANGED,	  /* change */
	EFFECT_TREES_SWAPPED,	  /* swap */
	EFFECT_PATH_CHANGED,	  /* path: it has begun or ceased to be seen to work */
	EFFECT_WORD_TAKEN,	  /* word */
	EFFECT_ZEBRA_REFUSED,	  /* route: the first of a burst */
	EFFECT_DRIFT_CORRECTED,	  /* count: of routes */
};

struct core_effect {
	enum core_effect_type type;
	union {
		const struct dataplane_settings *settings;

		struct {
			const struct area_addresses *list;
			size_t count;
		} addresses;
		struct {
			const uint32_t *ifindexes; /* one may be there more than once */
			size_t count;
		} interfaces;
		struct {
			uint32_t number;
			struct repair_key key;
			enum switch_cause cause; /* with EFFECT_TURN_ON */
		} repair;
		struct {
			uint32_t repair;
			struct net_prefix prefix;
			const struct repair_action *action;
		} entry;
		enum dump_scope dump;
		struct datagram datagram;

		struct {
			enum table_kind table;
			struct net_prefix prefix;
			const struct zebra_hops *hops;
		} route;
		struct {
			struct area_key area;
			const uint8_t *bytes;
			size_t length;
		} advert;

		struct area_key area;
		struct snapshot *snapshot;

		struct {
			struct igp_adjacency adjacency;
			bool working;
		} neighbour;
		struct repair_change change;
		struct {
			struct area_key area;
			enum computation_cause cause;
			struct node_key old_root; /* unless COMPUTED_ON_JOINING */
		} swap;
		struct {
			struct path_key key;
			bool works;
		} path;
		struct {
			struct area_key area;
			struct node_key router;
		} word;
		size_t count;
	};
};

#endif
