// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/survey.h"

/* Under BGP's churn, surveys take at most a twentieth of the time. */
#define SHORTEST_REST_MS 250
#define REST_FACTOR 19

/* A repair's handover needs the dumps more. */
int64_t survey_deadline(const struct core *core)
{
	return core->survey.wanted && core->dataplane_ready && !core->dump && !core->repairs_on
		       ? core->survey.next_at
		       : TIME_NEVER;
}

void survey_start(struct core *core)
{
	core->dump = DUMP_FOR_SURVEY;
	core->survey = (struct survey){ .started_at = core->now };
	emit(core, (struct core_effect){ EFFECT_DUMP, .dump = DUMP_MAIN_TABLE }, NULL);
}

void survey_route_seen(struct core *core, const struct fib_route *seen)
{
	const struct route_details details = { seen->action->source,
					       seen->action->kind == ACTION_TUNNEL };
	const struct route *route;
	struct selected_route *selected;
	size_t size;

	/* Of several routes to one prefix, the kernel lists first the one that it uses. */
	if (!memcmp(&seen->prefix, &core->survey.last_prefix, sizeof(seen->prefix)))
		return;
	core->survey.last_prefix = seen->prefix;
	route = rib_find(core, &seen->prefix);
	if (!route || !route_is_selected(route) || !seen->action->hop_count ||
	    !seen->action->hops->gateway.family ||
	    !memcmp(&route->group->key.selected->details, &details, sizeof(details)))
		return;
	size = selected_route_size(route->group->key.selected->hop_count);
	selected = memcpy(scratch_new(size), route->group->key.selected, size);
	selected->details = details;
	rib_set(core, route->node, intern_scratch(&core->values, selected, size),
		intern_retain(route->group->key.claims));
}

void survey_dump_ended(struct core *core, bool complete)
{
	struct survey *survey = &core->survey;

	survey->wanted |= !complete;
	survey->next_at =
		core->now + MAX(SHORTEST_REST_MS, REST_FACTOR * (core->now - survey->started_at));
}
