// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/worker.h"
#include "mrtd/dataplane/common/writer.h"

/* Small, since the switch thread cannot take the processor from a system call on every kernel. */
#define BATCH_SIZE 4096
/* One route can take half a second, when Linux rebuilds the trie of a large table for it. */
#define PATIENCE_MS 20
#define LOG_INTERVAL_MS 10000

static struct {
	struct worker worker;
	struct event *flusher;
	int64_t log_after;

	/* These are the job's while it runs. */
	char *messages;
	size_t length, capacity;
	uint64_t refusals;
	int error;
} writer;

static void count_refusal(int error)
{
	writer.refusals++;
	writer.error = error;
}

static void read_refusal(const struct nlmsghdr *message, void *unused)
{
	const struct nlmsgerr *refusal = mnl_nlmsg_get_payload(message);

	if (refusal->msg.nlmsg_type != RTM_DELROUTE || netlink_unless_absent(refusal->error) < 0)
		count_refusal(-refusal->error);
}

/* No acknowledgement is asked for, so the kernel answers only what it refuses. */
static void send_batches(void)
{
	for (size_t start = 0, end = 0; start < writer.length; start = end) {
		int result;

		while (end < writer.length && end - start < BATCH_SIZE)
			end += ((struct nlmsghdr *)(writer.messages + end))->nlmsg_len;
		result = netlink_send(backend.write_socket, writer.messages + start, end - start);
		if (result < 0)
			count_refusal(-result);
		else if (!netlink_drain(backend.write_socket, read_refusal, NULL))
			count_refusal(ENOBUFS);
	}
}

static void end_batches(void)
{
	XFREE(MTYPE_TMP, writer.messages);
	writer.length = writer.capacity = 0;
	if (!writer.refusals)
		return;
	backend.refused_writes += writer.refusals;
	writer.refusals = 0;
	backend_routes_drifted();
	if (clock_ms() >= writer.log_after) {
		writer.log_after = clock_ms() + LOG_INTERVAL_MS;
		zlog_warn("The kernel refused a repair route, which will be written again: %s",
			  safe_strerror(writer.error));
	}
}

void writer_flush(void)
{
	event_cancel(&writer.flusher);
	if (!writer.worker.busy && writer.messages)
		worker_start(&writer.worker, send_batches, end_batches);
	worker_wait_for(&writer.worker, PATIENCE_MS);
}

void writer_finish(void)
{
	writer_flush();
	worker_wait(&writer.worker);
}

bool writer_is_busy(void)
{
	return writer.worker.busy;
}

static void flush_rest(struct event *event)
{
	writer_flush();
}

void writer_write(uint32_t table, const struct net_prefix *prefix,
		  const struct repair_action *action)
{
	struct nlmsghdr *message;

	/* The audit that follows the set-up finds it missing. */
	if (!backend.ready)
		return;
	worker_wait(&writer.worker);
	if (writer.capacity < writer.length + ROUTE_MAX_SIZE) {
		writer.capacity = 2 * (writer.length + ROUTE_MAX_SIZE);
		writer.messages = XREALLOC(MTYPE_TMP, writer.messages, writer.capacity);
	}
	message = (struct nlmsghdr *)(writer.messages + writer.length);
	if (!action)
		route_put_delete(message, RTPROT_KERNEL, table, prefix);
	if (!action || route_put_repair(message, table, prefix, action))
		writer.length += message->nlmsg_len;
	else
		count_refusal(EINVAL);
	if (!writer.flusher)
		event_add_event(backend.loop, flush_rest, NULL, 0, &writer.flusher);
}
