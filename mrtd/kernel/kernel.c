// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/clock.h"
#include "mrtd/kernel/advice.h"
#include "mrtd/kernel/carrier.h"
#include "mrtd/kernel/dump.h"
#include "mrtd/kernel/finding.h"
#include "mrtd/kernel/guard.h"
#include "mrtd/kernel/guardian.h"
#include "mrtd/kernel/landing.h"
#include "mrtd/kernel/monitor.h"
#include "mrtd/kernel/plane.h"
#include "mrtd/kernel/rule.h"
#include "mrtd/kernel/survey.h"
#include "mrtd/kernel/switch.h"
#include "mrtd/kernel/switch_thread.h"
#include "mrtd/kernel/tunnel.h"
#include "mrtd/kernel/writer.h"

#define CHECK_DELAY_MS 20      /* lets a burst of notifications end */
#define ROUTINE_CHECK_MS 10000 /* for the settings that change unannounced */
#define RETRY_MS 1000
#define SETUP_RETRY_MS 3000
#define LONGEST_RETRY_MS 60000
#define RETRY_COST_FACTOR 100 /* a router with full tables is surveyed less often */
#define LEAST_DRIFT_DELAY_MS 50
#define LONGEST_DRIFT_DELAY_MS 3200

static struct {
	bool started;
	bool claimed; /* the namespace is ours, and cleared of an earlier mrtd */
	struct event *check;
	struct event *announcement;
	struct event *drift;
	int64_t drift_delay;
	int64_t drift_reported_at;
} life;

static void announce(struct event *event)
{
	plane.handlers.state_changed();
}

static void report_drift(struct event *event)
{
	life.drift_reported_at = clock_ms();
	plane.handlers.routes_drifted();
}

/* A route that the kernel keeps refusing makes each audit end in a new drift, so they slow down. */
void plane_routes_drifted(void)
{
	if (!plane.ready || life.drift)
		return;
	if (clock_ms() - life.drift_reported_at < RETRY_MS)
		life.drift_delay = MIN(2 * life.drift_delay, LONGEST_DRIFT_DELAY_MS);
	else
		life.drift_delay = LEAST_DRIFT_DELAY_MS;
	event_add_timer_msec(plane.master, report_drift, NULL, life.drift_delay, &life.drift);
}

/* Rules go first, so that no packet meets a half-empty table; the guard goes after the tunnel. */
static void remove_everything(void)
{
	plane.ready = false;
	kernel_route_flush();
	switch_remove_rules();
	guardian_disarm();
	tunnel_remove();
	survey_delete_old_devices();
	writer_erase_all();
	guard_remove();
	event_cancel(&life.drift);
}

static bool claim(void)
{
	if (!life.claimed && survey_claim_namespace()) {
		life.claimed = true;
		remove_everything();
	}
	return life.claimed && finding_unless_done(monitor_start(), "listen to the kernel") &&
	       survey_finds_room();
}

/* Each step does nothing if its part is in order. */
static bool install(void)
{
	struct link_summary links;

	advice_summarise_links(&links);
	if (!advice_finds_routes_readable() || !tunnel_prepare() || !guard_install() ||
	    !tunnel_open(links.narrowest.mtu, links.greatest_mtu) ||
	    !landing_install(links.filtered) ||
	    !finding_unless_done(switch_thread_start(), "start the switch thread") ||
	    !finding_unless_done(guardian_arm(), "start the guardian") ||
	    !finding_unless_done(switch_install_rules(), "add its rules"))
		return false;
	advice_give(&links);
	if (strcmp(plane.strict_interface, links.strict_name) != 0)
		event_add_event(plane.master, announce, NULL, 0, &life.announcement);
	strlcpy(plane.strict_interface, links.strict_name, sizeof(plane.strict_interface));
	return true;
}

static void check(struct event *event)
{
	const int64_t start = clock_us();
	const bool was_ready = plane.ready;
	int64_t pause = RETRY_MS;

	findings_begin();
	if (!was_ready && !claim()) {
		pause = MIN(pause + RETRY_COST_FACTOR * (clock_us() - start) / 1000,
			    LONGEST_RETRY_MS);
	} else if (install()) {
		plane.ready = true;
		pause = ROUTINE_CHECK_MS;
	} else {
		remove_everything();
		pause = SETUP_RETRY_MS;
	}
	if (findings_publish() || plane.ready != was_ready)
		event_add_event(plane.master, announce, NULL, 0, &life.announcement);
	if (!was_ready)
		plane_routes_drifted();
	event_add_timer_msec(plane.master, check, NULL, pause, &life.check);
}

static void check_within(unsigned long delay_ms)
{
	if (!plane.ready || (life.check && event_timer_remain_msec(life.check) <= delay_ms))
		return;
	event_cancel(&life.check);
	event_add_timer_msec(plane.master, check, NULL, delay_ms, &life.check);
}

void plane_check_soon(void)
{
	check_within(CHECK_DELAY_MS);
}

const char *kernel_strict_interface(void)
{
	return plane.strict_interface[0] ? plane.strict_interface : NULL;
}

void kernel_note_route(const struct net_prefix *prefix)
{
	if (!plane.ready || !survey_block_holds(prefix))
		return;
	remove_everything();
	event_cancel(&life.check);
	event_add_event(plane.master, check, NULL, 0, &life.check);
}

void kernel_set_areas(const struct kernel_area *areas, size_t count)
{
	count = MIN(count, KERNEL_MAX_AREAS);
	if (count == plane.area_count &&
	    (count == 0 || memcmp(areas, plane.areas, count * sizeof(*areas)) == 0))
		return;
	/* Tunnel routes hold our address as their source. */
	if (plane.area_count > 0)
		plane_routes_drifted();
	for (size_t i = 0; i < count; i++)
		plane.areas[i] = areas[i];
	plane.area_count = count;
	check_within(0);
}

void kernel_set_interfaces(const uint32_t *ifindexes, size_t count)
{
	size_t size = count * sizeof(*ifindexes);

	if (count == plane.interface_count &&
	    (count == 0 || memcmp(ifindexes, plane.interfaces, size) == 0))
		return;
	XFREE(MTYPE_KERNEL, plane.interfaces);
	if (count > 0)
		plane.interfaces = memcpy(XMALLOC(MTYPE_KERNEL, size), ifindexes, size);
	plane.interface_count = count;
	for (size_t i = 0; i < count; i++)
		carrier_watch(ifindexes[i]);
	check_within(0);
}

bool kernel_is_ready(void)
{
	return plane.ready;
}

void kernel_start(const struct kernel_settings *settings)
{
	kernel_stop();
	plane.settings = *settings;
	life.started = true;
	check(NULL);
}

void kernel_stop(void)
{
	if (!life.started)
		return;
	switch_thread_stop();
	monitor_stop();
	dump_abandon();
	if (plane.ready)
		remove_everything();
	survey_release_namespace();
	kernel_set_areas(NULL, 0);
	kernel_set_interfaces(NULL, 0);
	carrier_forget_all();
	findings_begin();
	findings_publish();
	event_cancel(&life.check);
	event_cancel(&life.announcement);
	life.started = life.claimed = false;
}

void kernel_init(struct event_loop *master, struct zebra_privs_t *privileges,
		 const struct kernel_handlers *handlers)
{
	plane.master = master;
	plane.handlers = *handlers;
	thread_privileges = privileges;
	guardian_init();
	plane.socket = netlink_open(NETLINK_ROUTE, NULL);
	if (!plane.socket || writer_init() < 0 || switch_init() < 0) {
		zlog_err("Cannot open a netlink socket (mrtd needs Linux 4.20 or later): %s",
			 safe_strerror(errno));
		exit(EXIT_FAILURE);
	}
	/* An mrtd that died with its guardian leaves a repair on, and we may never be enabled. */
	if (survey_claim_namespace())
		rules_delete_own(plane.socket);
	survey_release_namespace();
}

void kernel_finish(void)
{
	kernel_stop();
	kernel_set_interfaces(NULL, 0);
	carrier_forget_all();
	switch_finish();
	writer_finish();
	netlink_close(&plane.socket);
	guardian_finish();
}
