// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/probe.h"
#include "mrtd/core/swap.h"
#include "mrtd/core/word.h"

/* While a database churns, building snapshots takes at most a fifth of our time. */
#define SNAPSHOT_REST_FACTOR 4
/* Lets an advert reach everyone, and a burst of them end. */
#define ADVERT_WAIT_MS 1000
/* Time for a late SPF's routes to reach the kernel, here and next door. */
#define AFTER_SPF_MS 1000
/* Above any IGP's longest timers: one advert must not be able to freeze the trees. */
#define LONGEST_WAIT_MS (30 * 60 * 1000)
/* In units of W, for a network that does not come to rest. */
#define LONGEST_OUTDATED 10
/* For a computation that found no memory. */
#define RETRY_MS 1000

int64_t swap_snapshot_time(const struct area *area)
{
	return area->records_changed && area->complete ? area->next_snapshot_at : TIME_NEVER;
}

void swap_ask_for_topology(struct area *area)
{
	area->next_snapshot_at = area->core->now + RETRY_MS;
	emit(area->core, (struct core_effect){ EFFECT_READ_TOPOLOGY, .area = area->key }, NULL);
}

static bool is_one_area_too_many(const struct area *area)
{
	const struct area *other = TAILQ_FIRST(&area->core->areas);

	for (int i = 0; i < MAX_AREAS; i++, other = TAILQ_NEXT(other, link))
		if (other == area)
			return false;
	return true;
}

/* Leaves records_changed set if memory ran out. */
static struct snapshot *make_snapshot(struct area *area, struct topology *topology)
{
	const struct settings *settings = &area->core->settings;
	struct snapshot *snapshot;

	area->obstacle = OBSTACLE_NONE;
	if (!topology)
		return NULL;
	if (topology->node_count > settings->max_routers ||
	    topology->link_count > settings->max_links)
		area->obstacle = OBSTACLE_TOO_LARGE;
	if (area->obstacle || topology_find_node(topology, &area->self) == TOPOLOGY_NONE) {
		topology_free(topology);
		area->records_changed = false;
		return NULL;
	}
	snapshot = snapshot_new(topology, &area->self);
	area->records_changed = !snapshot;
	if (snapshot && snapshot->topology->has_virtual_links)
		area->obstacle = OBSTACLE_VIRTUAL_LINKS;
	else if (is_one_area_too_many(area))
		area->obstacle = OBSTACLE_TOO_MANY_AREAS;
	return snapshot;
}

static void compare_graphs(struct area *area)
{
	const bool moved = !area->trees || !area->snapshot ||
			   area->trees->snapshot->graph_digest != area->snapshot->graph_digest;

	if (area->graph_moved && !moved)
		probes_renew(area);
	area->graph_moved = moved;
}

void swap_take_topology(struct area *area, struct topology *topology, uint32_t duration_us)
{
	const enum area_obstacle old_obstacle = area->obstacle;
	struct snapshot *old = area->snapshot, *new = make_snapshot(area, topology);
	const int64_t now = area->core->now;

	area->snapshot = new;
	if (!area->records_changed)
		area->next_snapshot_at = now + (int64_t)SNAPSHOT_REST_FACTOR * duration_us / 1000;
	if (!old || !new || old->digest != new->digest)
		area->digest_changed_at = now;
	if (old && new && old->graph_digest != new->graph_digest)
		area->graph_changed_at = now;
	if (!old || !new || old->graph_digest != new->graph_digest) {
		area->graph_changes++;
		area->replan = true;
		word_reset(area);
		if (new)
			recent_add(&area->recent, new, now);
	}
	area->replan |=
		(old && new &&
		 (old->owner_digest != new->owner_digest || old->irregular != new->irregular)) ||
		old_obstacle != area->obstacle;
	area->review_at = 0;
	compare_graphs(area);
	snapshot_release(old);
}

/* The digest of the trees that this router should have, or 0 for none. */
static uint64_t wanted_digest(const struct area *area)
{
	return area->snapshot && area->flooded ? area->snapshot->digest : 0;
}

bool area_node_disagrees(const struct area *area, uint32_t node)
{
	const struct advert *advert;

	if (!area->trees || !area->snapshot || !trees_island_advert(area->trees, node))
		return false;
	node = topology_find_node(area->snapshot->topology,
				  &area->trees->snapshot->topology->nodes[node].key);
	advert = snapshot_member_advert(area->snapshot, node);
	return advert && advert->installed_digest != area->installed_digest;
}

static uint32_t count_disagreeing(const struct area *area)
{
	uint32_t count = 0;

	for (uint32_t i = 0; area->trees && i < area->trees->snapshot->topology->node_count; i++)
		count += area_node_disagrees(area, i);
	return count;
}

static uint32_t longest_convergence(const struct area *area)
{
	uint32_t longest = area->advert.convergence_ms;

	for (uint32_t i = 0; area->snapshot && i < area->snapshot->topology->node_count; i++) {
		const struct advert *advert = snapshot_member_advert(area->snapshot, i);

		if (advert)
			longest = MAX(longest, advert->convergence_ms);
	}
	return MIN(longest, LONGEST_WAIT_MS);
}

/* Keeps the time at which a condition began to hold, and 0 while it does not. */
static void track(const struct area *area, int64_t *since, bool holds)
{
	if (!holds)
		*since = 0;
	else if (!*since)
		*since = area->core->now;
}

void swap_assess(struct area *area)
{
	bool awaiting_spf = area->igp.spf_pending && area->graph_changed_at &&
			    area->spf_at <= area->graph_changed_at;
	bool agreed;

	if (area->awaiting_spf && !awaiting_spf)
		area->awaited_spf_at = area->spf_at;
	area->awaiting_spf = awaiting_spf;
	area->wait_ms = longest_convergence(area);
	area->disagreeing = count_disagreeing(area);
	track(area, &area->outdated_since, wanted_digest(area) != area->installed_digest);
	track(area, &area->disagreed_at, area->disagreeing && !area->outdated_since);

	agreed = area->trees && !area->outdated_since && !area->disagreeing;
	if (agreed && !area->agreed)
		probes_renew(area);
	area->agreed = agreed;
}

int64_t area_converged_time(const struct area *area)
{
	if (area->awaiting_spf)
		return TIME_NEVER;
	return MAX(area->graph_changed_at + area->wait_ms, area->awaited_spf_at + AFTER_SPF_MS);
}

/*
 * RFC 7812, 12.2: repairs ride the old trees for W, and all routers get another W to end them.
 * A change of adverts alone starts no repair, and a lone router's trees carry nobody else's.
 */
int64_t area_swap_time(const struct area *area)
{
	int64_t due = area->digest_changed_at + ADVERT_WAIT_MS;

	if (!area->outdated_since)
		return TIME_NEVER;
	if (!wanted_digest(area))
		return area->outdated_since;

	if (area->graph_moved && area->awaiting_spf)
		due = TIME_NEVER;
	else if (area->graph_moved && area->trees && mrt_island_size(area->trees->workspace) > 1)
		due = MAX(due, area_converged_time(area) + area->wait_ms);
	due = MIN(due, area->outdated_since + (int64_t)LONGEST_OUTDATED * area->wait_ms);
	return MAX(due, area->recompute_at);
}

bool swap_ask_for_trees(struct area *area)
{
	if (!wanted_digest(area))
		return false;
	area->recompute_at = area->core->now + RETRY_MS;
	emit(area->core, (struct core_effect){ EFFECT_COMPUTE_TREES, .snapshot = area->snapshot },
	     NULL);
	return true;
}

/* After a failure the old trees go too, since the other routers have left them. */
void swap_take_trees(struct area *area, enum mrt_status status, struct trees *trees,
		     uint32_t duration_us)
{
	const bool failed = status != MRT_OK && status != MRT_ERROR_NOT_MEMBER;
	struct core_effect effect = { EFFECT_TREES_SWAPPED, .swap.area = area->key };
	struct trees *old = area->trees;

	area->installed_digest = failed ? 0 : wanted_digest(area);
	area->review_at = 0;
	if (failed && !old)
		return;
	if (!failed)
		area->recompute_at = 0;
	if (old) {
		effect.swap.cause =
			area->graph_moved ? COMPUTED_FOR_TOPOLOGY : COMPUTED_FOR_ADVERTS;
		effect.swap.old_root = old->snapshot->topology->nodes[mrt_root(old->workspace)].key;
	}
	area->trees = trees;
	area->computation_us = duration_us;
	area->computed_at = area->core->now;
	area->computations++;
	area->core->counters.computations++;
	area->replan = true;
	area->agreed = false;
	while (area->recent.count > 1)
		recent_remove(&area->recent, 0);
	word_reset(area);
	compare_graphs(area);
	neighbours_place(area);
	emit(area->core, effect, NULL);
	trees_free(old);
}
