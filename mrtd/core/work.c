// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/work.h"

static bool is_waiting(const struct core *core, const struct walk *wanted)
{
	const struct walk *walk;

	STAILQ_FOREACH (walk, &core->work.walks, link)
		if (!walk->begun && walk->top == wanted->top && walk->visit == wanted->visit &&
		    walk->argument == wanted->argument)
			return true;
	return false;
}

void work_add_walk(struct core *core, struct walk walk)
{
	struct walk *added;

	if (is_waiting(core, &walk))
		return;
	added = memcpy(core_allocate(MEMORY_ROUTER, sizeof(walk)), &walk, sizeof(walk));
	STAILQ_INSERT_TAIL(&core->work.walks, added, link);
	core->work.due = true;
}

static const struct trie_node *top_of(const struct core *core, const struct walk *walk)
{
	return walk->top ? walk->top->node : &core->rib.routes.top;
}

bool work_walk(struct core *core)
{
	struct walk *walk = STAILQ_FIRST(&core->work.walks);
	struct route *route;

	if (!walk)
		return false;
	if (!walk->begun)
		core->work.walk_at = trie_next(top_of(core, walk), top_of(core, walk));
	walk->begun = true;
	for (int i = 0; i < VISITS_PER_STEP && (route = core->work.walk_at); i++) {
		work_pass_route(core, route);
		walk->visit(core, route, walk->argument);
	}
	if (core->work.walk_at)
		return true;

	STAILQ_REMOVE_HEAD(&core->work.walks, link);
	if (walk->done)
		walk->done(core, walk);
	core_deallocate(MEMORY_ROUTER, walk);
	return true;
}

void work_pass_route(struct core *core, const struct route *route)
{
	if (route == core->work.walk_at)
		core->work.walk_at =
			trie_next(route->node, top_of(core, STAILQ_FIRST(&core->work.walks)));
}

void work_queue_route(struct core *core, struct route *route)
{
	if (route->entries_queued)
		return;
	route_set_queued(route, true);
	STAILQ_INSERT_TAIL(&core->work.entries, route, entry_link);
	core->work.due = true;
}

static void rescan_route(struct core *core, struct route *route, uint32_t unused)
{
	(void)unused;
	if (route->withheld)
		work_queue_route(core, route);
	for (size_t i = 0; route->written && i < route->written->count; i++)
		if (route->written->entries[i].repair->rescan)
			work_queue_route(core, route);
}

static void end_rescan(struct core *core, const struct walk *walk)
{
	struct repair *repair;
	struct area *area;

	if (is_waiting(core, walk))
		return;
	FOR_EACH_AREA (core, area)
		FOR_EACH_REPAIR (area, repair)
			repair->rescan = false;
}

void work_queue_repair(struct core *core, struct repair *repair)
{
	repair->rescan = core->work.due = true;
	if (repair->entry_count || repair->withholds)
		work_add_walk(core, (struct walk){ .visit = rescan_route, .done = end_rescan });
}

void work_drop(struct core *core)
{
	struct walk *walk;

	while ((walk = STAILQ_FIRST(&core->work.walks))) {
		STAILQ_REMOVE_HEAD(&core->work.walks, link);
		core_deallocate(MEMORY_ROUTER, walk);
	}
	core->work.walk_at = NULL;
	STAILQ_INIT(&core->work.walks);
	STAILQ_INIT(&core->work.entries);
	STAILQ_INIT(&core->work.backups);
}

bool work_is_written(const struct core *core)
{
	return STAILQ_EMPTY(&core->work.walks) && TAILQ_EMPTY(&core->rib.stale) &&
	       TAILQ_EMPTY(&core->rib.changed) && STAILQ_EMPTY(&core->work.entries);
}

void work_review_areas(struct core *core)
{
	struct area *area;

	FOR_EACH_AREA (core, area)
		area->review_at = 0;
}
