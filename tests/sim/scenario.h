// SPDX-License-Identifier: GPL-2.0-or-later
/* A network and what befalls it, as read from text (doc/simulator.md). */
#ifndef TESTS_SIM_SCENARIO_H
#define TESTS_SIM_SCENARIO_H

#include <glib.h>

#include "mrtd/topology/identity.h"

/* Sets of routers, arcs, links and prefixes are the bits of one word. */
#define MAX_ROUTERS 32
#define MAX_ARCS 32
#define MAX_LINKS 64
#define MAX_PREFIXES 64
#define MAX_PORTS 8
#define MAX_OWNERS 128
#define AREA_COUNT 3

#define BACKBONE 0
#define DEFAULT_ROUTE 0 /* the first prefix of every scenario */
#define NONE UINT32_MAX

#define BIT(index) (UINT64_C(1) << (index))
#define for_each_bit(index, set)                                                        \
	for (uint64_t index##_left = (set), (index);                                    \
	     index##_left && ((index) = (uint64_t)__builtin_ctzll(index##_left), true); \
	     index##_left &= index##_left - 1)

enum release {
	RELEASE_NONE,
	RELEASE_PRESENT,
	RELEASE_FIRST, /* it has no word, and believes that every repair works */
};

enum filter {
	FILTER_NONE,
	FILTER_TUNNELS,
	FILTER_FULL_SIZE, /* of tunnelled packets */
};

/* What happens now and then to the probes and words for a router. */
enum datagram_fault {
	DATAGRAMS_SOUND,
	DATAGRAMS_LOST,
	DATAGRAMS_LATE,
	DATAGRAMS_REPLAYED,
};

struct router_config {
	uint32_t number; /* in its name and its IDs */
	uint32_t areas;
	uint32_t loopback;

	uint32_t lsa_ms;  /* between two versions of one record */
	uint32_t spf_ms;  /* from a change to SPF */
	uint32_t hold_ms; /* between two SPF runs, at most */
	uint32_t flood_ms;
	uint32_t write_ms; /* for each route */
	uint32_t lag_ms;   /* until mrtd reads its sockets */

	uint32_t release; /* enum release */
	uint32_t convergence_ms;
	uint32_t priority;
	uint32_t policy; /* enum repair_policy */
	uint32_t backups;
	uint32_t filter;    /* enum filter */
	uint32_t datagrams; /* enum datagram_fault */
};

struct link_config {
	char name[48];
	bool lan;
	uint32_t port_count;
	uint32_t routers[MAX_PORTS];
	uint32_t cost;
	uint32_t back; /* the cost from all but its first router, if that differs */
	uint32_t area;
};

enum owner_type {
	OWNER_INTERNAL,
	OWNER_EXTERNAL_1,
	OWNER_EXTERNAL_2,
	OWNER_BGP, /* every router resolves the prefix through the owner's loopback */
};

struct owner_config {
	uint32_t prefix;
	uint32_t router;
	uint32_t type; /* enum owner_type */
	uint32_t cost;
	uint32_t floating; /* it prefers the IGP's route to its own way out */
};

enum verb {
	VERB_CUT,
	VERB_HEAL,
	VERB_COST,
	VERB_DRILL,
	VERB_FAIL,
	VERB_BOOT,
	VERB_KILL,
	VERB_START,
	VERB_SLOW,
	VERB_HANG,
	VERB_TUNNELS,
	VERB_WITHDRAW,
	VERB_ANNOUNCE,
};

enum process {
	PROCESS_MRTD,
	PROCESS_GUARDIAN,
	PROCESS_IGP,
	PROCESS_ZEBRA
};

#define AT_REST UINT32_MAX

struct step {
	char text[96];
	uint32_t wait_ms; /* since the step before, or AT_REST */
	enum verb verb;
	uint32_t link;
	uint32_t router; /* with a link: only its port, or NONE */
	uint32_t owner;
	uint32_t value; /* a cost, a time, an enum process or an enum filter */
	uint32_t silent;
};

enum count {
	COUNT_LOOPS,
	COUNT_WORSE_THAN_CONTROL,
	COUNT_FALSE_CLAIMS,
	COUNT_UNSETTLED,
};
#define COUNT_KINDS 4

struct scenario {
	uint32_t igp; /* enum igp */
	uint32_t bfd_ms;
	uint32_t hello_ms;
	uint32_t allowance_ms; /* the probes' detection time */

	uint32_t router_count, link_count, prefix_count, owner_count;
	struct router_config routers[MAX_ROUTERS];
	struct link_config links[MAX_LINKS];
	struct net_prefix prefixes[MAX_PREFIXES]; /* as IPv4, whatever the IGP */
	struct owner_config owners[MAX_OWNERS];
	GArray *steps;

	uint32_t expected[COUNT_KINDS];
};

/* As in JSON and in a scenario's `expect`. */
extern const char *const count_names[COUNT_KINDS];

/* Returns NULL for a faulty text, and then a message for g_free() unless `fault` is NULL. */
struct scenario *scenario_parse(const char *text, char **fault);
void scenario_free(struct scenario *scenario);

#endif
