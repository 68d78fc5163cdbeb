// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The differences between FRR's releases. mrtd is written against the current interface, and
 * includes this file in place of <zebra.h> and "lib/frrevent.h".
 */
#ifndef MRTD_COMPAT_H
#define MRTD_COMPAT_H

#include <zebra.h>

#if MRTD_FRR_VERSION < 100000

#include "lib/thread.h"

#define frr_runstatedir frr_vtydir

/* These also rename members called `event` in FRR's own headers, and so come before them all. */
#define event thread
#define event_loop thread_master
#define EVENT_ARG THREAD_ARG
#define EVENT_FD THREAD_FD
#define event_add_event thread_add_event
#define event_add_read thread_add_read
#define event_add_timer thread_add_timer
#define event_add_timer_msec thread_add_timer_msec
#define event_add_write thread_add_write
#define event_call thread_call
#define event_cancel thread_cancel
#define event_fetch thread_fetch
#define event_master_create thread_master_create
#define event_master_free thread_master_free
#define event_timer_remain_msec thread_timer_remain_msec

/* To hear what became of its routes, a client of zebra needs both of these. */
#define ZCLIENT_OPTIONS_NOTIFY         \
	{                              \
		.receive_notify = true \
	}
#define zclient_request_notify(client) ((void)(client))

/* What an opaque message says of its sender, after its type and flags. */
#define ZAPI_OPAQUE_SENDER_SIZE 0

#else

/* <zebra.h> used to bring these. */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <syslog.h>

#include "lib/frrevent.h"

#define ZCLIENT_OPTIONS_NOTIFY \
	{                      \
		0              \
	}
#define zclient_request_notify(client) \
	zebra_route_notify_send(ZEBRA_ROUTE_NOTIFY_REQUEST, client, true)

#define ZAPI_OPAQUE_SENDER_SIZE 7

#endif

struct debug_topic {
	const char *name;
	const char *command; /* that turns it on */
	struct debug *debug;
};

/* Has the topics saved with the configuration, and switched by `debug all`. */
void debug_install_topics(const struct debug_topic *topics, size_t count);

#endif
