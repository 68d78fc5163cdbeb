// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/backups.h"
#include "mrtd/core/group.h"
#include "mrtd/core/hop_plan.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/origin.h"
#include "mrtd/core/route_plan.h"

struct planner {
	struct core *core;
	struct route_group *group;
};

enum protection choice_protection(const struct choice *choice)
{
	if (choice->method == METHOD_NONE)
		return PROTECTION_NONE;
	return choice->avoids & MRT_AVOIDS_ROUTER ? PROTECTION_NODE : PROTECTION_LINK;
}

/* An IS-IS neighbour can be in both levels; the route is that of the better claim, or level 1. */
static const struct neighbour *
find_neighbour(const struct core *core, const struct group_key *route, const struct next_hop *hop)
{
	const struct neighbour *best = NULL, *neighbour;
	const struct area *area;

	FOR_EACH_AREA (core, area) {
		if (area->key.igp != route->selected->source)
			continue;
		FOR_EACH_NEIGHBOUR (area, neighbour)
			if (neighbour_is_next_hop(neighbour, hop) &&
			    (!best || origin_best_kind(area, route->claims) <
					      origin_best_kind(best->area, route->claims)))
				best = neighbour;
	}
	return best;
}

static void plan_failure(struct route_group *group, const struct resolver *resolver,
			 struct planned_repair planned)
{
	struct route_plan *plan = &group->plan;
	enum protection protection;

	if (planned.neighbour) {
		planned.area = planned.neighbour->area->key;
		hop_plan_fill(&planned, group, resolver->group);
	} else {
		planned.choice.reason = planned.primary.gateway.family == AF_UNSPEC
						? REASON_LOCAL
						: REASON_NOT_A_NEIGHBOUR;
	}
	plan->repairs = array_extend(MEMORY_PLAN, plan->repairs, plan->count, sizeof(planned));
	plan->repairs[plan->count++] = planned;

	/* The router is the concern of the neighbour's own repair, not of the segment's. */
	protection = choice_protection(&planned.choice);
	if (protection < plan->protection && !(planned.whole_segment && protection)) {
		plan->protection = protection;
		plan->reason = planned.choice.reason;
	}
}

static void plan_resolver(void *context, const struct resolver *resolver)
{
	const struct group_key *route = &resolver->group->key;
	const struct planner *planner = context;

	for (size_t i = 0; route->selected && i < route->selected->hop_count; i++) {
		struct planned_repair planned = {
			.primary = route->selected->hops[i],
			.gateway = resolver->gateway,
			.neighbour =
				find_neighbour(planner->core, route, &route->selected->hops[i]),
		};

		plan_failure(planner->group, resolver, planned);
		planned.whole_segment = planned.neighbour && planned.neighbour->adjacency.on_lan;
		if (planned.whole_segment)
			plan_failure(planner->group, resolver, planned);
	}
}

static enum reason reason_without_igp_hop(const struct selected_route *selected)
{
	if (!selected || selected->orphaned)
		return REASON_NO_ROUTE;
	for (size_t i = 0; i < selected->hop_count; i++)
		if (selected->hops[i].gateway.family != AF_UNSPEC)
			return REASON_NOT_OVER_IGP;
	return REASON_LOCAL;
}

/* Whether both lead to the same entries and backups. */
static bool plans_are_equal(const struct route_plan *a, const struct route_plan *b)
{
	if (a->count != b->count || a->backup != b->backup)
		return false;
	for (size_t i = 0; i < a->count; i++)
		if (memcmp(&a->repairs[i].entry, &b->repairs[i].entry, sizeof(struct repair_entry)))
			return false;
	return true;
}

const struct route_plan *route_plan_update(struct core *core, struct route_group *group)
{
	struct route_plan old, *plan = &group->plan;

	if (!group_is_stale(core, group))
		return plan;
	old = group_begin_plan(core, group);
	plan->protection = PROTECTION_NODE;
	origin_each_resolver(core, group, group, plan_resolver, &(struct planner){ core, group });
	for (size_t i = 0; i < plan->count; i++)
		plan->repairs[i].survivors = hop_plan_survivors(plan, &plan->repairs[i]);
	if (!plan->count) {
		plan->protection = PROTECTION_NONE;
		plan->reason = reason_without_igp_hop(group->key.selected);
	} else if (group->key.selected->source < IGP_COUNT && core->settings.zebra_backups) {
		plan->backup = backups_from_plan(core, plan, group->key.family);
	}
	core->counters.plans++;

	/* A held entry is no part of any plan, but depends on the same things. */
	if (!plans_are_equal(&old, plan) || core->repairs_on)
		group_queue_routes(core, group);
	route_plan_clear(&old);
	return plan;
}
