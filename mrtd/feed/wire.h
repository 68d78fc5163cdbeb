// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What a module and mrtd say to each other (doc/feed.md). Both run on one machine, so numbers are
 * in host order. An upgrade may restart mrtd or the IGP alone, so either must read the other's
 * first release. That ignores unknown bits of `problems`, and what follows the fields of a beat.
 */
#ifndef MRTD_FEED_WIRE_H
#define MRTD_FEED_WIRE_H

#include "mrtd/topology/advert.h"

#define WIRE_VERSION 1
#define WIRE_MAX_AREAS 256
#define WIRE_MAX_ADJACENCIES 8192

/* The lifeline: packets on a Unix socket in FRR's state folder. */

#define WIRE_LIFELINE_NAME "mrtd.feed"
/* A module that does not fit its daemon binds a socket of the daemon's name and this suffix. */
#define WIRE_MISFIT_SUFFIX ".mrt-misfit"

enum wire_phase {
	WIRE_RUNNING,
	WIRE_UNCONFIGURED,
	WIRE_RESTARTING, /* gracefully (RFC 3623, 2.2); nothing is exported meanwhile */
};

/* From the module. The first two fields are the same in every version. */
struct wire_beat {
	uint32_t version;
	uint32_t igp;
	uint32_t has_zebra;
	uint32_t phase;
	uint32_t grace_period_s; /* for which a successor may take over, should the IGP end now */
};

enum wire_order_kind {
	WIRE_ORDER_BEAT = 1,
	WIRE_ORDER_ADVERT,
};

/* From mrtd. A packet ends where its content does: an advert of no bytes is a withdrawal. */
struct wire_order {
	uint32_t kind;
	union {
		struct wire_grant {
			/* A new number asks for the whole database; 0 means stand by. */
			uint32_t session;
			uint32_t received; /* how many of the session's chunks have arrived */
		} beat;
		struct {
			uint32_t area;
			uint8_t bytes[ADVERT_MAX_SIZE];
		} advert;
	};
};

#define WIRE_ORDER_BEAT_SIZE (offsetof(struct wire_order, beat) + sizeof(struct wire_grant))
#define WIRE_ORDER_ADVERT_SIZE(length) (offsetof(struct wire_order, advert.bytes) + (length))

/* Marks mrtd's policy rules, which the module removes if the lifeline ends during a session. */
#define RULE_PROTOCOL 221 /* the number of our MRT profile */

/* The export: a stream of items, cut into numbered chunks that zebra relays to mrtd. */

#define WIRE_OPAQUE_TYPE 0x4d525401 /* far from the types that FRR assigns */
#define WIRE_CHUNK_SIZE 16000	    /* zebra drops messages of more than 16 KB */
#define WIRE_WINDOW 32		    /* chunks under way at which the module pauses */

struct wire_chunk {
	uint32_t igp;
	uint32_t session;
	uint32_t number; /* from 0 in each session */
};

/* A batch of records ends with the status. The first batch of a session is the whole database. */
enum wire_item_kind {
	WIRE_ITEM_RECORD = 1, /* a wire_key, then the LSA or LSP, or nothing if it is gone */
	WIRE_ITEM_STATUS,     /* a wire_status, its areas, then its adjacencies */
	WIRE_ITEM_BATCH_END,  /* stands for a status that has not changed */
};

struct wire_item {
	uint32_t kind;
	uint32_t length; /* of what follows */
};

/* One of the IGP's tables: the records of one type in one scope. */
struct wire_table {
	uint32_t area;
	uint16_t as_scope;
	uint16_t type;
};

struct wire_key {
	struct wire_table table;
	uint64_t id; /* in the order in which the IGP keeps the table */
};

#define WIRE_EXTERNALS_PENDING (1U << 31) /* as in struct igp_area, for all areas */

struct wire_status {
	struct node_key self;
	uint64_t loss_serial;
	uint32_t problems; /* enum feed_problem, and the bit above */
	uint16_t area_count;
	uint16_t adjacency_count;
};

/* As struct igp_area. */
struct wire_area {
	uint32_t id;
	uint32_t spf_runs;
	uint32_t longest_delay_ms;
	uint8_t has_ipv4;
	uint8_t has_ipv6;
	uint8_t takes_externals;
	uint8_t spf_pending;
};

/* As struct igp_adjacency. An address of all zeros is none. */
struct wire_adjacency {
	uint32_t area;
	uint32_t ifindex;
	uint64_t neighbour;
	struct node_key segment;
	uint32_t local_id;
	uint32_t metric;
	uint8_t ipv4[4];
	uint8_t ipv6[16];
	uint8_t on_lan;
	uint8_t established;
	uint8_t has_bfd;
	uint8_t reserved;
};

#define WIRE_MAX_RECORD_SIZE UINT16_MAX
#define WIRE_STATUS_SIZE(areas, adjacencies)                               \
	(sizeof(struct wire_status) + (areas) * sizeof(struct wire_area) + \
	 (adjacencies) * sizeof(struct wire_adjacency))
#define WIRE_MAX_ITEM_SIZE WIRE_STATUS_SIZE(WIRE_MAX_AREAS, WIRE_MAX_ADJACENCIES)

_Static_assert(WIRE_STATUS_SIZE(1, 1) == 32 + 16 + 64, "a new layout needs a new WIRE_VERSION");

/*
 * The trigger: a module's word that an adjacency is lost. It goes straight to mrtd's switch thread
 * as a Unix datagram, because zapi would queue it behind zebra's route work. The export repeats it.
 */

/* In FRR's state folder, which follows the -N pathspace. */
#define TRIGGER_SOCKET_NAME "mrtd.trigger"
#define TRIGGER_VERSION 1

/* In host order. Later versions may append fields. */
struct trigger_message {
	uint32_t version;
	uint32_t ifindex;
	struct area_key area;
	struct node_key neighbour;
	uint64_t serial; /* CLOCK_MONOTONIC in nanoseconds, so that it outlives a restart */
};

#endif
