// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The differences between FRR's releases. mrtd is written against 8.4's interface, and includes
 * this file in place of <zebra.h> and "lib/thread.h".
 */
#ifndef MRTD_COMPAT_H
#define MRTD_COMPAT_H

#include <zebra.h>

#if MRTD_FRR_VERSION < 100000

#include "lib/thread.h"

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

#define frr_vtydir frr_runstatedir

#define thread event
#define thread_master event_loop
#define THREAD_ARG EVENT_ARG
#define THREAD_FD EVENT_FD
#define THREAD_OFF EVENT_OFF
#define thread_add_event event_add_event
#define thread_add_read event_add_read
#define thread_add_timer event_add_timer
#define thread_add_timer_msec event_add_timer_msec
#define thread_add_write event_add_write
#define thread_call event_call
#define thread_cancel event_cancel
#define thread_fetch event_fetch
#define thread_master_create event_master_create
#define thread_master_free event_master_free
#define thread_timer_remain_msec event_timer_remain_msec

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
