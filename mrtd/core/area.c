// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/advertise.h"
#include "mrtd/core/area.h"
#include "mrtd/core/colour_routes.h"
#include "mrtd/core/emit.h"
#include "mrtd/core/group.h"
#include "mrtd/core/hold.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/onward.h"
#include "mrtd/core/probe.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/swap.h"
#include "mrtd/core/word.h"

struct area *area_find(const struct core *core, const struct area_key *key)
{
	struct area *area;

	FOR_EACH_AREA (core, area)
		if (!area_key_compare(&area->key, key))
			return area;
	return NULL;
}

static void emit_interfaces(struct core *core)
{
	const struct neighbour *neighbour;
	const struct area *area;
	const uint32_t *interned;
	uint32_t *ifindexes;
	size_t count = 0;

	FOR_EACH_AREA (core, area)
		count += area->neighbour_count;
	ifindexes = scratch_new(count * sizeof(*ifindexes));
	count = 0;
	FOR_EACH_AREA (core, area)
		FOR_EACH_NEIGHBOUR (area, neighbour)
			ifindexes[count++] = neighbour->adjacency.ifindex;
	interned = intern_scratch(&core->values, ifindexes, count * sizeof(*ifindexes));
	emit(core, (struct core_effect){ EFFECT_INTERFACES, .interfaces = { interned, count } },
	     interned);
}

/* Plans point to neighbours and trees, so this follows their every change within one call. */
static void replan_if_due(struct area *area)
{
	if (!area->replan)
		return;
	area->replan = false;
	emit_interfaces(area->core);
	groups_invalidate(area->core);
	colour_routes_invalidate(area->core);
}

void area_take_trees(struct area *area, enum mrt_status status, struct trees *trees,
		     uint32_t duration_us)
{
	swap_take_trees(area, status, trees, duration_us);
	replan_if_due(area);
}

/* A computation is asked for in a step of its own, and its result brings the next review. */
void area_review(struct area *area)
{
	const int64_t now = area->core->now;
	struct repair *repair;
	bool holding = false;
	int64_t next;

	area->review_at = 0;
	neighbours_review(area);
	replan_if_due(area);
	if (swap_snapshot_time(area) <= now) {
		swap_ask_for_topology(area);
		return;
	}
	advertise_update(area);
	swap_assess(area);
	if (area_swap_time(area) <= now) {
		if (!swap_ask_for_trees(area))
			area_take_trees(area, MRT_ERROR_NOT_MEMBER, NULL, 0);
		return;
	}

	area->review_at = MIN(swap_snapshot_time(area), area_swap_time(area));
	next = onward_review(area);
	area->review_at = MIN(area->review_at, next);
	if (area->core->barred_until > now)
		area->review_at = MIN(area->review_at, area->core->barred_until);
	FOR_EACH_REPAIR (area, repair) {
		next = hold_review(repair);
		area->review_at = MIN(area->review_at, next);
		holding |= repair->state == REPAIR_HOLDING;
	}
	if (!holding)
		word_reset(area);
	neighbours_prune(area, false);
	if (area->replan)
		area->review_at = 0;
	replan_if_due(area);
	/* Backups wait for the areas to be quiet. */
	area->core->work.due = true;
}

static struct area *area_new(struct core *core, const struct area_key *key,
			     const struct node_key *self)
{
	struct area *area = core_allocate(MEMORY_AREA, sizeof(*area)), *later;

	area->core = core;
	area->key = *key;
	area->self = *self;
	area->records_changed = area->graph_moved = true;
	word_reset(area);
	TAILQ_INIT(&area->neighbours);
	TAILQ_INIT(&area->repairs);

	FOR_EACH_AREA (core, later)
		if (area_key_compare(&later->key, key) > 0)
			break;
	if (later)
		TAILQ_INSERT_BEFORE(later, area, link);
	else
		TAILQ_INSERT_TAIL(&core->areas, area, link);
	return area;
}

static void area_free(struct area *area)
{
	neighbours_prune(area, true);
	advertise_withdraw(area);
	TAILQ_REMOVE(&area->core->areas, area, link);
	area->replan = true;
	replan_if_due(area);
	probes_forget(area);
	word_reset(area);
	while (area->recent.count)
		recent_remove(&area->recent, 0);
	trees_free(area->trees);
	snapshot_release(area->snapshot);
	core_deallocate(MEMORY_AREA, area);
}

/* Under a new router ID, the area starts afresh. */
static bool is_reported(const struct area *area, const struct igp_status *status)
{
	for (size_t i = 0; i < status->area_count; i++)
		if (!area_key_compare(&status->areas[i].key, &area->key))
			return !node_key_compare(&status->self, &area->self);
	return false;
}

static void follow_area(struct core *core, const struct igp_status *status,
			const struct igp_area *reported)
{
	struct area *area = area_find(core, &reported->key);

	if (!area)
		area = area_new(core, &reported->key, &status->self);
	if (reported->spf_runs != area->igp.spf_runs)
		area->spf_at = core->now;
	area->replan |= reported->takes_externals != area->igp.takes_externals;
	area->igp = *reported;
	area->complete = status->complete;
	area->loss_serial = status->loss_serial;
	area->review_at = 0;
	neighbours_follow_igp(area, status);
}

void areas_follow_igp(struct core *core, const struct igp_status *status)
{
	for (struct area *area = TAILQ_FIRST(&core->areas), *next; area; area = next) {
		next = TAILQ_NEXT(area, link);
		if (area->key.igp == status->igp && !is_reported(area, status))
			area_free(area);
	}
	for (size_t i = 0; i < status->area_count; i++)
		follow_area(core, status, &status->areas[i]);
}

void areas_remove_all(struct core *core)
{
	for (enum igp igp = 0; igp < IGP_COUNT; igp++)
		areas_follow_igp(core, &(struct igp_status){ .igp = igp });
}
