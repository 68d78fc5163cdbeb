// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/handover.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/work.h"

#define SHORTEST_BACKOFF_MS 25
#define LONGEST_BACKOFF_MS 5000

static bool can_take_over(const struct repair_action *action, const struct repair *repair)
{
	struct neighbour *neighbour;

	if (repair_yields(repair))
		return action->hop_count;
	FOR_EACH_NEIGHBOUR (repair->area, neighbour) {
		if (neighbour->working || !repair_serves(repair, neighbour))
			continue;
		for (uint32_t i = 0; i < action->hop_count; i++)
			if (neighbour_is_next_hop(neighbour, &action->hops[i]))
				return false;
	}
	return action->hop_count;
}

void handover_route_seen(struct core *core, const struct fib_route *seen)
{
	struct handover_dump *dump = &core->handover;
	struct route *route;

	/* Of several routes to one prefix, the kernel lists first the one that it uses. */
	if (!memcmp(&seen->prefix, &dump->last_prefix, sizeof(seen->prefix)))
		return;
	dump->last_prefix = seen->prefix;
	route = rib_find(core, &seen->prefix);
	if (!route || route->handover_dump == dump->serial)
		return;
	route->handover_dump = dump->serial;

	for (size_t i = 0; route->written && i < route->written->count; i++) {
		const struct repair_entry *entry = &route->written->entries[i];

		if (entry->origin && entry->repair->handover.running &&
		    can_take_over(seen->action, entry->repair))
			entry->repair->handover.unconfirmed--;
	}
}

static bool repairs_with(const struct entry_set *set, const struct repair *repair)
{
	const struct repair_entry *entry = entry_set_find(set, repair);

	return entry && entry->origin;
}

static bool is_checked_only_in(const struct repair_entry *entry, const struct entry_set *other)
{
	return entry->origin && entry->repair->handover.running &&
	       !repairs_with(other, entry->repair);
}

/* Under BGP's churn the tables never rest, so a check asks only for the prefixes that stay. */
void handover_note_change(struct core *core, struct route *route, const struct entry_set *old)
{
	if (core->dump != DUMP_FOR_HANDOVER || route->handover_dump == core->handover.serial)
		return;
	for (size_t i = 0; old && i < old->count; i++)
		if (is_checked_only_in(&old->entries[i], route->written))
			old->entries[i].repair->handover.unconfirmed--;
	for (size_t i = 0; route->written && i < route->written->count; i++)
		if (is_checked_only_in(&route->written->entries[i], old))
			route->handover_dump = core->handover.serial;
}

static void conclude(struct repair *repair, bool complete)
{
	struct handover *handover = &repair->handover;
	int64_t now = repair->core->now;

	handover->running = false;
	handover->passed = complete && !handover->unconfirmed;
	handover->backoff_ms =
		MIN(MAX(2 * handover->backoff_ms, SHORTEST_BACKOFF_MS), LONGEST_BACKOFF_MS);
	/* A long dump is followed by a rest of the same length. */
	handover->next_at =
		now + MAX(handover->backoff_ms, now - repair->core->handover.started_at);
}

void handover_dump_ended(struct core *core, bool complete)
{
	struct repair *repair;
	struct area *area;

	FOR_EACH_AREA (core, area)
		FOR_EACH_REPAIR (area, repair)
			if (repair->handover.running)
				conclude(repair, complete);
	work_review_areas(core);
}

int64_t handover_check(struct repair *repair)
{
	struct handover *handover = &repair->handover;
	struct core *core = repair->core;
	const bool dumping = core->dump == DUMP_FOR_HANDOVER;

	/* It can still join a dump that has brought nothing yet. */
	if (handover->running || (dumping && core->handover.last_prefix.address.family))
		return TIME_NEVER;
	if (core->now < handover->next_at)
		return handover->next_at;
	if ((core->dump && !dumping) || !core->dataplane_ready)
		return core->now + SHORTEST_BACKOFF_MS;

	handover->running = true;
	handover->unconfirmed = repair->prefix_count;
	if (dumping)
		return TIME_NEVER;
	core->dump = DUMP_FOR_HANDOVER;
	/* The serial is never 0, which a new route has. */
	core->handover = (struct handover_dump){ .serial = core->handover.serial % UINT16_MAX + 1,
						 .started_at = core->now };
	emit(core, (struct core_effect){ EFFECT_DUMP, .dump = DUMP_MAIN_TABLE }, NULL);
	return TIME_NEVER;
}

bool handover_is_stuck(const struct repair *repair)
{
	return repair->handover.backoff_ms == LONGEST_BACKOFF_MS && !repair->handover.passed;
}
