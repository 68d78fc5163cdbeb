// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/repair.h"
#include "mrtd/install/audit.h"
#include "mrtd/install/colour_routes.h"
#include "mrtd/install/handover.h"
#include "mrtd/install/install.h"
#include "mrtd/log.h"
#include "mrtd/router.h"
#include "mrtd/zebra.h"

/* The wait doubles while audits keep finding faults that they cannot mend. */
#define SHORTEST_WAIT_MS 250
#define LONGEST_WAIT_MS 30000

static struct event *timer;
static uint32_t wait_ms = SHORTEST_WAIT_MS;
static bool dumping, wanted_again;
static size_t stray_count;
static uint64_t writes_at_start;

static void route_seen(const struct kernel_route *seen)
{
	const struct repair *repair = seen->owner;
	const struct table_entry *entry;
	struct prefix prefix;
	struct route *route;

	if (!dumping)
		return;
	if (!repair) {
		colour_route_seen(seen);
		return;
	}
	prefix_from_net(&prefix, &seen->prefix);
	route = rib_find(&prefix);
	entry = route ? route_find_entry(route, repair) : NULL;
	if (!entry || !entry->action) {
		kernel_route_erase(repair->table, &seen->prefix);
		stray_count++;
	} else if (repair_action_size(entry->action) == repair_action_size(seen->action) &&
		   !memcmp(entry->action, seen->action, repair_action_size(seen->action))) {
		route->seen++;
	}
}

static size_t count_written(const struct route *route)
{
	size_t count = 0;

	for (size_t i = 0; route->written && i < route->written->count; i++)
		count += route->written->entries[i].action != NULL;
	return count;
}

static size_t rewrite_unseen(bool complete)
{
	size_t count = 0;

	for (struct route *route = rib_first(); route; route = route_successor(route)) {
		if (complete && route->seen < count_written(route)) {
			route->rewrite = true;
			install_queue_route(route);
			count++;
		}
		route->seen = 0;
	}
	return count;
}

static void dump_done(bool complete)
{
	size_t faults;

	if (!dumping)
		return;
	dumping = false;
	kernel_route_flush();
	faults =
		stray_count + rewrite_unseen(complete) + (complete ? colour_routes_end_audit() : 0);
	install_counters.audits++;

	/* The dump may have missed our own writes; those routes are written again, to no harm. */
	if (faults && writes_at_start == install_counters.table_writes) {
		flog_warn(EC_MRT_KERNEL_DRIFT, "Correcting %zu routes in the kernel", faults);
		install_counters.drifted_routes += faults;
		wait_ms = MIN(wait_ms * 2, LONGEST_WAIT_MS);
	} else {
		wait_ms = SHORTEST_WAIT_MS;
	}
	if (faults || !complete || wanted_again)
		audit_soon();
}

static void start(struct event *event)
{
	static const struct kernel_dump_handlers handlers = { route_seen, dump_done };

	if (!kernel_is_ready())
		return;
	if (handover_is_dumping() || !install_tables_are_written() || !colour_routes_are_sent() ||
	    zebra_unanswered_routes()) {
		event_add_timer_msec(master, start, NULL, SHORTEST_WAIT_MS, &timer);
		return;
	}
	dumping = true;
	wanted_again = false;
	stray_count = 0;
	writes_at_start = install_counters.table_writes;
	colour_routes_begin_audit();
	kernel_dump(DUMP_OWN_TABLES, &handlers);
}

void audit_soon(void)
{
	if (dumping)
		wanted_again = true;
	else
		event_add_timer_msec(master, start, NULL, wait_ms, &timer);
}

bool audit_is_pending(void)
{
	return timer || dumping;
}

bool audit_is_dumping(void)
{
	return dumping;
}

void audit_cancel(void)
{
	event_cancel(&timer);
	dumping = false;
	wait_ms = SHORTEST_WAIT_MS;
}
