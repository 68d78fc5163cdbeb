// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/entries.h"
#include "mrtd/core/group.h"
#include "mrtd/core/handover.h"
#include "mrtd/core/keep.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/work.h"

/* A route has at most one entry in each repair, and the first proposal for it stands. */
static void propose(struct entry_set *draft, const struct repair_entry *entry)
{
	size_t i;

	if (entry->repair->state == REPAIR_RETIRED || entry_set_find(draft, entry->repair))
		return;
	for (i = draft->count++; i && draft->entries[i - 1].repair->number > entry->repair->number;
	     i--)
		draft->entries[i] = draft->entries[i - 1];
	draft->entries[i] = *entry;
}

static void propose_written(struct entry_set *draft, const struct route *route,
			    bool (*keep)(const struct route *, const struct repair_entry *))
{
	for (size_t i = 0; route->written && i < route->written->count; i++) {
		const struct repair_entry *entry = &route->written->entries[i];

		if (entry->origin && keep(route, entry))
			propose(draft, entry);
	}
}

/*
 * A dead leg would lose other routers' probes too, and they would withhold their entries in turn.
 * With no origin, this entry is never held.
 */
static void propose_survivors(struct entry_set *draft, const struct planned_repair *planned)
{
	if (planned->survivors && repair_hop_is_dead(planned->entry.repair))
		propose(draft, &(struct repair_entry){ .repair = planned->entry.repair,
						       .action = planned->survivors,
						       .covers = planned->entry.covers });
}

/* Plans of an orphan follow its gateways, which says nothing of whether it still exists. */
static void propose_planned(struct entry_set *draft, struct route *route)
{
	const struct route_plan *plan = &route->group->plan;

	route->withheld = false;
	for (size_t i = 0; route_is_selected(route) && i < plan->count; i++) {
		const struct repair_entry *entry = &plan->repairs[i].entry;

		if (entry->action && entry_is_harmless(route, entry)) {
			propose(draft, entry);
		} else if (entry->action) {
			route->withheld = entry->repair->withholds = true;
			propose_survivors(draft, &plan->repairs[i]);
		}
	}
}

static bool is_covered(const struct route *route, const struct repair *repair)
{
	for (route = route_parent(route); route; route = route_parent(route)) {
		const struct repair_entry *entry = entry_set_find(route->written, repair);

		if (entry && entry->covers)
			return true;
	}
	return false;
}

/* Others may still have the route that we have lost, and would send a wider repair back. */
static bool needs_throw(const struct route *route, const struct repair *repair)
{
	return route_is_selected(route) ||
	       (repair_is_on(repair) && entry_set_find(route->written, repair));
}

/* A repair table is searched before main, so it would capture what is more specific there. */
static void propose_throws(struct core *core, const struct route *route)
{
	for (const struct route *wider = route_parent(route); wider; wider = route_parent(wider))
		for (size_t i = 0; wider->written && i < wider->written->count; i++)
			if (wider->written->entries[i].covers &&
			    needs_throw(route, wider->written->entries[i].repair))
				propose(core->draft,
					&(struct repair_entry){
						.repair = wider->written->entries[i].repair,
						.action = core->throw,
					});
}

/* A new repair waits until the routes within it have their throws. */
static void defer_new_covers(struct core *core, const struct route *route)
{
	for (size_t i = 0; route_has_more_specifics(route) && i < core->draft->count; i++) {
		struct repair_entry *entry = &core->draft->entries[i];
		const struct repair_entry *old = entry_set_find(route->written, entry->repair);

		if (!entry->covers || (old && old->covers))
			continue;
		*entry = (struct repair_entry){
			.repair = entry->repair,
			.action = is_covered(route, entry->repair) ? core->throw : NULL,
			.covers = true,
		};
	}
}

/* Returns whether the set of tables that the route covers changes. */
static bool write_differences(struct core *core, const struct route *route)
{
	const struct net_prefix *prefix = &route->node->prefix;
	bool cover_changed = false;

	for (size_t i = 0; i < core->draft->count; i++) {
		const struct repair_entry *entry = &core->draft->entries[i];
		const struct repair_entry *old = entry_set_find(route->written, entry->repair);

		cover_changed |= entry->covers != (old && old->covers);
		if (entry->action && (route->rewrite || !old || old->action != entry->action)) {
			emit_entry(core, entry->repair->number, prefix, entry->action);
			core->counters.table_writes++;
		}
	}
	for (size_t i = 0; route->written && i < route->written->count; i++) {
		const struct repair_entry *old = &route->written->entries[i];
		const struct repair_entry *entry = entry_set_find(core->draft, old->repair);

		cover_changed |= old->covers && !entry;
		if (old->action && !(entry && entry->action)) {
			emit_entry(core, old->repair->number, prefix, NULL);
			core->counters.table_writes++;
		}
	}
	return cover_changed;
}

static void count_entries(const struct entry_set *set, int change)
{
	for (size_t i = 0; set && i < set->count; i++) {
		const struct repair_entry *entry = &set->entries[i];

		entry->repair->entry_count += change;
		if (entry->origin)
			entry->repair->prefix_count += change;
		if (change > 0)
			intern_retain(entry->action);
		else
			intern_release(entry->action);
	}
}

static void set_written(struct core *core, struct route *route, const struct entry_set *set)
{
	const struct entry_set *old = route->written;

	route->written =
		set && set->count ? intern(&core->values, set, entry_set_size(set->count)) : NULL;
	count_entries(route->written, 1);
	count_entries(old, -1);
	handover_note_change(core, route, old);
	intern_release(old);
}

static void queue_route(struct core *core, struct route *route, uint32_t unused)
{
	(void)unused;
	work_queue_route(core, route);
}

static void queue_top(struct core *core, const struct walk *walk)
{
	route_set_queued(walk->top, false);
	work_queue_route(core, walk->top);
}

void entries_update(struct core *core, struct route *route)
{
	bool cover_changed;

	core->draft->count = 0;
	propose_written(core->draft, route, entry_is_held);
	propose_planned(core->draft, route);
	propose_written(core->draft, route, entry_is_last_resort);
	propose_throws(core, route);
	defer_new_covers(core, route);

	cover_changed = write_differences(core, route);
	route->rewrite = false;
	set_written(core, route, core->draft);
	if (!cover_changed)
		return;

	if (route_has_more_specifics(route)) {
		/* It counts as queued from now on, but takes its place behind those within it. */
		route_set_queued(route, true);
		work_add_walk(
			core,
			(struct walk){ .top = route, .visit = queue_route, .done = queue_top });
	}
	if (!route_is_selected(route))
		groups_invalidate_watchers(core, &route->node->prefix);
}

void entries_forget(struct core *core, struct route *route)
{
	set_written(core, route, NULL);
}
