// SPDX-License-Identifier: GPL-2.0-or-later
/* All that the core is told. It copies what it keeps, unless a comment says that it takes it. */
#ifndef MRTD_CORE_EVENT_H
#define MRTD_CORE_EVENT_H

#include "mrtd/core/action.h"
#include "mrtd/core/settings.h"
#include "mrtd/topology/frontend.h"

/* Those of enum igp, and these. */
enum route_source {
	SOURCE_OTHER = IGP_COUNT,
	SOURCE_RESERVED, /* a range that is never routed */
};

/* What zebra writes to the kernel, but does not tell its clients. */
struct route_details {
	struct net_address preferred_source; /* from `set src`, or none */
	uint32_t labelled; /* a hop pushes MPLS labels, or encapsulates otherwise */
};

/* zebra's choice for a prefix. No padding. */
struct selected_route {
	uint8_t source; /* enum igp or enum route_source */
	uint8_t type;	/* zebra's name for the source, which is only shown */
	/* Set by the core: gone with the route to its gateway, and kept while it is repaired. */
	uint16_t orphaned;
	struct route_details details; /* set by the core too */
	uint32_t hop_count;
	/* One with no ifindex is recursive, and one with no gateway is local or a blackhole. */
	struct next_hop hops[];
};

static inline size_t selected_route_size(size_t hop_count)
{
	return sizeof(struct selected_route) + hop_count * sizeof(struct next_hop);
}

/* A dead IGP has no areas. */
struct igp_status {
	enum igp igp;
	bool complete; /* its whole database has arrived */
	bool syncing;  /* it is on its way */
	struct node_key self;
	const struct igp_area *areas;
	size_t area_count;
	const struct igp_adjacency *adjacencies;
	size_t adjacency_count;
	uint64_t loss_serial; /* that of the last lost adjacency which `adjacencies` reflects */
};

struct interface_status {
	uint32_t ifindex;
	bool carrier;
	bool ineligible; /* RFC 7812, 7.3.2 */
};

/* No padding. */
struct local_address {
	uint32_t ifindex;
	struct net_address address;
};

enum table_kind {
	TABLE_RED = COLOUR_RED,
	TABLE_BLUE = COLOUR_BLUE,
	TABLE_BACKUP,
	TABLE_MAIN,
	TABLE_REPAIR,
};

/* One route as the kernel holds it. */
struct fib_route {
	enum table_kind table;
	uint32_t repair; /* with TABLE_REPAIR */
	struct net_prefix prefix;
	/* In the main and colour tables, the hops that are alive; ACTION_TUNNEL if any
	 * encapsulates. */
	const struct repair_action *action;
};

enum switch_cause {
	SWITCH_CARRIER_LOSS,
	SWITCH_ADJACENCY_LOSS,
	SWITCH_DRILL,
};

struct switch_report {
	uint32_t repair;
	enum switch_cause cause;
	uint64_t loss_serial; /* of the IGP's word, if that was the cause, or 0 */
	uint32_t duration_us; /* from hearing of the failure to the kernel's acknowledgement */
};

/* Each names the member of struct core_event that it uses. */
enum core_event_type {
	/* From the operator. */
	CORE_SETTINGS, /* settings */
	CORE_DRILL,    /* drill: starts one, prolongs it, or with a duration of 0 ends it */

	/* From zebra. */
	CORE_ZEBRA,	   /* connected: either way, zebra has forgotten all that it was told */
	CORE_ROUTE,	   /* route: of the main table; `selected` is NULL if there is none */
	CORE_ADDRESS,	   /* address: of this router; all come again after CORE_ZEBRA */
	CORE_ZEBRA_ANSWER, /* answer: to one EFFECT_ZEBRA_ROUTE */

	/* From an IGP. */
	CORE_CLAIM,    /* claim: a changed record adds its new claims before it drops the old */
	CORE_DATABASE, /* area: a record that shapes its topology has changed */
	CORE_IGP,      /* igp: follows each batch of the two above */

	/* The results of computations. Both are taken. */
	CORE_TOPOLOGY, /* topology: answers EFFECT_READ_TOPOLOGY; NULL when out of memory */
	CORE_TREES,    /* trees: answers EFFECT_COMPUTE_TREES with what trees_compute() gave */

	/* From the data plane. */
	CORE_DATAPLANE, /* dataplane: after EFFECT_START it is not ready until it says so */
	CORE_INTERFACE, /* interface: before an adjacency uses it, and at each change */
	CORE_SWITCHED,	/* switched: each time that a repair goes on, whoever turned it on */
	CORE_DRIFT,	/* our routes in the kernel may differ from what was written */
	CORE_FIB_ROUTE, /* fib: answers EFFECT_DUMP; of several to one prefix, the used one first */
	CORE_DUMP_END,	/* complete */
	CORE_DATAGRAM,	/* datagram: the payload of one that came */
};

struct core_event {
	enum core_event_type type;
	union {
		const struct settings *settings;
		struct {
			uint32_t repair;
			uint32_t duration_ms;
		} drill;

		bool connected;
		struct {
			struct net_prefix prefix;
			const struct selected_route *selected;
		} route;
		struct {
			struct local_address local;
			bool added;
		} address;
		struct {
			enum table_kind table;
			bool refused;
			struct net_prefix prefix;
		} answer;

		struct {
			struct area_key scope;
			struct net_prefix prefix;
			struct prefix_claim claim;
			bool added;
		} claim;
		struct area_key area;
		struct igp_status igp;

		struct {
			struct area_key area;
			struct topology *topology;
			uint32_t duration_us;
		} topology;
		struct {
			struct area_key area;
			enum mrt_status status;
			struct trees *trees;
			uint32_t duration_us;
		} trees;

		struct {
			bool ready;
			bool drops_ipv4_repairs;       /* as strict rp_filter does */
			uint64_t secret;	       /* random, and the same until EFFECT_STOP */
			bool firewall_omits_tunnel[2]; /* for IPv4 and IPv6, in ways that no probe
							  meets */
		} dataplane;
		struct interface_status interface;
		struct switch_report switched;
		struct fib_route fib;
		bool complete;
		struct {
			const uint8_t *bytes;
			size_t length;
			bool coloured; /* it was for a colour address, which no host can reach */
		} datagram;
	};
};

typedef void core_event_fn(const struct core_event *event);

#endif
