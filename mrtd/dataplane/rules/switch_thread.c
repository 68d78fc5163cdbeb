// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <poll.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/un.h>

#include "lib/libfrr.h"
#include "lib/privs.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/link.h"
#include "mrtd/dataplane/rules/guardian.h"
#include "mrtd/dataplane/rules/switch.h"
#include "mrtd/dataplane/rules/switch_thread.h"

/* Above all ordinary work, and below threaded interrupts (50), which bring the news. */
#define REALTIME_PRIORITY 40
#define HIGHEST_NICENESS (-20)

/* The thread uses nothing of libfrr's: no log, no allocator and no lock but the switch's. */
static struct {
	pthread_t id;
	bool running;
	bool realtime;
	struct mnl_socket *link_events;
	struct mnl_socket *link_queries;
	int triggers;
	int stop;
	struct sockaddr_un trigger_address;
} worker = { .triggers = -1, .stop = -1 };

static void follow_link(const struct nlmsghdr *message, void *heard)
{
	struct link link;

	if (link_parse(message, &link))
		switch_follow_carrier(link.ifindex, link.carrier, *(int64_t *)heard);
}

static void read_links(int64_t *heard)
{
	if (!netlink_drain(worker.link_events, follow_link, heard))
		link_dump(worker.link_queries, follow_link, heard);
}

static void read_trigger(int64_t heard)
{
	struct trigger_message message;

	/* What a later version appends is cut off. */
	if (recv(worker.triggers, &message, sizeof(message), 0) == sizeof(message) &&
	    message.version >= TRIGGER_VERSION)
		switch_follow_trigger(&message, heard);
}

static void *run(void *unused)
{
	struct pollfd sources[] = {
		{ mnl_socket_get_fd(worker.link_events), POLLIN },
		{ worker.triggers, POLLIN },
		{ worker.stop, POLLIN },
	};
	int64_t heard;

	/* For where real time is refused. Linux applies it to this thread alone. */
	setpriority(PRIO_PROCESS, 0, HIGHEST_NICENESS);
	while (!sources[2].revents) {
		poll(sources, array_size(sources), GUARDIAN_BEAT_MS);
		heard = clock_us();
		if (sources[0].revents)
			read_links(&heard);
		if (sources[1].revents)
			read_trigger(heard);
		guardian_beat();
	}
	return NULL;
}

/* The socket is for FRR's own user alone, since a datagram moves traffic. */
static int bind_triggers(void)
{
	struct sockaddr_un *address = &worker.trigger_address;
	size_t length;

	address->sun_family = AF_UNIX;
	length = snprintf(address->sun_path, sizeof(address->sun_path), "%s/" TRIGGER_SOCKET_NAME,
			  frr_runstatedir);
	if (length >= sizeof(address->sun_path)) {
		address->sun_path[0] = '\0';
		return -ENAMETOOLONG;
	}
	unlink(address->sun_path);
	if (fchmod(worker.triggers, S_IRUSR | S_IWUSR) < 0 ||
	    bind(worker.triggers, (struct sockaddr *)address, sizeof(*address)) < 0)
		return -errno;
	return 0;
}

static int open_sources(void)
{
	static const int groups[] = { RTNLGRP_LINK, 0 };

	worker.link_events = netlink_open(NETLINK_ROUTE, groups);
	worker.link_queries = netlink_open(NETLINK_ROUTE, NULL);
	worker.stop = eventfd(0, EFD_CLOEXEC);
	worker.triggers = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (!worker.link_events || !worker.link_queries || worker.stop < 0 || worker.triggers < 0)
		return -errno;
	return bind_triggers();
}

static void close_sources(void)
{
	netlink_close(&worker.link_events);
	netlink_close(&worker.link_queries);
	if (worker.stop >= 0)
		close(worker.stop);
	if (worker.triggers >= 0) {
		close(worker.triggers);
		unlink(worker.trigger_address.sun_path);
	}
	worker.stop = worker.triggers = -1;
}

/* The thread inherits the raised capabilities and the blocked signals, and keeps both. */
static int spawn(void)
{
	const struct sched_param realtime = { .sched_priority = REALTIME_PRIORITY };
	sigset_t all, previous;
	int error = 0;

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &previous);
	frr_with_privs (thread_privileges) {
		error = pthread_create(&worker.id, NULL, run, NULL);
		if (error == 0) {
			pthread_setname_np(worker.id, "mrtd-switch");
			worker.realtime = !pthread_setschedparam(worker.id, SCHED_FIFO, &realtime);
		}
	}
	pthread_sigmask(SIG_SETMASK, &previous, NULL);
	return -error;
}

int switch_thread_start(void)
{
	int result;

	if (worker.running)
		return 0;
	result = open_sources();
	if (result == 0)
		result = spawn();
	worker.running = result == 0;
	if (!worker.running)
		close_sources();
	return result;
}

void switch_thread_stop(void)
{
	if (!worker.running)
		return;
	eventfd_write(worker.stop, 1);
	pthread_join(worker.id, NULL);
	close_sources();
	worker.running = false;
}

bool switch_thread_is_realtime(void)
{
	return worker.realtime;
}
