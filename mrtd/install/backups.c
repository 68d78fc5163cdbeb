// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/install/backups.h"
#include "mrtd/install/install.h"
#include "mrtd/intern.h"
#include "mrtd/router.h"
#include "mrtd/settings.h"
#include "mrtd/zebra.h"

/* The IGP's own routes never find more than this many of ours ahead of them in zebra. */
#define MAX_UNANSWERED 256

DECLARE_LIST(backup_queue, struct route, backup_item);

static struct backup_queue_head queue;

void backups_init(void)
{
	backup_queue_init(&queue);
}

/* On a LAN the way around the segment is the better backup, and it is planned second. */
static const struct repair_action *backup_hops(const struct route_plan *plan, size_t index)
{
	const struct planned_repair *planned = &plan->repairs[index];

	if (planned->neighbour && planned->neighbour->adjacency.on_lan && planned[1].first_hops)
		return planned[1].first_hops;
	return planned->first_hops;
}

const struct zebra_hops *backup_from_plan(const struct route_plan *plan, uint32_t family)
{
	struct zebra_hop backups[ZEBRA_MAX_HOPS] = { 0 };
	const struct zebra_hops *interned = NULL;
	struct zebra_hops *set;

	if (!settings.zebra_backups)
		return NULL;
	set = XCALLOC(MTYPE_TMP, zebra_hops_size(2 * ZEBRA_MAX_HOPS));
	for (size_t i = 0; i < plan->count && set->primary_count < ZEBRA_MAX_HOPS; i++) {
		const struct planned_repair *planned = &plan->repairs[i];
		const struct repair_action *action;
		struct zebra_hop *primary;

		if (!planned->neighbour || (i && planned[-1].neighbour == planned->neighbour))
			continue;
		primary = &set->hops[set->primary_count++];
		primary->hop = planned->primary;
		primary->first_backup = set->backup_count;
		action = backup_hops(plan, i);
		for (size_t j = 0; action && j < action->hop_count; j++) {
			if (action->hops[j].gateway.family != family ||
			    set->backup_count == ZEBRA_MAX_HOPS ||
			    primary->backup_count == ZEBRA_MAX_BACKUPS_PER_HOP)
				continue;
			backups[set->backup_count++].hop = action->hops[j];
			primary->backup_count++;
		}
	}
	memcpy(&set->hops[set->primary_count], backups, set->backup_count * sizeof(*backups));
	if (set->backup_count)
		interned = intern(set, zebra_hops_size(set->primary_count + set->backup_count));
	XFREE(MTYPE_TMP, set);
	return interned;
}

static void enqueue(struct route *route)
{
	if (route->backup_queued)
		return;
	route->backup_queued = true;
	backup_queue_add_tail(&queue, route);
}

void backups_queue_route(struct route *route)
{
	if (route->backup != group_plan(route->group)->backup)
		enqueue(route);
}

void backups_doubt_interface(uint32_t ifindex)
{
	for (struct route *route = rib_first(); route; route = route_successor(route)) {
		for (size_t i = 0; route->backup && i < route->backup->primary_count; i++)
			route->backup_doubted |= route->backup->hops[i].hop.ifindex == ifindex;
		if (route->backup_doubted)
			enqueue(route);
	}
	install_soon();
}

static void send_backup(struct route *route, const struct zebra_hops *backup)
{
	route->backup_doubted = false;
	if (route->backup == backup)
		return;
	zebra_send_route(router_kernel_settings()->backup_table, &route->node->p, backup);
	install_counters.backup_writes++;
	intern_release(route->backup);
	route->backup = intern_retain(backup);
}

/* While the network converges, zebra has more urgent work. */
static bool areas_are_quiet(void)
{
	struct area *area;

	frr_each (area_list, &areas, area)
		if (!area_is_quiet(area))
			return false;
	return true;
}

bool backups_send_next(void)
{
	struct route *route;

	if (backups_are_sent() || zebra_unanswered_routes() >= MAX_UNANSWERED || !areas_are_quiet())
		return false;
	route = backup_queue_pop(&queue);
	route->backup_queued = false;
	/* zebra may believe it installed, and would then ignore a mere repetition. */
	if (route->backup_doubted)
		send_backup(route, NULL);
	send_backup(route, group_plan(route->group)->backup);
	rib_tidy(route);
	return true;
}

bool backups_are_sent(void)
{
	return !backup_queue_count(&queue);
}

void backups_withdraw_all(void)
{
	struct route *route;

	while ((route = backup_queue_pop(&queue)))
		route->backup_queued = false;
	for (route = rib_first(); route; route = route_successor(route))
		send_backup(route, NULL);
}
