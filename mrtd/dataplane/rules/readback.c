// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/writer.h"
#include "mrtd/dataplane/rules/readback.h"
#include "mrtd/dataplane/rules/switch.h"

/* A step asks for one family's routes in one table; the kernel cannot select a range of tables. */
static struct {
	bool main_table;
	struct mnl_socket *socket;
	struct event *slice;
	uint32_t step;
	bool answer_pending;
	bool failed;
	uint32_t shared_table;
} dump;

static uint32_t last_shared_table;

uint32_t readback_shared_table(void)
{
	return last_shared_table;
}

/* Returns 0 after the last step. */
static uint32_t table_of_step(void)
{
	uint32_t index = dump.step / FAMILY_COUNT;

	if (dump.main_table)
		return index == 0 ? RT_TABLE_MAIN : 0;
	if (index < COLOUR_COUNT)
		return backend.settings.colour_table[index];
	index -= COLOUR_COUNT;
	return index < switch_tables_used() ? backend.settings.first_repair_table + index : 0;
}

static void report(const struct route_message *route, enum table_kind table, uint32_t repair)
{
	static union route_action storage;

	route_get_action(route, table != TABLE_REPAIR, &storage);
	backend.report(&(struct core_event){
		.type = CORE_FIB_ROUTE, .fib = { table, repair, route->prefix, &storage.action } });
}

static void take_route(const struct route_message *route)
{
	bool unicast = route->header->rtm_type == RTN_UNICAST;
	bool red = route->table == backend.settings.colour_table[COLOUR_RED];
	uint32_t repair = route->table - backend.settings.first_repair_table;

	if (route->table == RT_TABLE_MAIN) {
		if (unicast)
			report(route, TABLE_MAIN, 0);
	} else if (backend_is_colour_table(route->table)) {
		if (unicast && route_is_from_zebra(route))
			report(route, red ? TABLE_RED : TABLE_BLUE, 0);
		else if (route->header->rtm_protocol != RTPROT_KERNEL)
			dump.shared_table = route->table;
	} else if (!route_is_own(route)) {
		dump.shared_table = route->table;
	} else if (switch_is_armed(repair)) {
		report(route, TABLE_REPAIR, repair);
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
	const struct ip_family *ip = &backend.families[dump.step % FAMILY_COUNT];
	union netlink_request request;

	route_put_dump(&request, ip->family, table_of_step(), 0);
	dump.step++;
	if (ip->available) {
		dump.failed = netlink_send(dump.socket, &request, request.header.nlmsg_len) < 0;
		dump.answer_pending = true;
	}
}

static void finish(void)
{
	netlink_close(&dump.socket);
	if (!dump.failed && !dump.main_table && dump.shared_table != last_shared_table) {
		last_shared_table = dump.shared_table;
		backend_check_soon();
	}
	backend.report(&(struct core_event){ .type = CORE_DUMP_END, .complete = !dump.failed });
}

static void read_slice(struct event *event)
{
	if (dump.failed || (!dump.answer_pending && table_of_step() == 0)) {
		finish();
		return;
	}
	/* A timer lets sockets be read in between, which an event would not. */
	event_add_timer_msec(backend.loop, read_slice, NULL, 0, &dump.slice);
	writer_flush();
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

void readback_abandon(void)
{
	close_dump();
	last_shared_table = 0;
}

void readback_start(bool main_table)
{
	close_dump();
	dump.main_table = main_table;
	dump.socket = netlink_open(NETLINK_ROUTE, NULL);
	dump.failed = !dump.socket || !backend.ready;
	event_add_event(backend.loop, read_slice, NULL, 0, &dump.slice);
}
