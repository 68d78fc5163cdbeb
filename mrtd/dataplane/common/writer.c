// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/writer.h"

/* Small, since the switch thread cannot take the processor from a system call on every kernel. */
#define BATCH_SIZE 4096
#define LOG_INTERVAL_MS 10000
#define MAX_ERASE_PASSES 32

static struct {
	struct mnl_socket *socket;
	_Alignas(struct nlmsghdr) char batch[BATCH_SIZE + ROUTE_MAX_SIZE];
	size_t length;
	struct event *flusher;
	uint64_t refused;
	int64_t log_after;
} writer;

int writer_init(void)
{
	writer.socket = netlink_open(NETLINK_ROUTE, NULL);
	return writer.socket ? 0 : -errno;
}

void writer_finish(void)
{
	event_cancel(&writer.flusher);
	netlink_close(&writer.socket);
}

uint32_t writer_port(void)
{
	return mnl_socket_get_portid(writer.socket);
}

uint64_t writer_refusals(void)
{
	return writer.refused;
}

static void count_refusal(int error)
{
	writer.refused++;
	backend_routes_drifted();
	if (clock_ms() >= writer.log_after) {
		writer.log_after = clock_ms() + LOG_INTERVAL_MS;
		zlog_warn("The kernel refused a repair route, which will be written again: %s",
			  safe_strerror(error));
	}
}

static void read_refusal(const struct nlmsghdr *message, void *unused)
{
	const struct nlmsgerr *refusal = mnl_nlmsg_get_payload(message);
	bool already_gone = refusal->msg.nlmsg_type == RTM_DELROUTE &&
			    (refusal->error == -ESRCH || refusal->error == -ENOENT);

	if (!already_gone)
		count_refusal(-refusal->error);
}

/* No acknowledgement is asked for, so the kernel answers only what it refuses. */
void writer_flush(void)
{
	int result;

	if (writer.length == 0)
		return;
	result = netlink_send(writer.socket, writer.batch, writer.length);
	writer.length = 0;
	if (result < 0)
		count_refusal(-result);
	else if (!netlink_drain(writer.socket, read_refusal, NULL))
		count_refusal(ENOBUFS);
}

static void flush_rest(struct event *event)
{
	writer_flush();
}

static struct nlmsghdr *next_message(void)
{
	return (struct nlmsghdr *)(writer.batch + writer.length);
}

static void keep_message(void)
{
	writer.length += next_message()->nlmsg_len;
	if (writer.length >= BATCH_SIZE)
		writer_flush();
	else if (!writer.flusher)
		event_add_event(backend.loop, flush_rest, NULL, 0, &writer.flusher);
}

void writer_write(uint32_t table, const struct net_prefix *prefix,
		  const struct repair_action *action)
{
	if (route_put_repair(next_message(), table, prefix, action))
		keep_message();
	else
		count_refusal(EINVAL);
}

void writer_erase(uint32_t table, const struct net_prefix *prefix)
{
	route_put_delete(next_message(), table, prefix);
	keep_message();
}

static void erase_if_own(const struct nlmsghdr *message, void *found)
{
	struct route_message route;

	if (route_parse(message, &route) && route_is_own(&route)) {
		writer_erase(route.table, &route.prefix);
		*(bool *)found = true;
	}
}

static void erase_if_left_by_zebra(const struct nlmsghdr *message, void *found)
{
	struct route_message route;

	if (route_parse(message, &route) && route.header->rtm_protocol == ZEBRA_PROTOCOL_SHARP &&
	    (backend_is_colour_table(route.table) ||
	     route.table == backend.settings.backup_table)) {
		route_put_delete_zebra(next_message(), route.table, &route.prefix);
		keep_message();
		*(bool *)found = true;
	}
}

/* A dump of IPv6 routes skips some when others are deleted under it, hence the passes. */
static void erase_dumped(uint8_t protocol, netlink_fn *erase)
{
	for (int i = 0; i < FAMILY_COUNT; i++) {
		uint64_t refused = writer.refused;
		bool found = true;

		for (int pass = 0; found && pass < MAX_ERASE_PASSES; pass++) {
			union netlink_request request;

			found = false;
			route_put_dump(&request, backend.families[i].family, 0, protocol);
			netlink_ask(backend.socket, &request.header, erase, &found);
			writer_flush();
			if (writer.refused != refused)
				break;
		}
	}
}

void writer_erase_all(void)
{
	erase_dumped(RTPROT_KERNEL, erase_if_own);
}

void writer_erase_zebra_routes(void)
{
	if (backend.ready)
		erase_dumped(ZEBRA_PROTOCOL_SHARP, erase_if_left_by_zebra);
}
