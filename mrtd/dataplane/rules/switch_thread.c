// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <poll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/un.h>

#include "lib/libfrr.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/link.h"
#include "mrtd/dataplane/common/worker.h"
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
	atomic_bool refused_realtime;
	bool links_unknown; /* notifications were lost, and no dump has made up for it */
	struct mnl_socket *link_events;
	int triggers;
	int stop;
	struct sockaddr_un trigger_address;
} switcher = { .triggers = -1, .stop = -1 };

static void follow_link(const struct nlmsghdr *message, void *heard)
{
	struct link link;

	if (link_parse(message, &link))
		switch_follow_carrier(link.ifindex, link.carrier, *(int64_t *)heard);
}

static void read_links(int64_t *heard)
{
	if (!netlink_drain(switcher.link_events, follow_link, heard) || switcher.links_unknown)
		switcher.links_unknown = link_dump(switcher.link_events, follow_link, heard) < 0;
}

static void read_trigger(int64_t heard)
{
	struct trigger_message message;

	/* What a later version appends is cut off. */
	if (recv(switcher.triggers, &message, sizeof(message), 0) == sizeof(message) &&
	    message.version >= TRIGGER_VERSION)
		switch_follow_trigger(&message, heard);
}

static void *run(void *unused)
{
	struct pollfd sources[] = {
		{ mnl_socket_get_fd(switcher.link_events), POLLIN },
		{ switcher.triggers, POLLIN },
		{ switcher.stop, POLLIN },
	};
	const struct sched_param realtime = { .sched_priority = REALTIME_PRIORITY };
	int64_t heard;

	pthread_setname_np(pthread_self(), "mrtd-switch");
	switcher.refused_realtime = pthread_setschedparam(pthread_self(), SCHED_FIFO, &realtime);
	/* For where real time is refused. Linux applies it to this thread alone. */
	setpriority(PRIO_PROCESS, 0, HIGHEST_NICENESS);
	while (!sources[2].revents) {
		poll(sources, array_size(sources), GUARDIAN_BEAT_MS);
		heard = clock_us();
		if (sources[0].revents || switcher.links_unknown)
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
	struct sockaddr_un *address = &switcher.trigger_address;
	size_t length;

	address->sun_family = AF_UNIX;
	length = snprintf(address->sun_path, sizeof(address->sun_path), "%s/" TRIGGER_SOCKET_NAME,
			  frr_runstatedir);
	if (length >= sizeof(address->sun_path)) {
		address->sun_path[0] = '\0';
		return -ENAMETOOLONG;
	}
	unlink(address->sun_path);
	if (fchmod(switcher.triggers, S_IRUSR | S_IWUSR) < 0 ||
	    bind(switcher.triggers, (struct sockaddr *)address, sizeof(*address)) < 0)
		return -errno;
	return 0;
}

static int open_sources(void)
{
	static const int groups[] = { RTNLGRP_LINK, 0 };

	switcher.link_events = netlink_open(NETLINK_ROUTE, groups);
	switcher.stop = eventfd(0, EFD_CLOEXEC);
	switcher.triggers = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (!switcher.link_events || switcher.stop < 0 || switcher.triggers < 0)
		return -errno;
	return bind_triggers();
}

static void close_sources(void)
{
	netlink_close(&switcher.link_events);
	if (switcher.stop >= 0)
		close(switcher.stop);
	if (switcher.triggers >= 0) {
		close(switcher.triggers);
		unlink(switcher.trigger_address.sun_path);
	}
	switcher.stop = switcher.triggers = -1;
}

int switch_thread_start(void)
{
	int result;

	if (switcher.running)
		return 0;
	result = open_sources();
	if (result == 0)
		result = worker_spawn(&switcher.id, run, NULL);
	switcher.running = result == 0;
	if (!switcher.running)
		close_sources();
	return result;
}

void switch_thread_stop(void)
{
	if (!switcher.running)
		return;
	eventfd_write(switcher.stop, 1);
	pthread_join(switcher.id, NULL);
	close_sources();
	switcher.running = false;
}

bool switch_thread_is_realtime(void)
{
	return !switcher.refused_realtime;
}
