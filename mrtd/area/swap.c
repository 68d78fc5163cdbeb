// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/neighbour.h"
#include "mrtd/area/swap.h"
#include "mrtd/clock.h"
#include "mrtd/log.h"
#include "mrtd/settings.h"

DEFINE_HOOK(trees_computed,
	    (const struct area *area, enum computation_cause cause,
	     const struct node_key *old_root),
	    (area, cause, old_root));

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

static void log_out_of_memory(const struct area *area)
{
	char name[IDENTITY_TEXT_SIZE];

	flog_err(EC_MRT_OUT_OF_MEMORY, "No memory to compute %s %s", igp_name(area->key.igp),
		 area_key_format(&area->key, name));
}

int64_t swap_snapshot_time(const struct area *area)
{
	if (!area->records_changed || feed_status(area->key.igp)->state != FEED_COMPLETE)
		return CLOCK_NEVER;
	return area->next_snapshot_at;
}

static bool is_one_area_too_many(const struct area *area)
{
	const struct area *other = area_list_first(&areas);

	for (int i = 0; i < KERNEL_MAX_AREAS; i++, other = area_list_const_next(&areas, other))
		if (other == area)
			return false;
	return true;
}

static struct snapshot *build_snapshot(struct area *area)
{
	size_t count;
	struct lsdb_record *records = feed_topology_records(&area->key, &count);
	struct topology *topology = frontend_build(&area->key, records, count);
	struct snapshot *snapshot;

	free(records);
	if (!topology) {
		log_out_of_memory(area);
		return NULL;
	}
	if (topology->node_count > settings.max_routers ||
	    topology->link_count > settings.max_links) {
		area->obstacle = OBSTACLE_TOO_LARGE;
		topology_free(topology);
		return NULL;
	}
	snapshot = snapshot_new(topology, &area->self);
	if (snapshot && snapshot->topology->has_virtual_links)
		area->obstacle = OBSTACLE_VIRTUAL_LINKS;
	else if (is_one_area_too_many(area))
		area->obstacle = OBSTACLE_TOO_MANY_AREAS;
	return snapshot;
}

bool swap_take_snapshot(struct area *area)
{
	enum area_obstacle old_obstacle = area->obstacle;
	struct snapshot *old = area->snapshot, *new;
	int64_t started = clock_ms(), now;
	bool changed;

	area->records_changed = false;
	area->obstacle = OBSTACLE_NONE;
	new = area->snapshot = build_snapshot(area);
	now = clock_ms();
	area->next_snapshot_at = now + SNAPSHOT_REST_FACTOR * (now - started);

	if (!old || !new || old->digest != new->digest)
		area->digest_changed_at = now;
	if (old && new && old->graph_digest != new->graph_digest)
		area->graph_changed_at = now;
	changed = !old || !new || old->graph_digest != new->graph_digest ||
		  old->border_digest != new->border_digest || old_obstacle != area->obstacle;
	snapshot_release(old);
	return changed;
}

/* The digest of the trees that this router should have, or 0 for none. */
static uint64_t wanted_digest(const struct area *area)
{
	return area->snapshot && area->advertising ? area->snapshot->digest : 0;
}

bool area_node_dissents(const struct area *area, uint32_t node)
{
	const struct advert *advert;

	if (!area->trees || !area->snapshot || !trees_island_advert(area->trees, node))
		return false;
	node = topology_find_node(area->snapshot->topology,
				  &area->trees->snapshot->topology->nodes[node].key);
	advert = snapshot_member_advert(area->snapshot, node);
	return advert && advert->installed_digest != area->installed_digest;
}

static uint32_t count_dissenters(const struct area *area)
{
	uint32_t count = 0;

	for (uint32_t i = 0; area->trees && i < area->trees->snapshot->topology->node_count; i++)
		count += area_node_dissents(area, i);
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
static void track(int64_t *since, bool holds)
{
	if (!holds)
		*since = 0;
	else if (!*since)
		*since = clock_ms();
}

void swap_assess(struct area *area)
{
	bool awaiting_spf = area->igp.spf_pending && area->graph_changed_at &&
			    area->spf_at <= area->graph_changed_at;

	if (area->awaiting_spf && !awaiting_spf)
		area->awaited_spf_at = area->spf_at;
	area->awaiting_spf = awaiting_spf;
	area->wait_ms = longest_convergence(area);
	area->dissenters = count_dissenters(area);
	track(&area->outdated_since, wanted_digest(area) != area->installed_digest);
	track(&area->dissent_since, area->dissenters && !area->outdated_since);
}

static bool graph_has_moved(const struct area *area)
{
	return !area->trees || !area->snapshot ||
	       area->trees->snapshot->graph_digest != area->snapshot->graph_digest;
}

int64_t area_converged_time(const struct area *area)
{
	if (area->awaiting_spf)
		return CLOCK_NEVER;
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
		return CLOCK_NEVER;
	if (!wanted_digest(area))
		return area->outdated_since;

	if (graph_has_moved(area) && area->awaiting_spf)
		due = CLOCK_NEVER;
	else if (graph_has_moved(area) && area->trees &&
		 mrt_island_size(area->trees->workspace) > 1)
		due = MAX(due, area_converged_time(area) + area->wait_ms);
	return MIN(due, area->outdated_since + (int64_t)LONGEST_OUTDATED * area->wait_ms);
}

void swap_trees(struct area *area)
{
	enum computation_cause cause =
		graph_has_moved(area) ? COMPUTED_FOR_TOPOLOGY : COMPUTED_FOR_ADVERTS;
	struct trees *old = area->trees;
	const struct node_key *old_root = NULL;
	int64_t started = clock_us();
	char name[IDENTITY_TEXT_SIZE];

	area->trees = NULL;
	area->installed_digest = wanted_digest(area);
	if (area->installed_digest &&
	    trees_compute(area->snapshot, &area->trees) == MRT_ERROR_MEMORY)
		log_out_of_memory(area);
	area->computation_us = clock_us() - started;
	area->computed_at = clock_ms();
	area->computations++;
	neighbours_place(area);

	DEBUGD(&debug_topology, "Computed %s %s in %u us: island of %u, digest %016" PRIx64,
	       igp_name(area->key.igp), area_key_format(&area->key, name), area->computation_us,
	       area->trees ? mrt_island_size(area->trees->workspace) : 0, area->installed_digest);
	if (old)
		old_root = &old->snapshot->topology->nodes[mrt_root(old->workspace)].key;
	hook_call(trees_computed, area, old ? cause : COMPUTED_ON_JOINING, old_root);
	trees_free(old);
}
