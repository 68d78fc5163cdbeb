// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <pthread.h>
#include <sys/eventfd.h>

#include "lib/frr_pthread.h"

#include "mrtd/kernel/carrier.h"
#include "mrtd/kernel/monitor.h"
#include "mrtd/kernel/plane.h"
#include "mrtd/kernel/rule.h"
#include "mrtd/kernel/switch.h"
#include "mrtd/kernel/tunnel.h"

struct kernel_table {
	struct kernel_table_key key;
	void *owner;
	uint32_t slot;
	atomic_bool on;
	bool failed;	   /* on for more than a drill */
	bool carrier_lost; /* so that only the loss itself switches, not each later message */
	bool unreported;
	struct switch_report report;
};

/* Only the main thread makes and frees tables, so it reads `tables` without the lock. */
static struct {
	pthread_mutex_t lock;
	struct kernel_table *tables[KERNEL_MAX_TABLES];
	uint32_t slots_used;
	struct mnl_socket *socket;
	bool installed;
	atomic_bool refused; /* a rule; the next check adds it */
	int wakeup;	     /* of the main thread, for reports */
	struct event *reader;
} state;

#define FOR_EACH_TABLE(table)                                       \
	for (uint32_t slot_ = 0; slot_ < state.slots_used; slot_++) \
		if (((table) = state.tables[slot_]))

static struct rule blank_rule(const struct rule_place *place)
{
	return (struct rule){
		.destination.address.family = place->family,
		.priority = plane.settings.first_rule_priority,
		.protocol = RULE_PROTOCOL,
	};
}

/* A packet is not repaired again in the area whose tunnel it came out of (RFC 7812, 10). */
static struct rule repair_rule(const struct rule_place *place, const struct kernel_table *table)
{
	struct rule rule = blank_rule(place);

	rule.table = kernel_table_number(table);
	rule.except_tunnel = tunnel_id(&table->key.area);
	return rule;
}

static void change_rules(const struct kernel_table *table,
			 int (*change)(struct mnl_socket *, const struct rule *))
{
	for (int i = 0; i < FAMILY_COUNT && state.installed; i++) {
		const struct rule rule = repair_rule(&plane.places[i], table);

		if (plane.places[i].available && change(state.socket, &rule) < 0) {
			state.refused = true;
			eventfd_write(state.wakeup, 1);
		}
	}
}

static bool same_link(const struct kernel_table_key *a, const struct kernel_table_key *b)
{
	return a->ifindex == b->ifindex && area_key_compare(&a->area, &b->area) == 0;
}

/* A segment's table wins (RFC 7811, 7.2), so its neighbours' rules go behind its own. */
static void overtake_neighbours(const struct kernel_table *segment)
{
	const struct kernel_table *table;

	FOR_EACH_TABLE (table) {
		if (table->on && table != segment && same_link(&table->key, &segment->key)) {
			change_rules(table, rule_add);
			change_rules(table, rule_delete);
		}
	}
}

static uint32_t microseconds_between(const struct timespec *start, const struct timespec *end)
{
	return (end->tv_sec - start->tv_sec) * 1000000 + (end->tv_nsec - start->tv_nsec) / 1000;
}

static void turn_on(struct kernel_table *table, const struct switch_report *report)
{
	table->failed |= report->cause != SWITCH_DRILL;
	if (table->on)
		return;
	table->on = true;
	change_rules(table, rule_add);
	if (table->key.whole_segment)
		overtake_neighbours(table);

	table->report = *report;
	clock_gettime(CLOCK_MONOTONIC, &table->report.when);
	table->report.duration_us = microseconds_between(&report->when, &table->report.when);
	table->unreported = true;
	eventfd_write(state.wakeup, 1);
}

static bool answers_carrier_loss(const struct kernel_table *table)
{
	return table->key.whole_segment || !table->key.on_lan;
}

/* The segment's table, if all of its neighbours but `last` have failed. */
static struct kernel_table *deserted_segment(const struct kernel_table *last)
{
	struct kernel_table *table, *segment = NULL;

	FOR_EACH_TABLE (table) {
		if (!same_link(&table->key, &last->key))
			continue;
		if (table->key.whole_segment)
			segment = table;
		else if (table != last && !table->failed)
			return NULL;
	}
	return segment;
}

static void lose_adjacency(struct kernel_table *table, const struct switch_report *report)
{
	struct kernel_table *segment = deserted_segment(table);

	if (segment)
		turn_on(segment, report);
	turn_on(table, report);
}

void switch_follow_carrier(uint32_t ifindex, bool carrier, const struct timespec *heard)
{
	const struct switch_report report = { .cause = SWITCH_CARRIER_LOSS, .when = *heard };
	struct kernel_table *table;

	frr_with_mutex (&state.lock) {
		FOR_EACH_TABLE (table) {
			if (table->key.ifindex != ifindex || !answers_carrier_loss(table))
				continue;
			if (!carrier && !table->carrier_lost)
				turn_on(table, &report);
			table->carrier_lost = !carrier;
		}
	}
}

void switch_follow_trigger(const struct trigger_message *message, const struct timespec *heard)
{
	const struct kernel_table_key key = { .area = message->area, .ifindex = message->ifindex };
	const struct switch_report report = {
		.cause = SWITCH_ADJACENCY_LOSS,
		.loss_serial = message->serial,
		.when = *heard,
	};
	struct kernel_table *table;

	frr_with_mutex (&state.lock) {
		FOR_EACH_TABLE (table) {
			if (!table->key.whole_segment && same_link(&table->key, &key) &&
			    node_key_compare(&table->key.neighbour, &message->neighbour) == 0)
				lose_adjacency(table, &report);
		}
	}
}

void kernel_table_turn_on(struct kernel_table *table, enum switch_cause cause)
{
	struct switch_report report = { .cause = cause };
	const uint32_t ifindex = table->key.ifindex;

	clock_gettime(CLOCK_MONOTONIC, &report.when);
	frr_with_mutex (&state.lock) {
		switch (cause) {
		case SWITCH_CARRIER_LOSS:
			FOR_EACH_TABLE (table) {
				if (table->key.ifindex == ifindex && answers_carrier_loss(table))
					turn_on(table, &report);
			}
			break;
		case SWITCH_ADJACENCY_LOSS:
			lose_adjacency(table, &report);
			break;
		case SWITCH_DRILL:
			turn_on(table, &report);
			break;
		}
	}
}

static void turn_off(struct kernel_table *table)
{
	if (table->on)
		change_rules(table, rule_delete);
	table->on = table->failed = table->unreported = false;
}

void kernel_table_turn_off(struct kernel_table *table)
{
	frr_with_mutex (&state.lock) {
		turn_off(table);
	}
}

bool kernel_table_is_on(const struct kernel_table *table)
{
	return table->on;
}

uint32_t kernel_table_number(const struct kernel_table *table)
{
	return plane.settings.first_repair_table + table->slot;
}

struct kernel_table *kernel_table_new(const struct kernel_table_key *key, void *owner)
{
	struct kernel_table *table;
	uint32_t slot = 0;

	while (slot < KERNEL_MAX_TABLES && state.tables[slot])
		slot++;
	if (slot == KERNEL_MAX_TABLES)
		return NULL;

	table = XCALLOC(MTYPE_KERNEL, sizeof(*table));
	table->key = *key;
	table->owner = owner;
	table->slot = slot;
	frr_with_mutex (&state.lock) {
		state.tables[slot] = table;
		state.slots_used = MAX(state.slots_used, slot + 1);
	}
	carrier_watch(key->ifindex);
	return table;
}

void kernel_table_free(struct kernel_table *table)
{
	frr_with_mutex (&state.lock) {
		turn_off(table);
		state.tables[table->slot] = NULL;
	}
	XFREE(MTYPE_KERNEL, table);
}

void *switch_table_owner(uint32_t number)
{
	const struct kernel_table *table;

	if (!plane_is_repair_table(number))
		return NULL;
	table = state.tables[number - plane.settings.first_repair_table];
	return table ? table->owner : NULL;
}

uint32_t switch_tables_used(void)
{
	return state.slots_used;
}

/* Each rule here costs every forwarded packet a few nanoseconds, so they are few. */
static void list_standing_rules(const struct rule_place *place, struct rule_list *list)
{
	static const struct net_prefix link_local = { { AF_INET6, { 0xfe, 0x80 } }, 10 };
	struct rule rule = blank_rule(place);

	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		rule.destination = *plane_block(place->family, colour);
		rule.table = plane.settings.colour_table[colour];
		rule_list_append(list, &rule);
	}

	/*
	 * A packet that tests an adjacency must not be repaired. OSPFv2 needs no rule, since it
	 * sends unrouted on a named interface, and IS-IS is not IP.
	 */
	rule = blank_rule(place);
	rule.jump = place->main_priority;
	rule.own_bfd = 1;
	rule_list_append(list, &rule);
	if (place->family == AF_INET6) {
		rule.own_bfd = 0;
		rule.destination = link_local;
		rule_list_append(list, &rule);
	}
}

static void list_repair_rules(const struct rule_place *place, bool segments, struct rule_list *list)
{
	const struct kernel_table *table;

	FOR_EACH_TABLE (table) {
		const struct rule rule = repair_rule(place, table);

		if (table->on && table->key.whole_segment == segments)
			rule_list_append(list, &rule);
	}
}

static int install_family(const struct rule_place *place)
{
	struct rule_list wanted = {}, present = {};
	int result = rule_list_read(state.socket, place->family, &present);

	list_standing_rules(place, &wanted);
	list_repair_rules(place, true, &wanted);
	list_repair_rules(place, false, &wanted);
	if (result == 0)
		result = rules_replace_own(state.socket, &present, &wanted);
	rule_list_free(&wanted);
	rule_list_free(&present);
	return result;
}

int switch_install_rules(void)
{
	int result = 0;

	for (int i = 0; i < FAMILY_COUNT && result == 0; i++) {
		frr_with_mutex (&state.lock) {
			state.installed = true;
			if (plane.places[i].available)
				result = install_family(&plane.places[i]);
		}
	}
	return result;
}

void switch_remove_rules(void)
{
	frr_with_mutex (&state.lock) {
		state.installed = false;
		rules_delete_own(state.socket);
	}
}

uint32_t switch_port(void)
{
	return mnl_socket_get_portid(state.socket);
}

static bool take_report(struct kernel_table *table, struct switch_report *report)
{
	bool unreported = false;

	frr_with_mutex (&state.lock) {
		unreported = table->unreported;
		table->unreported = false;
		*report = table->report;
	}
	return unreported;
}

static void deliver_reports(struct event *event)
{
	struct switch_report report;
	struct kernel_table *table;
	eventfd_t count;

	event_add_read(plane.master, deliver_reports, NULL, state.wakeup, &state.reader);
	eventfd_read(state.wakeup, &count);
	if (atomic_exchange(&state.refused, false))
		plane_check_soon();
	FOR_EACH_TABLE (table) {
		if (!table->on || !take_report(table, &report))
			continue;
		/* The handler must not find a carrier that the switch thread knows to be lost. */
		monitor_catch_up();
		plane.handlers.switched(table->owner, &report);
	}
}

int switch_init(void)
{
	pthread_mutexattr_t attributes;

	/* The main thread finishes with the lock at the switch thread's priority. */
	pthread_mutexattr_init(&attributes);
	pthread_mutexattr_setprotocol(&attributes, PTHREAD_PRIO_INHERIT);
	pthread_mutex_init(&state.lock, &attributes);
	pthread_mutexattr_destroy(&attributes);

	state.socket = netlink_open(NETLINK_ROUTE, NULL);
	state.wakeup = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
	if (!state.socket || state.wakeup < 0)
		return -errno;
	event_add_read(plane.master, deliver_reports, NULL, state.wakeup, &state.reader);
	return 0;
}

void switch_finish(void)
{
	event_cancel(&state.reader);
	close(state.wakeup);
	netlink_close(&state.socket);
	pthread_mutex_destroy(&state.lock);
	state.slots_used = 0;
}
