// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/audit.h"
#include "mrtd/core/backups.h"
#include "mrtd/core/colour_routes.h"
#include "mrtd/core/entries.h"
#include "mrtd/core/group.h"
#include "mrtd/core/install.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/route_plan.h"
#include "mrtd/core/work.h"

#define WRITES_PER_STEP 32

static bool plan_next_group(struct core *core)
{
	struct route_group *group = TAILQ_FIRST(&core->rib.stale);

	if (group)
		route_plan_update(core, group);
	return group;
}

static bool write_next_route(struct core *core)
{
	struct route *route = STAILQ_FIRST(&core->work.entries);

	/* A stale plan would have to be made first, and that can take a step of its own. */
	if (!route || group_is_stale(core, route->group))
		return false;
	STAILQ_REMOVE_HEAD(&core->work.entries, entry_link);
	route_set_queued(route, false);
	entries_update(core, route);
	backups_queue_route(core, route);
	rib_tidy(core, route);
	return true;
}

static bool repeat(struct core *core, bool (*write)(struct core *core))
{
	int count = 0;

	while (count < WRITES_PER_STEP && write(core))
		count++;
	return count;
}

/* Others may use our trees once we advertise them, so zebra must have them first. */
static void announce_trees(struct core *core)
{
	struct area *area;

	if (core->colours.unaudited)
		audit_soon(core, false);
	core->colours.unaudited = false;
	FOR_EACH_AREA (core, area) {
		if (area->announced_digest != area->installed_digest)
			area->review_at = 0;
		area->announced_digest = area->installed_digest;
	}
}

/* Plans come first, so that each route is written once, and backups last: they move no packet. */
void install_step(struct core *core)
{
	const bool was_written = work_is_written(core);

	core->work.due = colour_routes_step(core) || work_walk(core) || plan_next_group(core) ||
			 groups_queue_next(core) || repeat(core, write_next_route) ||
			 repeat(core, backups_send_next);
	if (!core->colours.outdated && !core->unanswered && !core->clearing)
		announce_trees(core);
	if (!work_is_written(core))
		return;
	repairs_collect(core);
	if (!was_written && core->repairs_on)
		work_review_areas(core);
}

bool install_is_idle(const struct core *core)
{
	return work_is_written(core) && !core->colours.outdated && !core->colours.unaudited &&
	       STAILQ_EMPTY(&core->work.backups) && !core->unanswered && !audit_is_pending(core);
}

static void forget_route(struct core *core, struct route *route, uint32_t unused)
{
	(void)unused;
	entries_forget(core, route);
	backups_send(core, route, NULL);
	route_free(core, route);
}

void install_forget(struct core *core)
{
	core->dump = DUMP_NONE;
	core->survey = (struct survey){ 0 };
	core->colours.unaudited = false;
	audit_reset(core);
	work_drop(core);
	work_add_walk(core, (struct walk){ .visit = forget_route });
}
