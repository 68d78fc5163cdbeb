// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The data plane on the real kernel. Each test has a router in a network namespace of its own,
 * with two links to a far namespace:
 *
 *   wan  10.1.0.1/24, 2001:db8:1::1/64; the main table's way to 10.9.0.0/16 and 2001:db8:9::/48
 *   alt  10.2.0.1/24, 2001:db8:2::1/64; the red way to the far end's colour addresses
 */
#ifndef TESTS_KERNEL_RIG_H
#define TESTS_KERNEL_RIG_H

#include "mrtd/compat.h"

#include <check.h>

#include "mrtd/dataplane/dataplane.h"

#define FAR_RED4 "240.0.0.2"
#define FAR_RED6 "fd00:1::2"
/* A shell condition: the router has a rule of mrtd's. */
#define HAS_RULES "(ip rule; ip -6 rule) | grep -q 'proto 221'"

struct rig {
	struct dataplane_settings settings;
	struct area_addresses areas[2]; /* one with tunnels over IPv4, one over IPv6 */
	uint32_t wan, alt;
	int far_namespace;

	uint32_t repair_count;

	/* What has been reported. */
	bool ready, drops_ipv4_repairs;
	core_event_fn *take_dump;
	unsigned int announcements, dumps, switches, drifts, carrier_losses;
	unsigned int losses_before_switch;
	struct switch_report report;
};

extern struct rig rig;
extern const struct dataplane *const dataplane;

/* Runs a shell command on the router, where `far COMMAND` runs one at the far end. */
bool succeeds(const char *format, ...) __attribute__((format(printf, 1, 2)));
#define shell(...) ck_assert_msg(succeeds(__VA_ARGS__), __VA_ARGS__)

void run_loop_for(unsigned int milliseconds);
/* Runs the event loop until the condition holds; the test's time limit ends a vain wait. */
#define AWAIT(condition)                  \
	for (mark_point(); !(condition);) \
	run_loop_for(10)

/* Starts the data plane, and waits until it says whether it is ready. */
void rig_start(void);
/* Starts it, and waits until it has nothing more to report. */
void rig_start_ready(void);
/* Stops it, and waits until it has removed all. */
void rig_stop(void);
/* The message of this warning, or NULL. */
const char *warning_message(const char *code);

struct net_prefix prefix_of(const char *text);
/* Arms a repair, and returns its number. A neighbour of 0 asks for the segment's. */
uint32_t new_table(uint32_t ifindex, bool on_lan, uint32_t neighbour);
/* Applies an effect that needs only a repair's number, or nothing. */
void order(enum core_effect_type type, uint32_t table);
void drill(uint32_t table);
/* Whether the kernel has its rule. */
bool is_on(uint32_t table);
void write_entry(uint32_t table, const struct net_prefix *prefix,
		 const struct repair_action *action);
void flush_entries(void);
void write_tunnel(uint32_t table, const char *prefix, const char *endpoint);
void write_throw(uint32_t table, const char *prefix);
/* Fills a new repair for wan's prefixes, and turns it on. */
uint32_t start_repair(void);
/* Whether the router's own packets for an address leave by this device. */
bool leaves_by(const char *address, const char *device);
/* Tells the switch thread of a lost neighbour, as a module would. */
void send_trigger(uint32_t ifindex, uint32_t neighbour);

/* All that the data plane may change in the kernel. */
void remember_state(void);
bool state_is_as_remembered(void);
void assert_state_as_remembered(void);

/* Each file of tests has one. */
void add_fault_tests(TCase *tests);
void add_life_tests(TCase *tests);
void add_route_tests(TCase *tests);
void add_switch_tests(TCase *tests);

#endif
