// SPDX-License-Identifier: GPL-2.0-or-later
/* The module's events: the lifeline to mrtd, the tick, and the work that hooks ask for. */
#include "mrtd/compat.h"

#include "mrtd/modules/module.h"

#include "lib/libfrr.h"
#include "lib/log.h"

#include "mrtd/feed/lifeline.h"

DEFINE_MGROUP(MRT_MODULE, "MRT module");

/* Other routers send repairs through this one for as long as its advert stands. */
static const struct lifeline_hold_time hold_time = {
	.idle = LIFELINE_TICKS(2),
	.busy = LIFELINE_TICKS(20),
};

static struct {
	struct event_loop *master; /* NULL unless started */
	struct lifeline line;
	uint32_t session;
	bool has_called; /* mrtd, at least once */
	struct event *reader;
	struct event *ticker;
	struct event *worker;
	struct event *alarm;
} module = { .line.fd = -1 };

static void work(struct event *event);

/* The timers that it waits for are cut to whole milliseconds. */
static void work_after(long wait_ms)
{
	if (wait_ms < 0 || wait_ms >= LIFELINE_TICK_MS ||
	    (module.alarm && (long)event_timer_remain_msec(module.alarm) <= wait_ms))
		return;
	event_cancel(&module.alarm);
	event_add_timer_msec(module.master, work, NULL, wait_ms + 1, &module.alarm);
}

static void work(struct event *event)
{
	status_update(flooding_problems());
	work_after(module_status->spf_due_ms);
	/* The database is not whole yet, and the advert from before the restart must stand. */
	if (module_status->phase == WIRE_RESTARTING)
		return;
	work_after(flooding_work(!module.line.hung && sender_has_zebra()));
	/* If an advert went out, the status is stale and another round is on its way. */
	if (!module.worker && export_work())
		module_wake();
}

void module_wake(void)
{
	if (module.master)
		event_add_event(module.master, work, NULL, 0, &module.worker);
}

static void enter_session(uint32_t session)
{
	if (session == module.session)
		return;
	module.session = session;
	export_restart(session);
	status_enable_triggers(session != 0);
	if (session == 0)
		flooding_want_none();
	module_wake();
}

static void take_grant(const struct wire_grant *grant)
{
	bool had_room = sender_has_room();

	enter_session(grant->session);
	sender_acknowledge(grant->received);
	if (!had_room)
		module_wake();
}

bool module_take_order(void *context, const void *packet, size_t length)
{
	struct wire_order order;

	if (length < WIRE_ORDER_ADVERT_SIZE(0) || length > sizeof(order))
		return false;
	memcpy(&order, packet, length);
	if (order.kind == WIRE_ORDER_BEAT && length == WIRE_ORDER_BEAT_SIZE) {
		take_grant(&order.beat);
		return true;
	}
	if (order.kind != WIRE_ORDER_ADVERT || module.session == 0)
		return false;
	flooding_want(order.advert.area, order.advert.bytes, length - WIRE_ORDER_ADVERT_SIZE(0));
	module_wake();
	return true;
}

static void disconnect(void)
{
	event_cancel(&module.reader);
	lifeline_close(&module.line);
	enter_session(0);
}

static void hear(void)
{
	if (lifeline_receive(&module.line, module_take_order, NULL))
		return;
	if (module.session) {
		rules_remove();
		zlog_info("MRT: mrtd is gone; withdrawing its adverts and rules");
	}
	disconnect();
}

static void read_orders(struct event *event)
{
	event_add_read(module.master, read_orders, NULL, module.line.fd, &module.reader);
	hear();
}

static void try_connect(void)
{
	int fd = lifeline_connect(WIRE_LIFELINE_NAME, SOCK_SEQPACKET);

	/* It may have died while no module was there. */
	if (fd < 0 && !module.has_called)
		rules_remove();
	module.has_called = true;
	if (fd < 0)
		return;
	lifeline_open(&module.line, fd);
	event_add_read(module.master, read_orders, NULL, fd, &module.reader);
}

static void send_beat(bool has_zebra)
{
	struct wire_beat beat = { WIRE_VERSION, igp_protocol, has_zebra, module_status->phase,
				  module_status->grace_period_s };

	lifeline_send(&module.line, &beat, sizeof(beat));
}

static void exchange_beats(void)
{
	bool was_hung = module.line.hung;

	send_beat(sender_has_zebra());
	lifeline_judge(&module.line, &hold_time);
	if (module.line.hung && !was_hung && module.session)
		zlog_warn("MRT: mrtd does not answer; withdrawing its adverts until it does");
}

static void tick(struct event *event)
{
	event_add_timer_msec(module.master, tick, NULL, LIFELINE_TICK_MS, &module.ticker);
	if (module.line.fd >= 0)
		hear();
	else
		try_connect();
	if (module.line.fd >= 0)
		exchange_beats();
	if (module.session && module_status->phase != WIRE_RESTARTING) {
		sender_probe();
		igp_look_for_changes();
		export_audit();
	}
	module_wake();
}

int module_start(struct event_loop *master)
{
	module.master = master;
	status_init();
	igp_start();
	event_add_event(master, tick, NULL, 0, &module.ticker);
	return 0;
}

int module_stop(void)
{
	if (!module.master)
		return 0;
	/* For its grace period. The daemon has freed its zclient by now. */
	if (module.line.fd >= 0)
		send_beat(true);
	disconnect();
	while (export_work())
		;
	event_cancel(&module.ticker);
	event_cancel(&module.worker);
	event_cancel(&module.alarm);
	module.master = NULL;
	return 0;
}

void mrt_module_attach(void)
{
	rules_keep_capability();
	hook_register(frr_late_init, module_start);
	hook_register(frr_fini, module_stop);
}
