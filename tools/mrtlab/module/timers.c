// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A module for the lab's IGP daemons, with one command. No FRR daemon moves an SPF run once it is
 * scheduled, so without it a hold would have to guess its length and then sit it out.
 */
#include "mrtd/compat.h"

#include "lib/command.h"
#include "lib/frr_pthread.h"
#include "lib/libfrr.h"
#include "lib/module.h"

/* What event_add_timer_msec() expands to. It lets a timer keep its name in the loop's tables. */
#if MRTD_FRR_VERSION < 100000
#define _event_add_timer_msec _thread_add_timer_msec
#endif

static struct event_loop *loop;

static struct event *find_delayed_timer(const char *function)
{
	frr_with_mutex (&loop->mtx) {
		for (uint32_t i = 0; i < loop->timer.hh.count; i++) {
			struct event *timer =
				container_of(loop->timer.hh.array[i], struct event, timeritem.hi);

			if (timer->ref && strcmp(timer->xref->funcname, function) == 0 &&
			    monotime_until(&timer->u.sands, NULL) > 0)
				return timer;
		}
	}
	return NULL;
}

DEFUN(expire_timers, expire_timers_cmd, "expire timers FUNCTION",
      "Make due at once\n"
      "Timers of the event loop\n"
      "The function that they call\n")
{
	const struct event *timer;

	while ((timer = find_delayed_timer(argv[2]->arg))) {
		typeof(timer->xref) xref = timer->xref;
		void (*function)(struct event *) = timer->func;
		void *argument = timer->arg;
		struct event **reference = timer->ref;

		event_cancel(reference);
		_event_add_timer_msec(xref, loop, function, argument, 0, reference);
	}
	return CMD_SUCCESS;
}

static int start(struct event_loop *daemons_loop)
{
	loop = daemons_loop;
	install_element(ENABLE_NODE, &expire_timers_cmd);
	return 0;
}

static int load(void)
{
	hook_register(frr_late_init, start);
	return 0;
}

FRR_MODULE_SETUP(.name = "lab_timers", .version = MRTD_VERSION,
		 .description = "Lets a lab end an SPF delay", .init = load);
