// SPDX-License-Identifier: GPL-2.0-or-later
/* The model IGP: adjacency.c forms adjacencies, flooding.c spreads records, spf.c finds routes. */
#ifndef TESTS_SIM_IGP_H
#define TESTS_SIM_IGP_H

#include "tests/sim/network.h"

enum record_kind {
	RECORD_LINKS,	 /* a router's links and own prefixes, and the LANs whose DR it is */
	RECORD_PREFIXES, /* an area's summaries, or the AS's externals */
	RECORD_ADVERT,
};
#define RECORD_KINDS 3

#define AS_SCOPE AREA_COUNT
/* Each router originates one record for each slot of its scopes. */
#define SLOT_COUNT ((AREA_COUNT + 1) * RECORD_KINDS)

static inline uint32_t slot_of(uint32_t scope, enum record_kind kind)
{
	return scope * RECORD_KINDS + kind;
}

enum item_type {
	ITEM_NEIGHBOUR, /* target: the router at the other end */
	ITEM_TRANSIT,	/* target: the LAN's DR */
	ITEM_ATTACHED,	/* target: a router on the LAN whose DR we are */
	ITEM_BORDER,	/* target: an ASBR in another area */
	ITEM_PREFIX,	/* target: the prefix */
};

/* No padding. */
struct item {
	uint8_t type;
	uint8_t target;
	uint8_t link;
	uint8_t claim_kind;
	uint32_t cost;
};

#define MAX_ITEMS (3 * MAX_ARCS + MAX_PREFIXES + MAX_ROUTERS)

/* It never changes, and lasts as long as the network. */
struct record {
	uint32_t serial; /* higher is newer */
	uint32_t size;
	struct item items[]; /* or the advert's bytes */
};

#define for_each_item(each, record)                                         \
	for (const struct item *(each) = (record) ? (record)->items : NULL; \
	     (each) && (each) < (record)->items + (record)->size / sizeof(*(each)); (each)++)

struct database {
	const struct record *records[SLOT_COUNT][MAX_ROUTERS];
};

/* The lowest rank wins, and then the lowest cost. */
struct igp_route {
	bool exists;
	uint8_t claim_kind;
	uint8_t area;
	uint32_t arcs; /* none if it is our own */
	uint64_t rank;
	uint32_t cost;
};

struct igp_instance {
	bool running;

	uint32_t adjacent; /* arcs */
	uint32_t audible;
	uint64_t loss_serial;
	int64_t joined_at[MAX_LINKS];
	uint32_t designated[MAX_LINKS]; /* a LAN's DR or DIS, or NONE */
	struct timer loss[MAX_ARCS], hello[MAX_ARCS];

	struct database database;
	uint32_t unsent[SLOT_COUNT]; /* by originator */
	struct timer flood;
	struct timer origination[SLOT_COUNT];
	int64_t next_origination_at[SLOT_COUNT];
	uint8_t adverts[AREA_COUNT][ADVERT_MAX_SIZE];
	size_t advert_lengths[AREA_COUNT];

	struct timer spf;
	uint32_t spf_runs;
	int64_t spf_at;
	uint32_t hold_ms;
	struct igp_route routes[MAX_PREFIXES];
	struct igp_route asbrs[MAX_ROUTERS];
	bool attached; /* IS-IS: level 2 leads to another area */
};

void igp_new(struct router *router);
void igp_start(struct router *router);
void igp_kill(struct router *router);
/* As after a long rest: nothing that it has done delays its next record or SPF. */
void igp_calm(struct router *router);
/* Call it for every router after a change of the wires, or of which IGPs run. */
void igp_sense(struct router *router);

void flooding_init(struct router *router);
/* Originates, as the timers allow, those of the router's records that are out of date. */
void flooding_refresh(struct router *router);
/* Offers the neighbours the whole database (RFC 2328, 10.3; ISO 10589, 7.3.15.3). */
void flooding_synchronise(struct router *router);
void flooding_advertise(struct router *router, uint32_t area, const uint8_t *bytes, size_t length);
void flooding_withdraw_adverts(struct router *router);

void spf_init(struct router *router);
void spf_schedule(struct router *router);

static inline bool is_border_router(const struct router *router)
{
	return router->network->borders & BIT(router->index);
}

#endif
