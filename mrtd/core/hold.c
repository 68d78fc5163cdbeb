// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/handover.h"
#include "mrtd/core/hold.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/swap.h"
#include "mrtd/core/word.h"
#include "mrtd/core/work.h"

/* The IGP and zebra may still be acting on a flap that is already over. */
#define SHORTEST_REPAIR_MS 500
/* In units of W, for a network that does not come to rest. */
#define LONGEST_HOLD 5
#define LONGEST_WAIT_FOR_ROUTES 10
/* W follows the IGP's timers, but the time that it takes to move routes follows their number. */
#define LEAST_WAIT_FOR_ROUTES_MS 60000

static bool igp_lists_a_neighbour(const struct repair *repair)
{
	struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (repair->area, neighbour)
		if (repair_serves(repair, neighbour) && neighbour->present)
			return true;
	return false;
}

static trust_t judge_trust_in(const struct repair *repair, const struct snapshot *snapshot)
{
	struct area *area = repair->area;
	const struct neighbour *only = repair_neighbour(repair);
	struct mrt_failure failure = {
		.link = TOPOLOGY_NONE,
		.router = only ? only->router : MRT_NO_INDEX,
		.segment = repair->key.whole_segment,
	};
	struct neighbour *neighbour;
	trust_t trust;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		if (repair_serves(repair, neighbour) && neighbour_is_placed(neighbour))
			failure.link = neighbour->link;
	if (failure.link == TOPOLOGY_NONE || !snapshot || area->disagreeing)
		return TRUST_NONE;

	trust = trust_after_changes(area->trees, snapshot, &failure);
	/* Our other failures count before the database tells of them. */
	FOR_EACH_NEIGHBOUR (area, neighbour)
		if (!repair_serves(repair, neighbour) && neighbour_is_placed(neighbour) &&
		    !neighbour->working)
			trust &= trust_after_loss(neighbour->link == failure.link,
						  neighbour->router == failure.router);
	return trust;
}

static trust_t judge_trust(const struct repair *repair)
{
	return judge_trust_in(repair, repair->area->snapshot);
}

/* A DR's death takes its LAN out of the graph until the election. Has nothing else happened? */
static trust_t judge_election_trust(const struct repair *repair, trust_t trust)
{
	const struct recent_graphs *recent = &repair->area->recent;
	const struct neighbour *only = repair_neighbour(repair);

	if (!trust || !only || !trust_awaits_election(repair->area->trees, only->router))
		return TRUST_NONE;
	for (size_t i = 0; trust && i + 1 < recent->count; i++)
		trust &= judge_trust_in(repair, recent->graphs[i].snapshot);
	return trust;
}

/* RFC 7812, 12.2: word or no word, by W after the last change, every router has moved to the new
 * paths. */
static int64_t hold_until(const struct repair *repair)
{
	const struct area *area = repair->area;
	int64_t latest = repair->failed_at + (int64_t)LONGEST_HOLD * area->wait_ms;

	return MIN(MAX(repair->failed_at + area->wait_ms, area_converged_time(area)), latest);
}

/* Lets go of entries in steps, so that none is still held when other routers swap at 2W. */
static int64_t loosen(struct repair *repair, int64_t now)
{
	uint32_t wait_ms = repair->area->wait_ms;
	int64_t drain_at = hold_until(repair) + wait_ms / 2;
	int64_t overdue_at = repair->failed_at + MAX((int64_t)LONGEST_WAIT_FOR_ROUTES * wait_ms,
						     LEAST_WAIT_FOR_ROUTES_MS);
	trust_t trust = repair->state == REPAIR_HOLDING && now < drain_at ? judge_trust(repair)
									  : TRUST_NONE;
	trust_t election_trust = judge_election_trust(repair, trust);

	if (trust != repair->trust || election_trust != repair->election_trust ||
	    repair->overdue != (now >= overdue_at) ||
	    repair->hop_was_dead != repair_hop_is_dead(repair))
		work_queue_repair(repair->core, repair);
	repair->trust = trust;
	repair->election_trust = election_trust;
	repair->hop_was_dead = repair_hop_is_dead(repair);
	repair->overdue = now >= overdue_at;

	if (repair->state == REPAIR_HOLDING && now < drain_at)
		return drain_at;
	repair_handle(repair, REPAIR_HOLD_OVER);
	return repair->overdue ? TIME_NEVER : overdue_at;
}

/*
 * A repair stays on for routes that the kernel has lost, but carries the adjacency's healthy
 * prefixes too. Once its paths are in doubt, those come first: the others are lost without mrtd.
 */
static bool does_more_harm_than_good(const struct repair *repair)
{
	return handover_is_stuck(repair) && judge_trust(repair) != TRUST_ALL;
}

/* No new path waits for anyone. Under churn the entries never rest, so a check goes on regardless.
 */
static bool has_served(const struct repair *repair, bool unused)
{
	const bool checking = repair->handover.running || repair->handover.backoff_ms;

	return !igp_lists_a_neighbour(repair) &&
	       (unused ||
		(word_is_complete(repair->area) && (checking || work_is_written(repair->core))));
}

/* What is withheld for lost probes may be written again, while routes still take the dead hop. */
static bool is_unused(const struct repair *repair)
{
	return !repair->prefix_count && work_is_written(repair->core) &&
	       !(repair->withholds && repair_hop_is_dead(repair) &&
		 !igp_has_moved_on(repair->area));
}

static int64_t review_failure(struct repair *repair, int64_t now)
{
	bool restored = !repair_has_failed(repair) &&
			repair->area->loss_serial >= repair->switched.loss_serial;
	bool unused = is_unused(repair);
	int64_t next = loosen(repair, now), earliest;

	if (repair_yields(repair) || (restored && repair_is_in_doubt(repair)) ||
	    has_served(repair, unused))
		earliest = now;
	else if (restored)
		earliest =
			MAX(repair->failed_at, repair_restored_time(repair)) + SHORTEST_REPAIR_MS;
	else
		earliest = hold_until(repair);

	if (now < earliest) {
		repair->handover = (struct handover){ 0 };
		return MIN(next, earliest);
	}
	if (unused || repair->handover.passed || (restored && does_more_harm_than_good(repair))) {
		if (repair_yields(repair))
			repair->flap_until = now + repair->area->wait_ms;
		repair_handle(repair, restored || repair_yields(repair) ? REPAIR_RESTORED
									: REPAIR_CONVERGED);
		return TIME_NEVER;
	}
	earliest = handover_check(repair);
	return MIN(next, earliest);
}

/* Coloured packets are never repaired, so a drill must not ride out anyone's real failure. */
static int64_t review_drill(struct repair *repair, int64_t now)
{
	if (now < repair->drill_until && area_is_quiet(repair->area) &&
	    judge_trust(repair) == TRUST_ALL)
		return repair->drill_until;
	repair_handle(repair,
		      now < repair->drill_until ? REPAIR_DRILL_INTERRUPTED : REPAIR_DRILL_OVER);
	return TIME_NEVER;
}

int64_t hold_review(struct repair *repair)
{
	if (repair->state == REPAIR_DRILL)
		return review_drill(repair, repair->core->now);
	if (repair->state == REPAIR_HOLDING || repair->state == REPAIR_DRAINING)
		return review_failure(repair, repair->core->now);
	return TIME_NEVER;
}

const char *drill_refusal(const struct repair *repair, bool written)
{
	if (repair->state == REPAIR_DRILL)
		return NULL;
	if (repair->state != REPAIR_ARMED || repair_has_failed(repair))
		return "the adjacency is down or under repair";
	if (!area_is_quiet(repair->area) || repair->area->disagreeing || !written)
		return "the area has not settled";
	return repair->prefix_count ? NULL : "no protected prefix uses the adjacency";
}

void drill_order(struct repair *repair, uint32_t duration_ms)
{
	if (drill_refusal(repair, true))
		return;
	if (duration_ms)
		repair_handle(repair, REPAIR_DRILL_ORDERED);
	repair->drill_until = repair->core->now + duration_ms;
	repair->area->review_at = 0;
}
