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

static struct {
	_Alignas(struct nlmsghdr) char batch[BATCH_SIZE + ROUTE_MAX_SIZE];
	size_t length;
	struct event *flusher;
	int64_t log_after;
} writer;

static void count_refusal(int error)
{
	backend.refused_writes++;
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

	if (refusal->msg.nlmsg_type != RTM_DELROUTE || netlink_unless_absent(refusal->error) < 0)
		count_refusal(-refusal->error);
}

/* No acknowledgement is asked for, so the kernel answers only what it refuses. */
void writer_flush(void)
{
	int result;

	event_cancel(&writer.flusher);
	if (writer.length == 0)
		return;
	result = netlink_send(backend.main_socket, writer.batch, writer.length);
	writer.length = 0;
	if (result < 0)
		count_refusal(-result);
	else if (!netlink_drain(backend.main_socket, read_refusal, NULL))
		count_refusal(ENOBUFS);
}

static void flush_rest(struct event *event)
{
	writer_flush();
}

void writer_write(uint32_t table, const struct net_prefix *prefix,
		  const struct repair_action *action)
{
	struct nlmsghdr *message = (struct nlmsghdr *)(writer.batch + writer.length);

	/* The audit that follows the set-up finds it missing. */
	if (!backend.ready)
		return;
	if (!action) {
		route_put_delete(message, RTPROT_KERNEL, table, prefix);
	} else if (!route_put_repair(message, table, prefix, action)) {
		count_refusal(EINVAL);
		return;
	}
	writer.length += message->nlmsg_len;
	if (writer.length >= BATCH_SIZE)
		writer_flush();
	else if (!writer.flusher)
		event_add_event(backend.loop, flush_rest, NULL, 0, &writer.flusher);
}
