// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/repair.h"
#include "mrtd/clock.h"
#include "mrtd/install/audit.h"
#include "mrtd/install/backups.h"
#include "mrtd/install/install.h"
#include "mrtd/rib/claims.h"
#include "mrtd/router.h"
#include "mrtd/settings.h"
#include "mrtd/warning_log.h"
#include "mrtd/zebra.h"

#define LIMIT_CHECK_MS 250
/* Counting again makes zebra send its whole table. */
#define LIMIT_RETRY_MS (5 * 60 * 1000)

static enum router_state state;
static bool finishing;
static struct kernel_settings kernel_settings;
static struct event *settings_event, *limit_timer;

static void record_changed(const struct area_key *scope, const struct lsdb_record *before,
			   const struct lsdb_record *after)
{
	struct area *area = area_find(scope);

	if (state != ROUTER_RUNNING)
		return;
	claims_follow_record(scope, before, after);
	if (area && frontend_shapes_topology(scope->igp, after ? after : before))
		area->records_changed = true;
}

static void feed_status_changed(enum igp igp)
{
	if (state == ROUTER_RUNNING)
		areas_follow_feed(igp);
}

/* Losing carrier can take routes out of the kernel, and nobody is told. */
static void carrier_changed(uint32_t ifindex, bool up)
{
	areas_review_soon();
	if (up && area_list_count(&areas)) {
		audit_soon();
		backups_doubt_interface(ifindex);
	}
}

static void kernel_state_changed(void)
{
	areas_review_soon();
}

/* zebra's share goes first, while its table numbers are still ours. */
static void stop(enum router_state next)
{
	bool was_running = state == ROUTER_RUNNING;

	state = next;
	event_cancel(&limit_timer);
	if (!was_running)
		return;
	zlog_notice("MRT stops");
	areas_remove_all();
	feed_stop();
	zebra_follow_routes(false);
	install_forget();
	rib_clear();
	repairs_collect();
	/* FRR's stop script ends all daemons at once. */
	if (finishing || !zebra_is_connected())
		kernel_erase_zebra_routes();
	kernel_stop();
}

static void retry_after_limit(struct event *event)
{
	router_settings_changed();
}

static void check_limit(struct event *event)
{
	if (rib_route_count() <= settings.max_routes) {
		event_add_timer_msec(master, check_limit, NULL, LIMIT_CHECK_MS, &limit_timer);
		return;
	}
	stop(ROUTER_TOO_MANY_ROUTES);
	event_add_timer_msec(master, retry_after_limit, NULL, LIMIT_RETRY_MS, &limit_timer);
}

static void start(void)
{
	zlog_notice("MRT starts");
	state = ROUTER_RUNNING;
	kernel_settings = settings.kernel;
	kernel_start(&kernel_settings);
	rib_reserve_local_ranges();
	zebra_follow_routes(true);
	feed_start();
	event_cancel(&limit_timer);
	event_add_timer_msec(master, check_limit, NULL, LIMIT_CHECK_MS, &limit_timer);
}

static bool same_kernel_settings(const struct kernel_settings *a, const struct kernel_settings *b)
{
	return a->udp_port == b->udp_port && a->backup_table == b->backup_table &&
	       a->first_repair_table == b->first_repair_table &&
	       a->first_rule_priority == b->first_rule_priority &&
	       !memcmp(a->colour_table, b->colour_table, sizeof(a->colour_table)) &&
	       !memcmp(a->ipv4_block, b->ipv4_block, sizeof(a->ipv4_block)) &&
	       !memcmp(a->ipv6_block, b->ipv6_block, sizeof(a->ipv6_block));
}

static void apply_settings(struct event *event)
{
	struct area *area;

	if (!settings.enabled || !zebra_is_connected()) {
		stop(settings.enabled ? ROUTER_WITHOUT_ZEBRA : ROUTER_DISABLED);
		return;
	}
	if (state != ROUTER_RUNNING || !same_kernel_settings(&kernel_settings, &settings.kernel)) {
		stop(ROUTER_DISABLED);
		start();
		return;
	}
	/* Limits are applied when a snapshot is taken. */
	frr_each (area_list, &areas, area)
		area->records_changed = true;
	areas_review_soon();
	areas_replan();
}

void router_settings_changed(void)
{
	event_add_event(master, apply_settings, NULL, 0, &settings_event);
}

static void zebra_connection_changed(void)
{
	stop(settings.enabled ? ROUTER_WITHOUT_ZEBRA : ROUTER_DISABLED);
	if (zebra_is_connected())
		feed_zebra_connected();
	router_settings_changed();
}

void router_init(struct zebra_privs_t *privileges)
{
	static const struct feed_handlers from_feed = {
		.record_changed = record_changed,
		.status_changed = feed_status_changed,
	};
	static const struct kernel_handlers from_kernel = {
		.switched = repair_switched,
		.carrier_changed = carrier_changed,
		.routes_drifted = audit_soon,
		.state_changed = kernel_state_changed,
	};

	kernel_init(master, privileges, &from_kernel);
	rib_init();
	install_init();
	feed_init(master, zebra_init(privileges, zebra_connection_changed), &from_feed);
	warning_log_init();
}

void router_finish(void)
{
	finishing = true;
	stop(ROUTER_DISABLED);
	event_cancel(&settings_event);
	warning_log_finish();
	feed_finish();
	zebra_finish();
	rib_finish();
	kernel_finish();
}

const struct kernel_settings *router_kernel_settings(void)
{
	return &kernel_settings;
}

enum router_state router_state(void)
{
	return state;
}

static bool area_is_settled(const struct area *area)
{
	const struct snapshot *snapshot = area->snapshot;
	const struct repair *repair;

	frr_each (repair_list_const, &area->repairs, repair)
		if (repair_is_on(repair))
			return false;
	if (area->advertising && !(snapshot && snapshot->topology->nodes[snapshot->self].advert))
		return false;
	return area->reviewed && !area->records_changed && !area->outdated_since &&
	       !area->dissenters;
}

bool router_is_settled(void)
{
	struct area *area;

	if (settings_event || state != ROUTER_RUNNING)
		return !settings_event && state == ROUTER_DISABLED;
	for (int igp = 0; igp < IGP_COUNT; igp++)
		if (feed_status(igp)->state == FEED_SYNCING)
			return false;
	frr_each (area_list, &areas, area)
		if (!area_is_settled(area))
			return false;
	return kernel_is_ready() && install_is_idle();
}
