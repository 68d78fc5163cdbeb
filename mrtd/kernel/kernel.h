// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The data plane: tunnel, guard, rules and repair tables, and the switch that turns a table on.
 * Every function and handler here belongs to the main thread.
 */
#ifndef MRTD_KERNEL_KERNEL_H
#define MRTD_KERNEL_KERNEL_H

#include <time.h>

#include "mrtd/core/action.h"
#include "mrtd/warning.h"

struct event_loop;
struct zebra_privs_t;

#define KERNEL_MAX_AREAS 64
#define KERNEL_MAX_TABLES 4096

struct kernel_settings {
	uint16_t udp_port;
	uint32_t colour_table[COLOUR_COUNT];
	uint32_t backup_table;	     /* zebra's, selected by no rule; only checked for being free */
	uint32_t first_repair_table; /* of KERNEL_MAX_TABLES */
	uint32_t first_rule_priority;
	struct net_prefix ipv4_block[COLOUR_COUNT];
	struct net_prefix ipv6_block[COLOUR_COUNT];
};

struct kernel_area {
	struct area_key key;
	struct net_address address[COLOUR_COUNT]; /* our own */
};

enum switch_cause {
	SWITCH_CARRIER_LOSS,
	SWITCH_ADJACENCY_LOSS,
	SWITCH_DRILL,
};

struct switch_report {
	enum switch_cause cause;
	uint64_t loss_serial; /* of the trigger message, or 0 */
	struct timespec when; /* CLOCK_MONOTONIC */
	uint32_t duration_us; /* from hearing of the failure to the kernel's acknowledgement */
};

/* The failure that a repair table answers. */
struct kernel_table_key {
	struct area_key area;
	uint32_t ifindex;
	bool whole_segment; /* a LAN itself; its table wins over those of its neighbours */
	bool on_lan;
	struct node_key neighbour; /* unless whole_segment */
};

struct kernel_table;

struct kernel_handlers {
	/* Once each time that a table goes from off to on, whoever turned it on. */
	void (*switched)(void *owner, const struct switch_report *report);
	void (*carrier_changed)(uint32_t ifindex, bool up);
	/* Routes in our tables may differ from what was written. Paced, and never for our own
	 * writes. */
	void (*routes_drifted)(void);
	/* kernel_is_ready() or the warnings changed. */
	void (*state_changed)(void);
};

/* Starts the guardian process, so call it once the daemon has detached. */
void kernel_init(struct event_loop *master, struct zebra_privs_t *privileges,
		 const struct kernel_handlers *handlers);
void kernel_finish(void);

/*
 * Clears what an earlier mrtd left and sets the data plane up. While something is missing, or in
 * use by others, it programs nothing, has a warning, and tries again by itself.
 */
void kernel_start(const struct kernel_settings *settings);
/* Removes everything. The tables must have been freed. */
void kernel_stop(void);
/* Erases the colour and backup routes, for when zebra may not live to do so. */
void kernel_erase_zebra_routes(void);
bool kernel_is_ready(void);
void kernel_report_warnings(warning_fn *report, void *context);

/* An IGP interface whose strict rp_filter would drop repaired IPv4 packets, or NULL. */
const char *kernel_strict_interface(void);
/* The main table has a new route. One in a colour block takes the data plane down. */
void kernel_note_route(const struct net_prefix *prefix);

void kernel_set_areas(const struct kernel_area *areas, size_t count);
/* The interfaces with IGP neighbours: only these may bring coloured packets. */
void kernel_set_interfaces(const uint32_t *ifindexes, size_t count);
bool kernel_has_carrier(uint32_t ifindex);
uint64_t kernel_tunnelled_packets(void);

/*
 * A new table is off, empty and armed. Carrier loss turns on an interface's segment table, or
 * all of its tables if it is no LAN. A trigger message turns on the neighbour's table, and the
 * segment's too when that was its last neighbour. Returns NULL when no number is left.
 */
struct kernel_table *kernel_table_new(const struct kernel_table_key *key, void *owner);
/* The caller has erased its routes, unless kernel_stop() follows. */
void kernel_table_free(struct kernel_table *table);
uint32_t kernel_table_number(const struct kernel_table *table);
/* True from the moment of the switch, which may be before the handler has run. */
bool kernel_table_is_on(const struct kernel_table *table);
/* Does what that cause does when the switch thread hears of it; a drill turns on just this table.
 */
void kernel_table_turn_on(struct kernel_table *table, enum switch_cause cause);
void kernel_table_turn_off(struct kernel_table *table);

/* Writes are batched and keep their order. A refused one is counted, and is a drift. */
void kernel_route_write(const struct kernel_table *table, const struct net_prefix *prefix,
			const struct repair_action *action);
void kernel_route_erase(const struct kernel_table *table, const struct net_prefix *prefix);
void kernel_route_flush(void);
uint64_t kernel_refused_writes(void);

/* One route as the kernel holds it. */
struct kernel_route {
	uint32_t table_number;
	struct net_prefix prefix;
	void *owner; /* of its repair table; NULL in the main and colour tables */
	/* In the main and colour tables, ACTION_FORWARD with the hops that are alive. */
	const struct repair_action *action;
};

enum kernel_dump_scope {
	DUMP_OWN_TABLES, /* repair and colour tables; routes of freed tables are erased instead */
	DUMP_MAIN_TABLE,
};

struct kernel_dump_handlers {
	void (*route)(const struct kernel_route *route);
	void (*done)(bool complete);
};

/* Reads routes back a slice at a time. One dump runs at once; kernel_stop() ends it unfinished. */
void kernel_dump(enum kernel_dump_scope scope, const struct kernel_dump_handlers *handlers);

#endif
