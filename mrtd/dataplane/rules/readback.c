// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/worker.h"
#include "mrtd/dataplane/common/writer.h"
#include "mrtd/dataplane/rules/readback.h"
#include "mrtd/dataplane/rules/switch.h"

#define PART_SIZE (8 * NETLINK_DATAGRAM_SIZE)

/* A step asks for one family's routes in one table; the kernel cannot select a range of tables. */
static struct {
	bool wanted;
	enum dump_scope scope;
	uint32_t step;
	uint32_t shared_table;

	/* These are the job's while it runs. */
	struct mnl_socket *socket;
	union netlink_request request;
	bool answer_pending;
	bool failed;
	size_t length;
	_Alignas(struct nlmsghdr) char part[PART_SIZE];
} dump;

static struct worker reader;

/* Returns 0 after the last step. */
static uint32_t table_of_step(void)
{
	uint32_t index = dump.step / FAMILY_COUNT;

	if (dump.scope == DUMP_MAIN_TABLE)
		return index == 0 ? RT_TABLE_MAIN : 0;
	if (index < COLOUR_COUNT)
		return backend.settings.colour_table[index];
	if (dump.scope == DUMP_COLOUR_TABLES)
		return 0;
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
		writer_write(route->table, &route->prefix, NULL);
	}
}

static void keep_message(const struct nlmsghdr *message, void *unused)
{
	int result;

	if (netlink_is_final(message, &result)) {
		dump.answer_pending = false;
		/* A table exists only from its first route on. */
		dump.failed = netlink_unless_absent(result) < 0;
	} else {
		memcpy(dump.part + dump.length, message, message->nlmsg_len);
		dump.length += NLMSG_ALIGN(message->nlmsg_len);
	}
}

static void read_part(void)
{
	if (!dump.answer_pending && !dump.failed)
		dump.failed =
			netlink_send(dump.socket, &dump.request, dump.request.header.nlmsg_len) < 0;
	dump.answer_pending = true;
	while (dump.answer_pending && !dump.failed &&
	       dump.length + NETLINK_DATAGRAM_SIZE <= PART_SIZE)
		if (netlink_read(dump.socket, keep_message, NULL) < 0)
			dump.failed = true;
}

static void finish(void)
{
	dump.wanted = false;
	if (!dump.failed && dump.scope == DUMP_OWN_TABLES &&
	    dump.shared_table != backend.shared_table) {
		backend.shared_table = dump.shared_table;
		backend_check_soon();
	}
	backend.report(&(struct core_event){ .type = CORE_DUMP_END, .complete = !dump.failed });
}

static void take_part(void);

static void read_next_part(void)
{
	const int family = backend.families[dump.step % FAMILY_COUNT].family;

	writer_finish();
	route_put_dump(&dump.request, family, table_of_step(), 0);
	dump.length = 0;
	worker_start(&reader, read_part, take_part);
}

static void take_part(void)
{
	const struct nlmsghdr *message = (struct nlmsghdr *)dump.part;
	struct route_message route;
	int left = dump.length;

	for (; dump.wanted && mnl_nlmsg_ok(message, left); message = mnl_nlmsg_next(message, &left))
		if (route_parse(message, &route) &&
		    route.header->rtm_family == backend.families[dump.step % FAMILY_COUNT].family)
			take_route(&route);
	dump.step += !dump.answer_pending;
	if (dump.wanted && !dump.failed && table_of_step()) {
		read_next_part();
		return;
	}
	netlink_close(&dump.socket);
	if (dump.wanted)
		finish();
}

void readback_stop(bool wait)
{
	dump.wanted = false;
	if (wait)
		worker_wait(&reader);
}

void readback_start(enum dump_scope scope)
{
	readback_stop(true);
	dump.wanted = true;
	dump.scope = scope;
	dump.step = dump.shared_table = 0;
	dump.socket = netlink_open(NETLINK_ROUTE, NULL);
	dump.answer_pending = false;
	dump.failed = !dump.socket || !backend.ready;
	read_next_part();
}
