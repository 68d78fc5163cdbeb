// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/kernel/dump.h"
#include "mrtd/kernel/plane.h"
#include "mrtd/kernel/route.h"
#include "mrtd/kernel/switch.h"
#include "mrtd/kernel/writer.h"

/* A step asks for one family's routes in one table; the kernel cannot select a range of tables. */
static struct {
	struct kernel_dump_handlers handlers;
	enum kernel_dump_scope scope;
	struct mnl_socket *socket;
	struct event *slice;
	uint32_t step;
	bool answer_pending;
	bool failed;
	uint32_t shared_table;
} dump;

static uint32_t last_shared_table;

uint32_t dump_shared_table(void)
{
	return last_shared_table;
}

/* Returns 0 after the last step. */
static uint32_t table_of_step(void)
{
	uint32_t index = dump.step / FAMILY_COUNT;

	if (dump.scope == DUMP_MAIN_TABLE)
		return index == 0 ? RT_TABLE_MAIN : 0;
	if (index < COLOUR_COUNT)
		return plane.settings.colour_table[index];
	index -= COLOUR_COUNT;
	return index < switch_tables_used() ? plane.settings.first_repair_table + index : 0;
}

static void report(const struct route_message *route, void *owner)
{
	static union route_action storage;
	const struct kernel_route found = { route->table, route->prefix, owner, &storage.action };

	route_get_action(route, owner == NULL, &storage);
	dump.handlers.route(&found);
}

static void take_route(const struct route_message *route)
{
	bool unicast = route->header->rtm_type == RTN_UNICAST;
	void *owner = switch_table_owner(route->table);

	if (route->table == RT_TABLE_MAIN) {
		if (unicast)
			report(route, NULL);
	} else if (plane_is_colour_table(route->table)) {
		if (unicast && route_is_from_zebra(route))
			report(route, NULL);
		else if (route->header->rtm_protocol != RTPROT_KERNEL)
			dump.shared_table = route->table;
	} else if (!route_is_own(route)) {
		dump.shared_table = route->table;
	} else if (owner) {
		report(route, owner);
	} else {
		writer_erase(route->table, &route->prefix);
	}
}

static void take_message(const struct nlmsghdr *message, void *unused)
{
	struct route_message route;
	int result;

	if (!dump.socket)
		return;
	if (netlink_is_final(message, &result)) {
		dump.answer_pending = false;
		/* A table exists only from its first route on. */
		dump.failed |= result < 0 && result != -ENOENT;
	} else if (route_parse(message, &route)) {
		take_route(&route);
	}
}

static void take_step(void)
{
	const struct rule_place *place = &plane.places[dump.step % FAMILY_COUNT];
	union netlink_request request;

	route_put_dump(&request, place->family, table_of_step(), 0);
	dump.step++;
	if (place->available) {
		dump.failed = netlink_send(dump.socket, &request, request.header.nlmsg_len) < 0;
		dump.answer_pending = true;
	}
}

static void finish(void)
{
	netlink_close(&dump.socket);
	if (!dump.failed && dump.scope == DUMP_OWN_TABLES &&
	    dump.shared_table != last_shared_table) {
		last_shared_table = dump.shared_table;
		plane_check_soon();
	}
	dump.handlers.done(!dump.failed);
}

static void read_slice(struct event *event)
{
	if (dump.failed || (!dump.answer_pending && table_of_step() == 0)) {
		finish();
		return;
	}
	/* A timer lets sockets be read in between, which an event would not. */
	event_add_timer_msec(plane.master, read_slice, NULL, 0, &dump.slice);
	kernel_route_flush();
	if (!dump.answer_pending)
		take_step();
	else if (netlink_read(dump.socket, take_message, NULL) < 0)
		dump.failed = true;
}

static void close_dump(void)
{
	event_cancel(&dump.slice);
	netlink_close(&dump.socket);
	memset(&dump, 0, sizeof(dump));
}

void dump_abandon(void)
{
	close_dump();
	last_shared_table = 0;
}

void kernel_dump(enum kernel_dump_scope scope, const struct kernel_dump_handlers *handlers)
{
	close_dump();
	dump.handlers = *handlers;
	dump.scope = scope;
	dump.socket = netlink_open(NETLINK_ROUTE, NULL);
	dump.failed = !dump.socket || !plane.ready;
	event_add_event(plane.master, read_slice, NULL, 0, &dump.slice);
}
