// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/repair.h"
#include "mrtd/clock.h"
#include "mrtd/install/handover.h"
#include "mrtd/install/install.h"
#include "mrtd/intern.h"
#include "mrtd/log.h"
#include "mrtd/zebra.h"

DEFINE_MTYPE_STATIC(MRTD, REPAIR, "MRT repair");

DEFINE_HOOK(repair_started, (const struct repair *repair), (repair));
DEFINE_HOOK(repair_ended, (const struct repair *repair, enum repair_end end), (repair, end));

/* The IGP and zebra may still be acting on a flap that is already over. */
#define SHORTEST_REPAIR_MS 500
/* In units of W, for a network that does not come to rest. */
#define LONGEST_HOLD 5
#define LONGEST_WAIT_FOR_ROUTES 10
/* W follows the IGP's timers, but the time that it takes to move routes follows their number. */
#define LEAST_WAIT_FOR_ROUTES_MS 60000

static struct repair_list_head retired = INIT_DLIST(retired);
static size_t on_count;

struct repair *repair_new(struct area *area, const struct kernel_table_key *key)
{
	struct repair *repair = XCALLOC(MTYPE_REPAIR, sizeof(*repair));

	repair->table = kernel_table_new(key, repair);
	if (!repair->table) {
		XFREE(MTYPE_REPAIR, repair);
		return NULL;
	}
	repair->area = area;
	repair->key = *key;
	repair->trust = TRUST_ALL;
	repair_list_add_tail(&area->repairs, repair);
	return repair;
}

static bool state_is_on(enum repair_state state)
{
	return state != REPAIR_ARMED && state != REPAIR_RETIRED;
}

static void set_state(struct repair *repair, enum repair_state state)
{
	DEBUGD(&debug_repairs, "Repair table %u on %s, %zu prefixes: %s -> %s",
	       kernel_table_number(repair->table), zebra_interface_name(repair->key.ifindex),
	       repair->prefix_count, repair_state_name(repair->state), repair_state_name(state));
	on_count += state_is_on(state) - state_is_on(repair->state);
	repair->state = state;
	repair->handover = (struct handover){ 0 };
}

static void end(struct repair *repair, enum repair_end cause)
{
	kernel_table_turn_off(repair->table);
	hook_call(repair_ended, repair, cause);
	set_state(repair, REPAIR_ARMED);
	repair->trust = TRUST_ALL;
	repair->overdue = false;
	install_queue_table(repair);
}

void repair_retire(struct repair *repair)
{
	if (state_is_on(repair->state))
		end(repair, END_SHUTDOWN);
	kernel_table_turn_off(repair->table);
	set_state(repair, REPAIR_RETIRED);
	repair_list_del(&repair->area->repairs, repair);
	repair_list_add_tail(&retired, repair);
	repair->area = NULL;
	install_queue_table(repair);
}

void repairs_collect(void)
{
	struct repair *repair;

	frr_each_safe (repair_list, &retired, repair) {
		if (repair->entry_count)
			continue;
		repair_list_del(&retired, repair);
		kernel_table_free(repair->table);
		XFREE(MTYPE_REPAIR, repair);
	}
}

bool repairs_any_on(void)
{
	return on_count;
}

static void begin(struct repair *repair, const struct switch_report *report)
{
	repair->switched = *report;
	repair->switched_at = repair->failed_at = clock_ms();
	set_state(repair, report->cause == SWITCH_DRILL ? REPAIR_DRILL : REPAIR_HOLDING);
	hook_call(repair_started, repair);
	area_review_soon(repair->area);
}

void repair_switched(void *owner, const struct switch_report *report)
{
	struct repair *repair = owner;

	if (repair->state == REPAIR_RETIRED)
		kernel_table_turn_off(repair->table);
	else if (repair->state == REPAIR_ARMED && kernel_table_is_on(repair->table))
		begin(repair, report);
}

void repair_note_failure(struct repair *repair)
{
	struct switch_report report = {
		.cause = kernel_has_carrier(repair->key.ifindex) ? SWITCH_ADJACENCY_LOSS
								 : SWITCH_CARRIER_LOSS,
	};

	if (repair->state == REPAIR_DRILL) {
		hook_call(repair_ended, repair, END_DRILL_INTERRUPTED);
		clock_gettime(CLOCK_MONOTONIC, &report.when);
		begin(repair, &report);
	} else if (state_is_on(repair->state)) {
		repair->failed_at = clock_ms();
		set_state(repair, REPAIR_HOLDING);
	} else if (!kernel_table_is_on(repair->table)) {
		/* The switch thread has nearly always been first, but a trigger can be lost. */
		kernel_table_turn_on(repair->table, report.cause);
	}
}

bool repair_serves(const struct repair *repair, const struct neighbour *neighbour)
{
	return neighbour->repair == repair || neighbour->segment_repair == repair;
}

const struct neighbour *repair_neighbour(const struct repair *repair)
{
	const struct neighbour *neighbour, *found = NULL;

	if (!repair->area)
		return NULL;
	frr_each (neighbour_list_const, &repair->area->neighbours, neighbour) {
		if (!repair_serves(repair, neighbour))
			continue;
		if (found)
			return NULL;
		found = neighbour;
	}
	return found;
}

/* The earliest time since which a neighbour that it serves has worked, or CLOCK_NEVER. */
static int64_t working_since(const struct repair *repair)
{
	struct neighbour *neighbour;
	int64_t since = CLOCK_NEVER;

	frr_each (neighbour_list, &repair->area->neighbours, neighbour)
		if (repair_serves(repair, neighbour) && neighbour->working)
			since = MIN(since, neighbour->changed_at);
	return since;
}

bool repair_has_failed(const struct repair *repair)
{
	return working_since(repair) == CLOCK_NEVER;
}

static bool igp_lists_a_neighbour(const struct repair *repair)
{
	struct neighbour *neighbour;

	frr_each (neighbour_list, &repair->area->neighbours, neighbour)
		if (repair_serves(repair, neighbour) && neighbour->present)
			return true;
	return false;
}

static trust_t judge_trust(const struct repair *repair)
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

	frr_each (neighbour_list, &area->neighbours, neighbour)
		if (repair_serves(repair, neighbour) && neighbour_is_placed(neighbour))
			failure.link = neighbour->link;
	if (failure.link == TOPOLOGY_NONE || !area->snapshot || area->dissenters)
		return TRUST_NONE;

	trust = trust_after_changes(area->trees, area->snapshot, &failure);
	/* Our other failures count before the database tells of them. */
	frr_each (neighbour_list, &area->neighbours, neighbour)
		if (!repair_serves(repair, neighbour) && neighbour_is_placed(neighbour) &&
		    !neighbour->working)
			trust &= trust_after_loss(neighbour->link == failure.link,
						  neighbour->router == failure.router);
	return trust;
}

/* RFC 7812, 12.2: by W after the last change, every router has moved to the new paths. */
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

	if (trust != repair->trust || repair->overdue != (now >= overdue_at))
		install_queue_table(repair);
	repair->trust = trust;
	repair->overdue = now >= overdue_at;

	if (repair->state == REPAIR_HOLDING && now < drain_at)
		return drain_at;
	if (repair->state == REPAIR_HOLDING)
		set_state(repair, REPAIR_DRAINING);
	return repair->overdue ? CLOCK_NEVER : overdue_at;
}

/* More has changed than this link. Another link of the neighbour is enough to break its repairs. */
static bool is_in_doubt(const struct repair *repair)
{
	return !trust_covers(repair->trust, MRT_AVOIDS_LINK);
}

bool repair_yields(const struct repair *repair)
{
	bool flapped = repair->switched.cause == SWITCH_CARRIER_LOSS ||
		       repair->switched_at < repair->flap_until;

	return flapped && is_in_doubt(repair) && kernel_has_carrier(repair->key.ifindex);
}

/*
 * A repair stays on for routes that the kernel has lost, but carries the adjacency's healthy
 * prefixes too. Once its paths are in doubt, those come first: the others are lost without mrtd.
 */
static bool does_more_harm_than_good(const struct repair *repair)
{
	return handover_is_stuck(repair) && judge_trust(repair) != TRUST_ALL;
}

static int64_t review_failure(struct repair *repair, int64_t now)
{
	const struct feed_status *feed = feed_status(repair->area->key.igp);
	bool restored =
		!repair_has_failed(repair) && feed->loss_serial >= repair->switched.loss_serial;
	bool unused = !repair->prefix_count && install_tables_are_written();
	int64_t next = loosen(repair, now), earliest;

	if (repair_yields(repair) || (restored && is_in_doubt(repair)))
		earliest = now;
	else if (restored)
		earliest = MAX(repair->failed_at, working_since(repair)) + SHORTEST_REPAIR_MS;
	else if (unused && !igp_lists_a_neighbour(repair))
		earliest = repair->failed_at + SHORTEST_REPAIR_MS;
	else
		earliest = hold_until(repair);

	if (now < earliest) {
		repair->handover = (struct handover){ 0 };
		return MIN(next, earliest);
	}
	if (unused || repair->handover.passed || (restored && does_more_harm_than_good(repair))) {
		if (repair_yields(repair))
			repair->flap_until = now + repair->area->wait_ms;
		end(repair, restored || repair_yields(repair) ? END_RESTORED : END_CONVERGED);
		return CLOCK_NEVER;
	}
	return MIN(next, handover_check(repair, now));
}

/* Coloured packets are never repaired, so a drill must not ride out anyone's real failure. */
static int64_t review_drill(struct repair *repair, int64_t now)
{
	if (now < repair->drill_until && area_is_quiet(repair->area) &&
	    judge_trust(repair) == TRUST_ALL)
		return repair->drill_until;
	end(repair, now < repair->drill_until ? END_DRILL_INTERRUPTED : END_DRILL_OVER);
	return CLOCK_NEVER;
}

int64_t repair_review(struct repair *repair)
{
	if (repair->state == REPAIR_DRILL)
		return review_drill(repair, clock_ms());
	return state_is_on(repair->state) ? review_failure(repair, clock_ms()) : CLOCK_NEVER;
}

/* Does not wait for the kernel's report, so that the command can answer with the new state. */
static void begin_drill(struct repair *repair)
{
	struct switch_report report = { .cause = SWITCH_DRILL };
	int64_t started = clock_us();

	kernel_table_turn_on(repair->table, SWITCH_DRILL);
	report.duration_us = clock_us() - started;
	begin(repair, &report);
}

const char *repair_drill(struct repair *repair, uint32_t duration_ms)
{
	if (repair->state != REPAIR_DRILL) {
		if (!duration_ms)
			return "no drill is running";
		if (repair_is_on(repair) || repair_has_failed(repair))
			return "the adjacency is down or under repair";
		if (!area_is_quiet(repair->area) || repair->area->dissenters ||
		    !install_tables_are_written())
			return "the area has not settled";
		if (!repair->prefix_count)
			return "no protected prefix uses the adjacency";
		begin_drill(repair);
	}
	repair->drill_until = clock_ms() + duration_ms;
	area_review_soon(repair->area);
	return NULL;
}

bool repair_is_on(const struct repair *repair)
{
	return state_is_on(repair->state) ||
	       (repair->state == REPAIR_ARMED && kernel_table_is_on(repair->table));
}

bool repair_is_holding(const struct repair *repair)
{
	return repair_is_on(repair) && repair->state != REPAIR_DRAINING;
}

const char *repair_state_name(enum repair_state state)
{
	static const char *const names[] = {
		[REPAIR_ARMED] = "armed",     [REPAIR_DRILL] = "drill",
		[REPAIR_HOLDING] = "holding", [REPAIR_DRAINING] = "draining",
		[REPAIR_RETIRED] = "retired",
	};

	return names[state];
}

const char *repair_end_name(enum repair_end cause)
{
	static const char *const names[] = {
		[END_CONVERGED] = "converged",	[END_RESTORED] = "restored",
		[END_DRILL_OVER] = "drillOver", [END_DRILL_INTERRUPTED] = "drillInterrupted",
		[END_SHUTDOWN] = "shutdown",
	};

	return names[cause];
}

const char *switch_cause_name(enum switch_cause cause)
{
	static const char *const names[] = {
		[SWITCH_CARRIER_LOSS] = "carrierLoss",
		[SWITCH_ADJACENCY_LOSS] = "adjacencyLoss",
		[SWITCH_DRILL] = "drill",
	};

	return names[cause];
}
