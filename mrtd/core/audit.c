// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/audit.h"
#include "mrtd/core/colour_routes.h"
#include "mrtd/core/emit.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/work.h"

/* The wait doubles while audits keep finding faults that they cannot mend. */
#define SHORTEST_WAIT_MS 250
#define LONGEST_WAIT_MS 30000
#define SHORTEST_BAR_MS 15000
#define LONGEST_BAR_MS 600000

void audit_reset(struct core *core)
{
	core->audit = (struct audit){ .at = TIME_NEVER, .wait_ms = SHORTEST_WAIT_MS };
}

void audit_soon(struct core *core, bool entries)
{
	core->audit.wants_entries |= entries;
	if (core->audit.running)
		core->audit.again = true;
	else if (core->audit.at == TIME_NEVER)
		core->audit.at = core->now + core->audit.wait_ms;
}

void audit_start(struct core *core)
{
	core->audit.at = TIME_NEVER;
	if (!core->dataplane_ready)
		return;
	if (core->dump || !work_is_written(core) || core->colours.outdated || core->unanswered) {
		core->audit.at = core->now + SHORTEST_WAIT_MS;
		return;
	}
	core->dump = DUMP_FOR_AUDIT;
	core->audit = (struct audit){ .at = TIME_NEVER,
				      .wait_ms = core->audit.wait_ms,
				      .running = true,
				      .has_entries = core->audit.wants_entries,
				      .writes_at_start = core->counters.table_writes };
	colour_routes_begin_audit(core);
	emit(core,
	     (struct core_effect){ EFFECT_DUMP, .dump = core->audit.has_entries
								? DUMP_OWN_TABLES
								: DUMP_COLOUR_TABLES },
	     NULL);
}

void audit_route_seen(struct core *core, const struct fib_route *seen)
{
	const struct repair_entry *entry;
	struct route *route;

	if (seen->table != TABLE_REPAIR) {
		colour_route_seen(core, seen);
		return;
	}
	if (!core->audit.has_entries)
		return;
	route = rib_find(core, &seen->prefix);
	entry = route ? entry_set_find(route->written, core->repairs[seen->repair]) : NULL;
	if (!entry || !entry->action) {
		emit_entry(core, seen->repair, &seen->prefix, NULL);
		core->audit.faults++;
	} else if (repair_action_size(entry->action) == repair_action_size(seen->action) &&
		   !memcmp(entry->action, seen->action, repair_action_size(seen->action))) {
		route->seen++;
	}
}

static void rewrite_if_unseen(struct core *core, struct route *route, uint32_t complete)
{
	size_t written = 0;

	for (size_t i = 0; route->written && i < route->written->count; i++)
		written += route->written->entries[i].action != NULL;
	if (complete && route->seen < written) {
		route->rewrite = true;
		work_queue_route(core, route);
		core->audit.faults++;
		core->audit.unmended |= ++route->losses >= MOST_LOSSES;
	} else {
		route->losses = 0;
	}
	route->seen = 0;
}

/* Other routers would count on colours that end here. Only by joining again can we tell more. */
static void leave_islands(struct core *core)
{
	core->barred_for_ms = MIN(MAX(2 * core->barred_for_ms, SHORTEST_BAR_MS), LONGEST_BAR_MS);
	core->barred_until = core->now + core->barred_for_ms;
	audit_reset(core);
	work_review_areas(core);
}

static void conclude(struct core *core, const struct walk *walk)
{
	struct audit *audit = &core->audit;
	const bool complete = walk->argument;

	audit->running = false;
	core->counters.audits++;
	/* The dump may have missed our own writes; those routes are written again, to no harm. */
	if (audit->faults && audit->writes_at_start == core->counters.table_writes) {
		emit(core, (struct core_effect){ EFFECT_DRIFT_CORRECTED, .count = audit->faults },
		     NULL);
		core->counters.drifted_routes += audit->faults;
		audit->wait_ms = MIN(audit->wait_ms * 2, LONGEST_WAIT_MS);
	} else {
		audit->wait_ms = SHORTEST_WAIT_MS;
	}
	if (!audit->faults && complete && trie_first(&core->colours.routes.top))
		core->barred_for_ms = 0;
	if (audit->unmended)
		leave_islands(core);
	else if (audit->faults || !complete || audit->again)
		audit_soon(core, audit->has_entries && (audit->faults || !complete));
}

void audit_dump_ended(struct core *core, bool complete)
{
	const struct walk walk = { .visit = rewrite_if_unseen,
				   .done = conclude,
				   .argument = complete };

	if (complete)
		core->audit.faults += colour_routes_end_audit(core);
	if (core->audit.has_entries)
		work_add_walk(core, walk);
	else
		conclude(core, &walk);
}
