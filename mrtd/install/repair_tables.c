// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/repair.h"
#include "mrtd/install/handover.h"
#include "mrtd/install/install.h"
#include "mrtd/install/repair_tables.h"
#include "mrtd/intern.h"
#include "mrtd/rib/origin.h"
#include "mrtd/rib/route_plan.h"
#include "mrtd/zebra.h"

/* The entries of one route as they are being decided. It has at most one in each table. */
static union {
	struct entry_set set;
	uint8_t room[sizeof(struct entry_set) + KERNEL_MAX_TABLES * sizeof(struct table_entry)];
} draft;

/* The first proposal for a table stands. */
static void propose(const struct table_entry *entry)
{
	uint32_t number = kernel_table_number(entry->repair->table);
	struct table_entry *entries = draft.set.entries;
	size_t i;

	if (entry->repair->state == REPAIR_RETIRED || entry_set_find(&draft.set, entry->repair))
		return;
	for (i = draft.set.count++; i && kernel_table_number(entries[i - 1].repair->table) > number;
	     i--)
		entries[i] = entries[i - 1];
	entries[i] = *entry;
}

/* While it is sure to deliver, an entry stays although zebra's route has moved. */
static bool is_held(const struct route *route, const struct table_entry *entry)
{
	const struct repair *repair = entry->repair;

	return repair_is_holding(repair) && trust_covers(repair->trust, entry->avoids) &&
	       entry_origin(route->group, repair, entry->avoids) == entry->origin;
}

static bool still_takes_failed_hop(const struct route *route, const struct repair *repair)
{
	const struct route_plan *plan = group_plan(route->group);

	for (size_t i = 0; i < plan->count; i++)
		if (plan->repairs[i].entry.repair == repair)
			return repair_has_failed(repair);
	return false;
}

/*
 * A doubtful entry is still better than no route or a dead one, as long as the prefix exists. An
 * IGP with many routes is still moving them when the new trees no longer know the failed link.
 */
static bool is_last_resort(const struct route *route, const struct table_entry *entry)
{
	const struct repair *repair = entry->repair;

	if (!repair_is_on(repair) || repair->overdue)
		return false;
	if (route->group->selected && !origin_is_cut_off(route->group) &&
	    !still_takes_failed_hop(route, repair))
		return false;
	return entry_origin(route->group, repair, entry->avoids);
}

static void propose_written(const struct route *route,
			    bool (*keep)(const struct route *, const struct table_entry *))
{
	for (size_t i = 0; route->written && i < route->written->count; i++) {
		const struct table_entry *entry = &route->written->entries[i];

		if (entry->origin && keep(route, entry))
			propose(entry);
	}
}

/* Plans of an orphan follow its gateways, which says nothing of whether it still exists. */
static void propose_planned(const struct route *route, const struct route_plan *plan)
{
	for (size_t i = 0; route_is_selected(route) && i < plan->count; i++)
		if (plan->repairs[i].entry.action)
			propose(&plan->repairs[i].entry);
}

static const struct repair_action *throw_action(void)
{
	static const struct repair_action *action;

	if (!action)
		action = intern(&(struct repair_action){ .kind = ACTION_THROW }, sizeof(*action));
	return action;
}

static bool is_covered(const struct route *route, const struct repair *repair)
{
	for (route = route_parent(route); route; route = route_parent(route)) {
		const struct table_entry *entry = route_find_entry(route, repair);

		if (entry && entry->covers)
			return true;
	}
	return false;
}

/* A repair table is searched before main, so it would capture what is more specific there. */
static void propose_throws(const struct route *route)
{
	const struct route *wider = route_is_selected(route) ? route_parent(route) : NULL;

	for (; wider; wider = route_parent(wider))
		for (size_t i = 0; wider->written && i < wider->written->count; i++)
			if (wider->written->entries[i].covers)
				propose(&(struct table_entry){
					.repair = wider->written->entries[i].repair,
					.action = throw_action(),
				});
}

/* A new repair waits until the routes within it have their throws. Returns whether any waits. */
static bool defer_new_covers(const struct route *route)
{
	bool deferred = false;

	for (size_t i = 0; route_has_more_specifics(route) && i < draft.set.count; i++) {
		struct table_entry *entry = &draft.set.entries[i];
		const struct table_entry *old = route_find_entry(route, entry->repair);

		if (!entry->covers || (old && old->covers))
			continue;
		*entry = (struct table_entry){
			.repair = entry->repair,
			.action = is_covered(route, entry->repair) ? throw_action() : NULL,
			.covers = true,
		};
		deferred = true;
	}
	return deferred;
}

/* Returns whether the set of tables that the route covers changes. */
static bool write_differences(const struct route *route)
{
	struct net_prefix prefix = prefix_to_net(&route->node->p);
	bool cover_changed = false;

	for (size_t i = 0; i < draft.set.count; i++) {
		const struct table_entry *entry = &draft.set.entries[i];
		const struct table_entry *old = route_find_entry(route, entry->repair);

		cover_changed |= entry->covers != (old && old->covers);
		if (entry->action && (route->rewrite || !old || old->action != entry->action)) {
			kernel_route_write(entry->repair->table, &prefix, entry->action);
			install_counters.table_writes++;
		}
	}
	for (size_t i = 0; route->written && i < route->written->count; i++) {
		const struct table_entry *old = &route->written->entries[i];
		const struct table_entry *entry = entry_set_find(&draft.set, old->repair);

		cover_changed |= old->covers && !entry;
		if (old->action && !(entry && entry->action)) {
			kernel_route_erase(old->repair->table, &prefix);
			install_counters.table_writes++;
		}
	}
	return cover_changed;
}

static void count_entries(const struct entry_set *set, int change)
{
	for (size_t i = 0; set && i < set->count; i++) {
		const struct table_entry *entry = &set->entries[i];

		entry->repair->entry_count += change;
		if (entry->origin)
			entry->repair->prefix_count += change;
		if (change > 0)
			intern_retain(entry->action);
		else
			intern_release(entry->action);
	}
}

static void set_written(struct route *route, const struct entry_set *set)
{
	const struct entry_set *old = route->written;

	route->written = set && set->count
				 ? intern(set, sizeof(*set) + set->count * sizeof(set->entries[0]))
				 : NULL;
	count_entries(route->written, 1);
	count_entries(old, -1);
	handover_note_change(route, old);
	intern_release(old);
}

static void queue_routes_within(const struct route *top)
{
	for (struct route *route = route_successor_within(top, top); route;
	     route = route_successor_within(route, top))
		install_queue_route(route);
}

void repair_tables_update(struct route *route)
{
	const struct route_plan *plan = group_plan(route->group);
	bool deferred, cover_changed;

	draft.set.count = 0;
	propose_written(route, is_held);
	propose_planned(route, plan);
	propose_written(route, is_last_resort);
	propose_throws(route);
	deferred = defer_new_covers(route);

	cover_changed = write_differences(route);
	route->rewrite = false;
	set_written(route, &draft.set);
	if (!cover_changed)
		return;

	queue_routes_within(route);
	if (deferred)
		install_queue_route(route);
	if (!route_is_selected(route))
		groups_invalidate_watchers(&route->node->p);
}

void repair_tables_forget(struct route *route)
{
	set_written(route, NULL);
}
