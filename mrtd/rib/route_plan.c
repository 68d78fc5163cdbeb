// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/area/repair.h"
#include "mrtd/install/backups.h"
#include "mrtd/intern.h"
#include "mrtd/rib/hop_plan.h"

DEFINE_MTYPE_STATIC(MRTD, PLAN, "MRT route plan");

struct planner {
	struct route_group *group;
	struct route_plan *plan;
};

enum protection choice_protection(const struct choice *choice)
{
	if (choice->method == METHOD_NONE)
		return PROTECTION_NONE;
	return choice->avoids & MRT_AVOIDS_ROUTER ? PROTECTION_NODE : PROTECTION_LINK;
}

uint64_t entry_origin(const struct route_group *group, const struct repair *repair, uint32_t avoids)
{
	const struct neighbour *neighbour = repair_neighbour(repair);
	bool avoided = neighbour && (avoids & MRT_AVOIDS_ROUTER);
	uint64_t origin = origin_fingerprint(group, repair->area,
					     avoided ? &neighbour->adjacency.neighbour : NULL);

	return origin ? stable_hash_number(origin, repair->area->installed_digest) | 1 : 0;
}

/* An IS-IS neighbour can be in both levels; the route is that of the better claim, or level 1. */
static const struct neighbour *find_neighbour(const struct route_group *carrier,
					      const struct next_hop *hop, const struct area **found)
{
	const struct neighbour *best = NULL;
	struct neighbour *neighbour;
	struct area *area;

	frr_each (area_list, &areas, area) {
		if (area->key.igp != igp_of_route_type(carrier->selected->type))
			continue;
		frr_each (neighbour_list, &area->neighbours, neighbour) {
			if (!neighbour_is_next_hop(neighbour, hop) ||
			    (best && origin_best_kind(area, carrier->claims) >=
					     origin_best_kind(*found, carrier->claims)))
				continue;
			best = neighbour;
			*found = area;
		}
	}
	return best;
}

static struct planned_repair *append(struct route_plan *plan, const struct planned_repair *planned)
{
	plan->repairs = XREALLOC(MTYPE_PLAN, plan->repairs, (plan->count + 1) * sizeof(*planned));
	plan->repairs[plan->count] = *planned;
	return &plan->repairs[plan->count++];
}

static void weaken(struct route_plan *plan, const struct choice *choice)
{
	if (choice_protection(choice) >= plan->protection)
		return;
	plan->protection = choice_protection(choice);
	plan->reason = choice->reason;
}

static void plan_next_hop(struct planner *planner, const struct carrier *carrier,
			  const struct next_hop *hop)
{
	struct planned_repair base = { .primary = *hop, .gateway = carrier->gateway };
	struct planned_repair *planned;

	base.neighbour = find_neighbour(carrier->group, hop, &base.area);
	planned = append(planner->plan, &base);
	if (base.neighbour)
		hop_plan_fill(planned, planner->group, carrier->group, false);
	else
		planned->choice.reason =
			hop->gateway.family == AF_UNSPEC ? REASON_LOCAL : REASON_NOT_A_NEIGHBOUR;
	weaken(planner->plan, &planned->choice);

	if (!base.neighbour || !base.neighbour->adjacency.on_lan)
		return;
	planned = append(planner->plan, &base);
	hop_plan_fill(planned, planner->group, carrier->group, true);
	/* The router is the concern of the neighbour's own repair. */
	if (planned->choice.method == METHOD_NONE)
		weaken(planner->plan, &planned->choice);
}

static void plan_carrier(void *context, const struct carrier *carrier)
{
	const struct selected_route *selected = carrier->group->selected;

	for (size_t i = 0; selected && i < selected->hop_count; i++)
		plan_next_hop(context, carrier, &selected->hops[i]);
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

struct route_plan *route_plan_new(struct route_group *group)
{
	struct route_plan *plan = XCALLOC(MTYPE_PLAN, sizeof(*plan));
	struct planner planner = { group, plan };

	plan->protection = PROTECTION_NODE;
	origin_each_carrier(group, group, plan_carrier, &planner);
	if (!plan->count) {
		plan->protection = PROTECTION_NONE;
		plan->reason = reason_without_igp_hop(group->selected);
	} else if (igp_of_route_type(group->selected->type) >= 0) {
		plan->backup = backup_from_plan(plan, group->family);
	}
	return plan;
}

void route_plan_free(struct route_plan *plan)
{
	if (!plan)
		return;
	for (size_t i = 0; i < plan->count; i++) {
		intern_release(plan->repairs[i].entry.action);
		intern_release(plan->repairs[i].first_hops);
	}
	intern_release(plan->backup);
	XFREE(MTYPE_PLAN, plan->repairs);
	XFREE(MTYPE_PLAN, plan);
}

bool route_plan_equal(const struct route_plan *a, const struct route_plan *b)
{
	if (a->count != b->count || a->backup != b->backup)
		return false;
	for (size_t i = 0; i < a->count; i++)
		if (memcmp(&a->repairs[i].entry, &b->repairs[i].entry, sizeof(struct table_entry)))
			return false;
	return true;
}
