// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/work.h"

static void tell_dataplane(const struct repair *repair, enum core_effect_type type)
{
	emit(repair->core,
	     (struct core_effect){
		     type, .repair = { repair->number, repair->key, repair->switched.cause } },
	     NULL);
}

struct repair *repair_new(struct area *area, const struct repair_key *key)
{
	struct core *core = area->core;
	struct repair *repair;
	uint32_t number = 0;

	while (number < MAX_REPAIRS && core->repairs[number])
		number++;
	if (number == MAX_REPAIRS)
		return NULL;
	if (number == core->numbers_used) {
		core_deallocate(MEMORY_ROUTER, core->draft);
		core->draft = core_allocate(MEMORY_ROUTER, entry_set_size(++core->numbers_used));
	}
	repair = core->repairs[number] = core_allocate(MEMORY_REPAIR, sizeof(*repair));
	repair->core = core;
	repair->area = area;
	repair->key = *key;
	repair->number = repair->switched.repair = number;
	repair->trust = TRUST_ALL;
	TAILQ_INSERT_TAIL(&area->repairs, repair, link);
	tell_dataplane(repair, EFFECT_ARM);
	return repair;
}

void repairs_collect(struct core *core)
{
	for (struct repair *repair = TAILQ_FIRST(&core->retired), *next; repair; repair = next) {
		next = TAILQ_NEXT(repair, link);
		if (repair->entry_count)
			continue;
		tell_dataplane(repair, EFFECT_DISARM);
		TAILQ_REMOVE(&core->retired, repair, link);
		core->repairs[repair->number] = NULL;
		core_deallocate(MEMORY_REPAIR, repair);
	}
}

static void find_cause(struct repair *repair)
{
	repair->switched = (struct switch_report){
		.repair = repair->number,
		.cause = has_carrier(repair->core, repair->key.ifindex) ? SWITCH_ADJACENCY_LOSS
									: SWITCH_CARRIER_LOSS,
	};
}

/* The data plane has nearly always been first, but the IGP's word to it can be lost. */
static void turn_on(struct repair *repair)
{
	find_cause(repair);
	tell_dataplane(repair, EFFECT_TURN_ON);
}

static void order_drill(struct repair *repair)
{
	repair->switched.cause = SWITCH_DRILL;
	tell_dataplane(repair, EFFECT_TURN_ON);
}

static void begin(struct repair *repair)
{
	repair->switched_at = repair->failed_at = repair->core->now;
	repair->area->review_at = 0;
	repair->lost_carrier = !has_carrier(repair->core, repair->key.ifindex);
	work_queue_repair(repair->core, repair);
	if (repair->switched.cause == SWITCH_DRILL)
		repair->core->counters.drills++;
	else
		repair->core->counters.repairs++;
}

static void begin_in_earnest(struct repair *repair)
{
	find_cause(repair);
	begin(repair);
}

static void fail_again(struct repair *repair)
{
	repair->failed_at = repair->core->now;
}

static void turn_off(struct repair *repair)
{
	tell_dataplane(repair, EFFECT_TURN_OFF);
	repair->trust = TRUST_ALL;
	repair->overdue = false;
	work_queue_repair(repair->core, repair);
	repair->withholds = false;
}

static void retire(struct repair *repair)
{
	turn_off(repair);
	TAILQ_REMOVE(&repair->area->repairs, repair, link);
	TAILQ_INSERT_TAIL(&repair->core->retired, repair, link);
	repair->area = NULL;
}

#define IN(state) (1U << REPAIR_##state)
#define FAILING (IN(HOLDING) | IN(DRAINING))
#define STARTED (FAILING | IN(DRILL))

static const struct transition {
	unsigned int states;
	enum repair_event event;
	void (*action)(struct repair *repair);
	enum repair_state next;
} transitions[] = {
	/* clang-format off */
	{ IN(ARMED),			REPAIR_FAILED,		  turn_on,	    REPAIR_SWITCHING },
	{ IN(ARMED) | IN(SWITCHING),	REPAIR_SWITCHED,	  begin,	    REPAIR_HOLDING },
	{ IN(HOLDING),			REPAIR_HOLD_OVER,	  NULL,		    REPAIR_DRAINING },
	{ FAILING,			REPAIR_FAILED,		  fail_again,	    REPAIR_HOLDING },
	{ FAILING,			REPAIR_CONVERGED,	  turn_off,	    REPAIR_ARMED },
	{ FAILING,			REPAIR_RESTORED,	  turn_off,	    REPAIR_ARMED },

	{ IN(ARMED),			REPAIR_DRILL_ORDERED,	  order_drill,	    REPAIR_SWITCHING },
	{ IN(SWITCHING),		REPAIR_DRILL_SWITCHED,	  begin,	    REPAIR_DRILL },
	{ IN(DRILL),			REPAIR_FAILED,		  begin_in_earnest, REPAIR_HOLDING },
	{ IN(DRILL),			REPAIR_DRILL_OVER,	  turn_off,	    REPAIR_ARMED },
	{ IN(DRILL),			REPAIR_DRILL_INTERRUPTED, turn_off,	    REPAIR_ARMED },

	{ ~IN(RETIRED),			REPAIR_SHUTDOWN,	  retire,	    REPAIR_RETIRED },
	{ IN(RETIRED),			REPAIR_SWITCHED,	  turn_off,	    REPAIR_RETIRED },
	/* clang-format on */
};

static const struct transition *find_transition(const struct repair *repair,
						enum repair_event event)
{
	for (size_t i = 0; i < sizeof(transitions) / sizeof(*transitions); i++)
		if (transitions[i].event == event && transitions[i].states >> repair->state & 1)
			return &transitions[i];
	return NULL;
}

void repair_handle(struct repair *repair, enum repair_event event)
{
	const struct transition *transition = find_transition(repair, event);
	struct core *core = repair->core;
	struct repair_change change = {
		.key = repair->key,
		.from = repair->state,
		.event = event,
		.on_for_ms = core->now - repair->switched_at,
		.prefixes = repair->prefix_count,
	};
	bool was_failing = FAILING >> repair->state & 1;

	if (!transition)
		return;
	core->repairs_on -= repair_is_on(repair);
	repair->state = change.to = transition->next;
	core->repairs_on += repair_is_on(repair);
	repair->handover = (struct handover){ 0 };
	if (transition->action)
		transition->action(repair);

	if (!was_failing || !(FAILING >> change.to & 1)) {
		change.ended = STARTED >> change.from & 1;
		change.started = STARTED >> change.to & 1;
	}
	change.switched = repair->switched;
	emit(core, (struct core_effect){ EFFECT_REPAIR_CHANGED, .change = change }, NULL);
}

void repair_switched(struct core *core, const struct switch_report *report)
{
	struct repair *repair = report->repair < MAX_REPAIRS ? core->repairs[report->repair] : NULL;
	enum repair_event event =
		report->cause == SWITCH_DRILL ? REPAIR_DRILL_SWITCHED : REPAIR_SWITCHED;

	if (!repair || !find_transition(repair, event))
		return;
	repair->switched = *report;
	repair_handle(repair, event);
}

bool repair_is_on(const struct repair *repair)
{
	return repair->state != REPAIR_ARMED && repair->state != REPAIR_RETIRED;
}

bool repair_serves(const struct repair *repair, const struct neighbour *neighbour)
{
	return neighbour->repair == repair || neighbour->segment_repair == repair;
}

const struct neighbour *repair_neighbour(const struct repair *repair)
{
	const struct neighbour *neighbour, *found = NULL;

	FOR_EACH_NEIGHBOUR (repair->area, neighbour) {
		if (!repair_serves(repair, neighbour))
			continue;
		if (found)
			return NULL;
		found = neighbour;
	}
	return found;
}

int64_t repair_restored_time(const struct repair *repair)
{
	const struct neighbour *neighbour;
	int64_t since = TIME_NEVER;

	FOR_EACH_NEIGHBOUR (repair->area, neighbour)
		if (repair_serves(repair, neighbour) && neighbour->working)
			since = MIN(since, neighbour->changed_at);
	return since;
}

bool repair_has_failed(const struct repair *repair)
{
	return repair_restored_time(repair) == TIME_NEVER;
}

bool repair_is_in_doubt(const struct repair *repair)
{
	return !trust_covers(repair->trust, MRT_AVOIDS_LINK);
}

static bool carrier_is_back(const struct repair *repair)
{
	bool flapped = repair->switched.cause == SWITCH_CARRIER_LOSS || repair->lost_carrier ||
		       repair->switched_at < repair->flap_until;

	return flapped && has_carrier(repair->core, repair->key.ifindex);
}

bool repair_hop_is_dead(const struct repair *repair)
{
	return repair_is_on(repair) && !carrier_is_back(repair) &&
	       (repair_has_failed(repair) ||
		repair->area->loss_serial < repair->switched.loss_serial);
}

bool repair_yields(const struct repair *repair)
{
	return repair_is_in_doubt(repair) && carrier_is_back(repair);
}

bool area_is_quiet(const struct area *area)
{
	const struct repair *repair;

	FOR_EACH_REPAIR (area, repair)
		if (repair->state == REPAIR_HOLDING)
			return false;
	return !area->outdated_since;
}
