// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/neighbour.h"
#include "mrtd/clock.h"
#include "mrtd/install/audit.h"
#include "mrtd/install/handover.h"
#include "mrtd/log.h"
#include "mrtd/zebra.h"

#define SHORTEST_BACKOFF_MS 100
#define LONGEST_BACKOFF_MS 5000

static bool dumping;
static uint16_t dump_serial; /* a stale match after it wraps only costs another check */
static struct net_prefix last_prefix;
static int64_t started_at;

static bool can_take_over(const struct repair_action *action, const struct repair *repair)
{
	struct neighbour *neighbour;

	if (repair_yields(repair))
		return action->hop_count;
	frr_each (neighbour_list, &repair->area->neighbours, neighbour) {
		if (neighbour->working || !repair_serves(repair, neighbour))
			continue;
		for (uint32_t i = 0; i < action->hop_count; i++)
			if (neighbour_is_next_hop(neighbour, &action->hops[i]))
				return false;
	}
	return action->hop_count;
}

static void route_seen(const struct kernel_route *seen)
{
	struct route *route;
	struct prefix prefix;

	/* Of several routes to one prefix, the kernel lists first the one that it uses. */
	if (!dumping || !memcmp(&seen->prefix, &last_prefix, sizeof(last_prefix)))
		return;
	last_prefix = seen->prefix;
	prefix_from_net(&prefix, &seen->prefix);
	route = rib_find(&prefix);
	if (!route || route->handover_dump == dump_serial)
		return;
	route->handover_dump = dump_serial;

	for (size_t i = 0; route->written && i < route->written->count; i++) {
		const struct table_entry *entry = &route->written->entries[i];

		if (entry->origin && entry->repair->handover.running &&
		    can_take_over(seen->action, entry->repair))
			entry->repair->handover.unconfirmed--;
	}
}

static bool repairs_with(const struct entry_set *set, const struct repair *repair)
{
	const struct table_entry *entry = entry_set_find(set, repair);

	return entry && entry->origin;
}

static bool is_checked_only_in(const struct table_entry *entry, const struct entry_set *other)
{
	return entry->origin && entry->repair->handover.running &&
	       !repairs_with(other, entry->repair);
}

/* Under BGP's churn the tables never rest, so a check asks only for the prefixes that stay. */
void handover_note_change(struct route *route, const struct entry_set *old)
{
	if (!dumping || route->handover_dump == dump_serial)
		return;
	for (size_t i = 0; old && i < old->count; i++)
		if (is_checked_only_in(&old->entries[i], route->written))
			old->entries[i].repair->handover.unconfirmed--;
	for (size_t i = 0; route->written && i < route->written->count; i++)
		if (is_checked_only_in(&route->written->entries[i], old))
			route->handover_dump = dump_serial;
}

static void conclude(struct repair *repair, bool complete)
{
	struct handover *handover = &repair->handover;
	int64_t now = clock_ms();

	DEBUGD(&debug_repairs, "Repair table %u: main is not ready for %zu of %zu prefixes",
	       kernel_table_number(repair->table), handover->unconfirmed, repair->prefix_count);
	handover->running = false;
	handover->passed = complete && !handover->unconfirmed;
	handover->backoff_ms =
		MIN(MAX(2 * handover->backoff_ms, SHORTEST_BACKOFF_MS), LONGEST_BACKOFF_MS);
	/* A long dump is followed by a rest of the same length. */
	handover->next_at = now + MAX(handover->backoff_ms, now - started_at);
}

static void dump_done(bool complete)
{
	struct repair *repair;
	struct area *area;

	dumping = false;
	frr_each (area_list, &areas, area)
		frr_each (repair_list, &area->repairs, repair)
			if (repair->handover.running)
				conclude(repair, complete);
	areas_review_soon();
}

int64_t handover_check(struct repair *repair, int64_t now)
{
	static const struct kernel_dump_handlers handlers = { route_seen, dump_done };
	struct handover *handover = &repair->handover;
	bool joins = dumping && last_prefix.address.family == AF_UNSPEC;

	if (handover->running || (dumping && !joins))
		return CLOCK_NEVER;
	if (now < handover->next_at)
		return handover->next_at;
	if (audit_is_dumping() || !kernel_is_ready())
		return now + SHORTEST_BACKOFF_MS;

	handover->running = true;
	handover->unconfirmed = repair->prefix_count;
	if (!joins) {
		dumping = true;
		dump_serial = dump_serial % UINT16_MAX + 1; /* never 0, which a new route has */
		started_at = now;
		last_prefix = (struct net_prefix){ 0 };
		kernel_dump(DUMP_MAIN_TABLE, &handlers);
	}
	return CLOCK_NEVER;
}

bool handover_is_stuck(const struct repair *repair)
{
	return repair->handover.backoff_ms == LONGEST_BACKOFF_MS && !repair->handover.passed;
}

bool handover_is_dumping(void)
{
	return dumping;
}

void handover_cancel(void)
{
	dumping = false;
}
