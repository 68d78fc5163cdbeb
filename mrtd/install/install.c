// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/repair.h"
#include "mrtd/clock.h"
#include "mrtd/install/audit.h"
#include "mrtd/install/backups.h"
#include "mrtd/install/colour_routes.h"
#include "mrtd/install/handover.h"
#include "mrtd/install/install.h"
#include "mrtd/install/repair_tables.h"
#include "mrtd/rib/group.h"
#include "mrtd/router.h"
#include "mrtd/zebra.h"

/* Between slices, the daemon reads its sockets and answers commands. */
#define SLICE_US 10000
/* libfrr reads one message from zebra for each slice of ours, so ours give way to a backlog. */
#define BACKLOG_PAUSE_MS 10
#define STEPS_PER_CLOCK_CHECK 32

struct install_counters install_counters;

DECLARE_LIST(table_queue, struct route, table_item);

static struct table_queue_head queue;
static bool rescan_wanted;
static struct event *worker;

static void work(struct event *event);

void install_init(void)
{
	table_queue_init(&queue);
	backups_init();
}

void install_soon(void)
{
	event_add_timer_msec(master, work, NULL, 0, &worker);
}

void install_queue_route(struct route *route)
{
	if (route->table_queued)
		return;
	route->table_queued = true;
	table_queue_add_tail(&queue, route);
	install_soon();
}

void install_queue_table(struct repair *repair)
{
	repair->rescan = true;
	rescan_wanted |= repair->entry_count > 0;
	install_soon();
}

static void rescan(void)
{
	struct repair *repair;
	struct area *area;

	for (struct route *route = rib_first(); route; route = route_successor(route))
		for (size_t i = 0; route->written && i < route->written->count; i++)
			if (route->written->entries[i].repair->rescan)
				install_queue_route(route);

	frr_each (area_list, &areas, area)
		frr_each (repair_list, &area->repairs, repair)
			repair->rescan = false;
	rescan_wanted = false;
}

static bool write_next_route(void)
{
	struct route *route = table_queue_pop(&queue);

	if (!route)
		return false;
	route->table_queued = false;
	repair_tables_update(route);
	backups_queue_route(route);
	rib_tidy(route);
	return true;
}

/* Plans come first, so that each route is written once, and backups last: they move no packet. */
static bool step(void)
{
	return groups_plan_next() || write_next_route() || backups_send_next();
}

static void work(struct event *event)
{
	int64_t deadline = clock_us() + SLICE_US;
	bool was_writing = !install_tables_are_written();
	bool more = true;

	colour_routes_update();
	if (rescan_wanted)
		rescan();
	for (unsigned int i = 1; more && (i % STEPS_PER_CLOCK_CHECK || clock_us() < deadline); i++)
		more = step();
	kernel_route_flush();
	repairs_collect();

	event_cancel(&worker);
	if (more)
		event_add_timer_msec(master, work, NULL, zebra_has_backlog() ? BACKLOG_PAUSE_MS : 0,
				     &worker);
	if (was_writing && install_tables_are_written() && repairs_any_on())
		areas_review_soon();
}

bool install_tables_are_written(void)
{
	return !rescan_wanted && groups_are_planned() && !table_queue_count(&queue);
}

bool install_is_idle(void)
{
	return install_tables_are_written() && colour_routes_are_sent() && backups_are_sent() &&
	       !zebra_unanswered_routes() && !audit_is_pending();
}

void install_forget(void)
{
	struct route *route;

	while ((route = table_queue_pop(&queue)))
		route->table_queued = false;
	rescan_wanted = false;
	for (route = rib_first(); route; route = route_successor(route))
		repair_tables_forget(route);
	backups_withdraw_all();
	colour_routes_withdraw_all();
	audit_cancel();
	handover_cancel();
	event_cancel(&worker);
}
