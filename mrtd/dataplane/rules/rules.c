// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * rules/ is the back end that fills a routing table for each repair, and turns it on with a policy
 * rule. It owns those tables and rules, the switch thread and the guardian. It may include common/
 * and what dataplane.h may. This file sets it all up, mends it, and takes the core's effects.
 */
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/clock.h"
#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/carrier.h"
#include "mrtd/dataplane/common/colours.h"
#include "mrtd/dataplane/common/guard.h"
#include "mrtd/dataplane/common/lock.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/common/warn.h"
#include "mrtd/dataplane/common/writer.h"
#include "mrtd/dataplane/rules/advice.h"
#include "mrtd/dataplane/rules/conflicts.h"
#include "mrtd/dataplane/rules/guardian.h"
#include "mrtd/dataplane/rules/monitor.h"
#include "mrtd/dataplane/rules/readback.h"
#include "mrtd/dataplane/rules/rule.h"
#include "mrtd/dataplane/rules/switch.h"
#include "mrtd/dataplane/rules/switch_thread.h"

#define ROUTINE_CHECK_MS 10000 /* for the settings that change unannounced */
#define RETRY_MS 1000
#define SETUP_RETRY_MS 3000
#define LONGEST_RETRY_MS 60000
#define RETRY_COST_FACTOR 100 /* a router with full tables is read less often */

static struct {
	bool started;
	bool claimed; /* the namespace is ours, and cleared of an earlier mrtd */
	char strict_interface[IFNAMSIZ];
	struct event *announcement;
} life;

static void announce(struct event *event)
{
	backend.report(&(struct core_event){
		.type = CORE_DATAPLANE,
		.dataplane = { backend.ready, life.strict_interface[0] != '\0' } });
}

/* Rules go first, so that no packet meets a half-empty table; the guard goes after the tunnel. */
static void remove_everything(void)
{
	backend.ready = false;
	writer_flush();
	switch_remove_rules();
	guardian_disarm();
	tunnel_remove();
	tunnel_remove_all();
	writer_erase_all();
	guard_remove();
}

static bool claim(void)
{
	if (!life.claimed && lock_acquire()) {
		life.claimed = true;
		remove_everything();
	}
	return life.claimed && warn_unless_done(monitor_start(), "listen to the kernel") &&
	       conflicts_absent();
}

/* Each step does nothing if its part is in order. */
static bool install(void)
{
	struct link_summary links;

	advice_summarise_links(&links);
	if (!advice_finds_routes_readable() || !tunnel_prepare() || !guard_install() ||
	    !tunnel_open(links.narrowest.mtu, links.greatest_mtu) ||
	    !colours_install(links.filtered) ||
	    !warn_unless_done(switch_thread_start(), "start the switch thread") ||
	    !warn_unless_done(guardian_arm(), "start the guardian") ||
	    !warn_unless_done(switch_install_rules(), "add its rules"))
		return false;
	advice_give(&links);
	if (strcmp(life.strict_interface, links.strict_name) != 0)
		event_add_event(backend.loop, announce, NULL, 0, &life.announcement);
	strlcpy(life.strict_interface, links.strict_name, sizeof(life.strict_interface));
	return true;
}

static void check(struct event *event)
{
	const int64_t began = clock_us();
	const bool was_ready = backend.ready;
	int64_t pause = RETRY_MS;

	warn_begin();
	if (!was_ready && !claim()) {
		pause = MIN(pause + RETRY_COST_FACTOR * (clock_us() - began) / 1000,
			    LONGEST_RETRY_MS);
	} else if (install()) {
		backend.ready = true;
		pause = ROUTINE_CHECK_MS;
	} else {
		remove_everything();
		pause = SETUP_RETRY_MS;
	}
	if (warn_publish() || backend.ready != was_ready)
		event_add_event(backend.loop, announce, NULL, 0, &life.announcement);
	if (!was_ready)
		backend_routes_drifted();
	event_add_timer_msec(backend.loop, check, NULL, pause, &backend.check_timer);
}

static const char *strict_interface(void)
{
	return life.strict_interface[0] ? life.strict_interface : NULL;
}

static void note_route(const struct net_prefix *prefix)
{
	if (!backend.ready || !conflicts_in_block(prefix))
		return;
	remove_everything();
	event_cancel(&backend.check_timer);
	event_add_event(backend.loop, check, NULL, 0, &backend.check_timer);
}

static void set_areas(const struct area_addresses *areas, size_t count)
{
	count = MIN(count, MAX_AREAS);
	if (count == backend.area_count &&
	    (count == 0 || memcmp(areas, backend.areas, count * sizeof(*areas)) == 0))
		return;
	/* Tunnel routes hold our address as their source. */
	if (backend.area_count > 0)
		backend_routes_drifted();
	for (size_t i = 0; i < count; i++)
		backend.areas[i] = areas[i];
	backend.area_count = count;
	backend_check_within(0);
}

static void set_interfaces(const uint32_t *ifindexes, size_t count)
{
	size_t size = count * sizeof(*ifindexes);

	if (count == backend.interface_count &&
	    (count == 0 || memcmp(ifindexes, backend.interfaces, size) == 0))
		return;
	XFREE(MTYPE_KERNEL, backend.interfaces);
	if (count > 0)
		backend.interfaces = memcpy(XMALLOC(MTYPE_KERNEL, size), ifindexes, size);
	backend.interface_count = count;
	for (size_t i = 0; i < count; i++)
		carrier_watch(ifindexes[i]);
	backend_check_within(0);
}

static void start(const struct dataplane_settings *settings)
{
	backend.settings = *settings;
	life.started = true;
	check(NULL);
}

static void stop(void)
{
	if (!life.started)
		return;
	switch_thread_stop();
	monitor_stop();
	for (uint32_t repair = 0; repair < switch_tables_used(); repair++)
		switch_disarm(repair);
	readback_abandon();
	if (backend.ready)
		remove_everything();
	lock_release();
	set_areas(NULL, 0);
	set_interfaces(NULL, 0);
	carrier_forget_all();
	warn_begin();
	warn_publish();
	event_cancel(&backend.check_timer);
	event_cancel(&life.announcement);
	life.started = life.claimed = false;
}

/* What is dropped while the data plane is not ready is found missing by the audit that follows. */
static void write_entry(uint32_t repair, const struct net_prefix *prefix,
			const struct repair_action *action)
{
	const uint32_t table = backend.settings.first_repair_table + repair;

	if (backend.ready && action)
		writer_write(table, prefix, action);
	else if (backend.ready)
		writer_erase(table, prefix);
}

static void apply(const struct core_effect *effect)
{
	switch (effect->type) {
	case EFFECT_START:
		start(effect->settings);
		break;
	case EFFECT_STOP:
		stop();
		break;
	case EFFECT_ADDRESSES:
		set_areas(effect->addresses.list, effect->addresses.count);
		break;
	case EFFECT_INTERFACES:
		set_interfaces(effect->interfaces.ifindexes, effect->interfaces.count);
		break;
	case EFFECT_ARM:
		switch_arm(effect->repair.number, &effect->repair.key);
		break;
	case EFFECT_DISARM:
		switch_disarm(effect->repair.number);
		break;
	case EFFECT_TURN_ON:
		switch_turn_on(effect->repair.number, effect->repair.cause);
		break;
	case EFFECT_TURN_OFF:
		switch_turn_off(effect->repair.number);
		break;
	case EFFECT_ENTRY:
		write_entry(effect->entry.repair, &effect->entry.prefix, effect->entry.action);
		break;
	case EFFECT_DUMP:
		readback_start(effect->main_table);
		break;
	default:
		break;
	}
}

static void catch_up(void)
{
	int repair;

	while ((repair = switch_unreported()) >= 0) {
		/* The core must not believe in a carrier that the switch thread knows to be lost.
		 */
		monitor_catch_up();
		carrier_report_changes();
		switch_report(repair);
	}
}

static struct dataplane_counters counters(void)
{
	return (struct dataplane_counters){ tunnel_sent_packets(), writer_refusals() };
}

static void init(struct event_loop *loop, struct zebra_privs_t *privileges, core_event_fn *report)
{
	backend.loop = loop;
	backend.report = report;
	backend.check = check;
	thread_privileges = privileges;
	guardian_init();
	backend.socket = netlink_open(NETLINK_ROUTE, NULL);
	if (!backend.socket || writer_init() < 0 || switch_init(catch_up) < 0) {
		zlog_err("Cannot open a netlink socket (mrtd needs Linux 4.20 or later): %s",
			 safe_strerror(errno));
		exit(EXIT_FAILURE);
	}
	/* An mrtd that died with its guardian leaves a repair on, and we may never be enabled. */
	if (lock_acquire())
		rules_delete_own(backend.socket);
	lock_release();
}

static void finish(void)
{
	stop();
	set_interfaces(NULL, 0);
	carrier_forget_all();
	switch_finish();
	writer_finish();
	netlink_close(&backend.socket);
	guardian_finish();
}

const struct dataplane rules_dataplane = {
	.init = init,
	.finish = finish,
	.apply = apply,
	.flush = writer_flush,
	.catch_up = catch_up,
	.has_carrier = carrier_is_up,
	.note_route = note_route,
	.disown_zebra = writer_erase_zebra_routes,
	.strict_interface = strict_interface,
	.report_warnings = warn_report,
	.counters = counters,
};
