// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <pthread.h>
#include <sys/eventfd.h>

#include "lib/frr_pthread.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/carrier.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/rules/rule.h"
#include "mrtd/dataplane/rules/switch.h"

struct repair_table {
	struct repair_key key;
	bool armed;
	bool on;
	bool failed;	   /* on for more than a drill */
	bool carrier_lost; /* so that only the loss itself switches, not each later message */
	atomic_bool unreported;
	struct switch_report report;
};

struct failure {
	enum switch_cause cause;
	int64_t heard_us;
	uint64_t loss_serial;
};

/* Only the main thread arms and disarms, so it reads `armed` without the lock. */
static struct {
	pthread_mutex_t lock;
	struct repair_table tables[MAX_REPAIRS];
	uint32_t slots_used;
	struct mnl_socket *socket;
	bool installed;
	atomic_bool refused; /* a rule; the next check adds it */
	int wakeup;	     /* of the main thread, for reports */
	struct event *reader;
	void (*switched)(void);
	atomic_uint unreported;
} state;

#define FOR_EACH_TABLE(table)                                                              \
	for ((table) = state.tables; (table) < state.tables + state.slots_used; (table)++) \
		if ((table)->armed)

static struct rule blank_rule(const struct ip_family *ip)
{
	return (struct rule){
		.destination.address.family = ip->family,
		.priority = backend.settings.first_rule_priority,
		.protocol = RULE_PROTOCOL,
	};
}

/* A packet is not repaired again in the area whose tunnel it came out of (RFC 7812, 10). */
static struct rule repair_rule(const struct ip_family *ip, const struct repair_table *table)
{
	struct rule rule = blank_rule(ip);

	rule.table = backend.settings.first_repair_table + (table - state.tables);
	rule.except_tunnel = tunnel_id(&table->key.area);
	return rule;
}

static void change_rules(const struct repair_table *table,
			 int (*change)(struct mnl_socket *, const struct rule *))
{
	for (int i = 0; i < FAMILY_COUNT && state.installed; i++) {
		const struct rule rule = repair_rule(&backend.families[i], table);

		if (backend.families[i].available && change(state.socket, &rule) < 0) {
			state.refused = true;
			eventfd_write(state.wakeup, 1);
		}
	}
}

static bool same_link(const struct repair_key *a, const struct repair_key *b)
{
	return a->ifindex == b->ifindex && area_key_compare(&a->area, &b->area) == 0;
}

/* A segment's table wins (RFC 7811, 7.2), so its neighbours' rules go behind its own. */
static void overtake_neighbours(const struct repair_table *segment)
{
	const struct repair_table *table;

	FOR_EACH_TABLE (table) {
		if (table->on && table != segment && same_link(&table->key, &segment->key)) {
			change_rules(table, rule_add);
			change_rules(table, rule_delete);
		}
	}
}

static void turn_on(struct repair_table *table, const struct failure *failure)
{
	table->failed |= failure->cause != SWITCH_DRILL;
	if (table->on)
		return;
	table->on = true;
	change_rules(table, rule_add);
	if (table->key.whole_segment)
		overtake_neighbours(table);

	table->report =
		(struct switch_report){ table - state.tables, failure->cause, failure->loss_serial,
					clock_us() - failure->heard_us };
	table->unreported = true;
	state.unreported++;
	eventfd_write(state.wakeup, 1);
}

static bool answers_carrier_loss(const struct repair_table *table)
{
	return table->key.whole_segment || !table->key.on_lan;
}

/* The segment's table, if all of its neighbours but `last` have failed. */
static struct repair_table *deserted_segment(const struct repair_table *last)
{
	struct repair_table *table, *segment = NULL;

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

static void lose_adjacency(struct repair_table *table, const struct failure *failure)
{
	struct repair_table *segment = deserted_segment(table);

	if (segment)
		turn_on(segment, failure);
	turn_on(table, failure);
}

void switch_follow_carrier(uint32_t ifindex, bool carrier, int64_t heard_us)
{
	const struct failure failure = { SWITCH_CARRIER_LOSS, heard_us };
	struct repair_table *table;

	frr_with_mutex (&state.lock) {
		FOR_EACH_TABLE (table) {
			if (table->key.ifindex != ifindex || !answers_carrier_loss(table))
				continue;
			if (!carrier && !table->carrier_lost)
				turn_on(table, &failure);
			table->carrier_lost = !carrier;
		}
	}
}

void switch_follow_trigger(const struct trigger_message *message, int64_t heard_us)
{
	const struct repair_key key = { .area = message->area, .ifindex = message->ifindex };
	const struct failure failure = { SWITCH_ADJACENCY_LOSS, heard_us, message->serial };
	struct repair_table *table;

	frr_with_mutex (&state.lock) {
		FOR_EACH_TABLE (table) {
			if (!table->key.whole_segment && same_link(&table->key, &key) &&
			    node_key_compare(&table->key.neighbour, &message->neighbour) == 0)
				lose_adjacency(table, &failure);
		}
	}
}

void switch_turn_on(uint32_t repair, enum switch_cause cause)
{
	const struct failure failure = { cause, clock_us() };
	struct repair_table *table = &state.tables[repair];
	const uint32_t ifindex = table->key.ifindex;

	frr_with_mutex (&state.lock) {
		switch (cause) {
		case SWITCH_CARRIER_LOSS:
			FOR_EACH_TABLE (table) {
				if (table->key.ifindex == ifindex && answers_carrier_loss(table))
					turn_on(table, &failure);
			}
			break;
		case SWITCH_ADJACENCY_LOSS:
			lose_adjacency(table, &failure);
			break;
		case SWITCH_DRILL:
			turn_on(table, &failure);
			break;
		}
	}
}

static bool take_unreported(struct repair_table *table)
{
	bool unreported = atomic_exchange(&table->unreported, false);

	state.unreported -= unreported;
	return unreported;
}

static void turn_off(struct repair_table *table)
{
	if (table->on)
		change_rules(table, rule_delete);
	table->on = table->failed = false;
	take_unreported(table);
}

void switch_turn_off(uint32_t repair)
{
	frr_with_mutex (&state.lock) {
		turn_off(&state.tables[repair]);
	}
}

void switch_arm(uint32_t repair, const struct repair_key *key)
{
	frr_with_mutex (&state.lock) {
		state.tables[repair] = (struct repair_table){ *key, .armed = true };
		state.slots_used = MAX(state.slots_used, repair + 1);
	}
	carrier_watch(key->ifindex);
}

void switch_disarm(uint32_t repair)
{
	frr_with_mutex (&state.lock) {
		turn_off(&state.tables[repair]);
		state.tables[repair].armed = false;
	}
}

bool switch_is_armed(uint32_t repair)
{
	return state.tables[repair].armed;
}

uint32_t switch_tables_used(void)
{
	return state.slots_used;
}

/* Each rule here costs every forwarded packet a few nanoseconds, so they are few. */
static void list_standing_rules(const struct ip_family *ip, uint32_t main_priority,
				struct growing_array *list)
{
	static const struct net_prefix link_local = { { AF_INET6, { 0xfe, 0x80 } }, 10 };
	struct rule rule = blank_rule(ip);

	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		rule.destination = *backend_block(ip->family, colour);
		rule.table = backend.settings.colour_table[colour];
		rule_list_append(list, &rule);
	}

	/*
	 * A packet that tests an adjacency must not be repaired. OSPFv2 needs no rule, since it
	 * sends unrouted on a named interface, and IS-IS is not IP.
	 */
	rule = blank_rule(ip);
	rule.jump = main_priority ?: rule.priority + 1;
	rule.own_bfd = 1;
	rule_list_append(list, &rule);
	if (ip->family == AF_INET6) {
		rule.own_bfd = 0;
		rule.destination = link_local;
		rule_list_append(list, &rule);
	}
}

static void list_repair_rules(const struct ip_family *ip, bool segments, struct growing_array *list)
{
	const struct repair_table *table;

	FOR_EACH_TABLE (table) {
		const struct rule rule = repair_rule(ip, table);

		if (table->on && table->key.whole_segment == segments)
			rule_list_append(list, &rule);
	}
}

static int install_family(const struct ip_family *ip)
{
	struct growing_array wanted = {}, present = {};
	int result = rule_list_read(backend.socket, ip->family, &present);

	list_standing_rules(ip, rule_list_main_priority(&present), &wanted);
	if (state.installed) {
		list_repair_rules(ip, true, &wanted);
		list_repair_rules(ip, false, &wanted);
	}
	if (result == 0 && ip->available)
		result = rules_replace_own(backend.socket, &present, &wanted);
	free(wanted.items);
	free(present.items);
	return result;
}

int switch_install_rules(void)
{
	const struct ip_family *ip = backend.families;
	/* The first rule has the kernel walk the main table, so it is added without the lock. */
	int result = state.installed ? 0 : install_family(&ip[0]) ?: install_family(&ip[1]);

	frr_with_mutex (&state.lock) {
		state.installed = result == 0;
		result = result ?: install_family(&ip[0]) ?: install_family(&ip[1]);
	}
	return result;
}

int switch_remove_rules(void)
{
	frr_with_mutex (&state.lock) {
		state.installed = false;
	}
	return rules_delete(backend.socket, ALL_RULES);
}

uint32_t switch_port(void)
{
	return mnl_socket_get_portid(state.socket);
}

int switch_unreported(void)
{
	for (uint32_t repair = 0; state.unreported && repair < state.slots_used; repair++)
		if (state.tables[repair].unreported)
			return repair;
	return -1;
}

void switch_report(uint32_t repair)
{
	struct core_event event = { .type = CORE_SWITCHED };

	frr_with_mutex (&state.lock) {
		if (!take_unreported(&state.tables[repair]))
			return;
		event.switched = state.tables[repair].report;
	}
	backend.report(&event);
}

static void wake_up(struct event *event)
{
	eventfd_t count;

	event_add_read(backend.loop, wake_up, NULL, state.wakeup, &state.reader);
	eventfd_read(state.wakeup, &count);
	if (atomic_exchange(&state.refused, false))
		backend_check_soon();
	state.switched();
}

int switch_init(void (*switched)(void))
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
	state.switched = switched;
	event_add_read(backend.loop, wake_up, NULL, state.wakeup, &state.reader);
	return 0;
}

void switch_finish(void)
{
	event_cancel(&state.reader);
	close(state.wakeup);
	netlink_close(&state.socket);
	pthread_mutex_destroy(&state.lock);
}
