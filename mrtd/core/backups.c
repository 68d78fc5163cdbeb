// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/backups.h"
#include "mrtd/core/emit.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/work.h"

/* The IGP's own routes never find more than this many of ours ahead of them in zebra. */
#define MAX_UNANSWERED 256

/* On a LAN the way around the segment is the better backup, and it is planned second. */
static const struct repair_action *backup_hops(const struct planned_repair *planned)
{
	if (planned->neighbour->adjacency.on_lan && planned[1].first_hops)
		return planned[1].first_hops;
	return planned->first_hops;
}

const struct zebra_hops *backups_from_plan(struct core *core, const struct route_plan *plan,
					   uint32_t family)
{
	struct zebra_hop backups[ZEBRA_MAX_HOPS];
	struct zebra_hops *set = scratch_new(zebra_hops_size(plan->count + ZEBRA_MAX_HOPS));

	for (size_t i = 0; i < plan->count && set->primary_count < ZEBRA_MAX_HOPS; i++) {
		const struct planned_repair *planned = &plan->repairs[i];
		const struct repair_action *action;
		struct zebra_hop *primary;

		if (!planned->neighbour || (i && planned[-1].neighbour == planned->neighbour))
			continue;
		primary = &set->hops[set->primary_count++];
		primary->hop = planned->primary;
		primary->first_backup = set->backup_count;
		action = backup_hops(planned);
		for (size_t j = 0; action && j < action->hop_count; j++) {
			if (action->hops[j].gateway.family != family ||
			    set->backup_count == ZEBRA_MAX_HOPS ||
			    primary->backup_count == ZEBRA_MAX_BACKUPS_PER_HOP)
				continue;
			backups[set->backup_count++] = (struct zebra_hop){ .hop = action->hops[j] };
			primary->backup_count++;
		}
	}
	if (!set->backup_count) {
		scratch_free(set);
		return NULL;
	}
	memcpy(&set->hops[set->primary_count], backups, set->backup_count * sizeof(*backups));
	return intern_scratch(&core->values, set,
			      zebra_hops_size(set->primary_count + set->backup_count));
}

void backups_queue_route(struct core *core, struct route *route)
{
	if (route->backup_queued ||
	    (route->backup == route->group->plan.backup && !route->backup_doubted))
		return;
	route->backup_queued = true;
	STAILQ_INSERT_TAIL(&core->work.backups, route, backup_link);
}

static void doubt_route(struct core *core, struct route *route, uint32_t ifindex)
{
	for (size_t i = 0; route->backup && i < route->backup->primary_count; i++)
		route->backup_doubted |= route->backup->hops[i].hop.ifindex == ifindex;
	if (route->backup_doubted)
		backups_queue_route(core, route);
}

void backups_doubt_interface(struct core *core, uint32_t ifindex)
{
	work_add_walk(core, (struct walk){ .visit = doubt_route, .argument = ifindex });
}

void backups_send(struct core *core, struct route *route, const struct zebra_hops *backup)
{
	route->backup_doubted = false;
	if (route->backup == backup)
		return;
	emit_zebra_route(core, TABLE_BACKUP, &route->node->prefix, backup);
	intern_release(route->backup);
	route->backup = intern_retain(backup);
}

/* While the network converges, zebra has more urgent work. */
static bool areas_are_quiet(const struct core *core)
{
	const struct area *area;

	FOR_EACH_AREA (core, area)
		if (!area_is_quiet(area) || area->announced_digest != area->installed_digest)
			return false;
	return true;
}

bool backups_send_next(struct core *core)
{
	struct route *route = STAILQ_FIRST(&core->work.backups);

	if (!route || !work_is_written(core) || core->unanswered >= MAX_UNANSWERED ||
	    !areas_are_quiet(core))
		return false;
	STAILQ_REMOVE_HEAD(&core->work.backups, backup_link);
	route->backup_queued = false;
	/* zebra may believe it installed, and would then ignore a mere repetition. */
	if (route->backup_doubted)
		backups_send(core, route, NULL);
	backups_send(core, route, route->group->plan.backup);
	rib_tidy(core, route);
	return true;
}
