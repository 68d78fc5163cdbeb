// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The simulated network: its routers and wires, and their names and addresses. The simulator may
 * include the core and what lies below it, and nothing else of mrtd (doc/simulator.md).
 */
#ifndef TESTS_SIM_NETWORK_H
#define TESTS_SIM_NETWORK_H

#include <stdio.h>

#include "mrtd/core/core.h"
#include "tests/sim/agenda.h"
#include "tests/sim/scenario.h"

/* mrtd never steers the IGP, so both twins share one, and each router has a kernel for each. */
enum twin {
	WITH_MRTD,
	CONTROL
};
#define TWIN_COUNT 2

enum cut {
	CUT_NONE,
	CUT_SILENT,
	CUT_CARRIER
};

/* A router's way to one neighbour on one link. They are sorted by link, then by address. */
struct arc {
	uint32_t link;
	struct router *peer;
	uint32_t reverse; /* among the peer's arcs */
	struct next_hop hop;
};

struct router {
	struct network *network;
	uint32_t index;
	struct router_config config;
	struct node_key key;
	uint32_t arc_count;
	struct arc arcs[MAX_ARCS];
	uint64_t links;

	enum cut failure;
	enum cut port_cuts[MAX_LINKS];
	uint32_t costs[MAX_LINKS];
	uint32_t carrier; /* arcs */
	uint32_t passing; /* arcs on which a packet arrives */

	struct timer unheard; /* runs while a change that no IGP floods may be unknown */

	struct igp_instance *igp;
	struct zebra *zebra;
	struct daemon *daemon;
	struct kernel *kernels[TWIN_COUNT];
};

struct network {
	const struct scenario *scenario;
	enum igp igp;
	uint32_t family;
	struct agenda agenda;
	uint32_t router_count;
	struct router routers[MAX_ROUTERS];
	uint32_t borders; /* routers: ABRs, or those of both levels */
	enum cut cuts[MAX_LINKS];
	bool withdrawn[MAX_OWNERS];

	uint32_t prefix_count; /* the scenario's, and then others that a core has named */
	struct net_prefix prefixes[MAX_PREFIXES];
	uint32_t wider[MAX_PREFIXES];  /* the next shorter match, or NONE */
	uint64_t within[MAX_PREFIXES]; /* the prefixes that it matches, itself included */

	GPtrArray *records; /* every version that the IGP has originated */
	struct judge *judge;
	uint64_t digest; /* of all effects, in their order */
	FILE *trace;	 /* or NULL */
	int64_t trace_origin;
};

#define for_each_router(each, network)                    \
	for (struct router * (each) = (network)->routers; \
	     (each) < (network)->routers + (network)->router_count; (each)++)

/* Its routers have nothing running on them. */
void network_init(struct network *network, const struct scenario *scenario);
void network_finish(struct network *network);

/* Derives the router's `carrier` and `passing` from the cuts and failures. */
void router_sense(struct router *router);
uint32_t router_arcs_on(const struct router *router, uint32_t link);
/* NONE if there is none. */
uint32_t router_find_arc(const struct router *router, uint32_t link, uint32_t peer);
/* A next hop that is no neighbour's is a fault of the core, and ends the program. */
uint32_t router_arc_of_hop(const struct router *router, const struct next_hop *hop);
/* Returns how many. */
uint32_t router_list_hops(const struct router *router, uint32_t arcs, struct next_hop *hops);

static inline uint32_t ifindex_of(uint32_t link)
{
	return link + 1;
}

static inline uint32_t link_of(uint32_t ifindex)
{
	return ifindex - 1;
}

/* As in struct igp_adjacency. */
uint32_t router_local_id(const struct router *router, uint32_t link);
struct node_key router_pseudonode(const struct router *designated, uint32_t link);
/* A scope is an area, or AREA_COUNT for OSPF's whole AS. */
struct area_key network_scope_key(const struct network *network, uint32_t scope);
uint32_t router_area_of_key(const struct router *router, const struct area_key *key);
uint32_t network_prefix_index(struct network *network, const struct net_prefix *prefix);

static inline int64_t router_now(const struct router *router)
{
	return router->network->agenda.now;
}

static inline void timer_start(struct timer *timer, int64_t delay_ms)
{
	agenda_start(&timer->router->network->agenda, timer, delay_ms);
}

static inline void timer_stop(struct timer *timer)
{
	agenda_stop(&timer->router->network->agenda, timer);
}

#endif
