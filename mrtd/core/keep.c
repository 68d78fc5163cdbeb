// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/keep.h"
#include "mrtd/core/neighbour.h"
#include "mrtd/core/onward.h"
#include "mrtd/core/origin.h"
#include "mrtd/core/probe.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/rib.h"
#include "mrtd/core/word.h"

static bool is_unrouted(struct core *core, const struct route *route)
{
	return !route_is_selected(route) || origin_is_cut_off(core, route->group);
}

static bool takes_hop_of(const struct route *route, const struct repair *repair)
{
	const struct route_plan *plan = &route->group->plan;

	for (size_t i = 0; i < plan->count; i++)
		if (plan->repairs[i].entry.repair == repair)
			return true;
	return false;
}

static bool is_dead(const struct neighbour *neighbour)
{
	return neighbour &&
	       ((neighbour->repair && repair_hop_is_dead(neighbour->repair)) ||
		(neighbour->segment_repair && repair_hop_is_dead(neighbour->segment_repair)));
}

/* Unlike a blackhole, such as that of an ABR's range. */
static bool leads_somewhere(const struct next_hop *hop)
{
	return hop->ifindex || hop->gateway.family;
}

/* Without mrtd, its packets would take the longest match that has a route, and any of its hops. */
static bool has_live_hop(struct core *core, const struct route *route)
{
	const struct selected_route *selected;
	const struct route_plan *plan;

	while (route && is_unrouted(core, route))
		route = route_parent(route);
	if (!route)
		return false;
	plan = &route->group->plan;
	selected = route->group->key.selected;
	for (size_t i = 0; i < plan->count; i++)
		if (leads_somewhere(&plan->repairs[i].primary) &&
		    !is_dead(plan->repairs[i].neighbour))
			return true;
	return !plan->count && selected->hop_count && leads_somewhere(selected->hops);
}

/* Whether the entry only forwards by hops that zebra's route has too. */
static bool follows_route(const struct route *route, const struct repair_action *action)
{
	const struct route_plan *plan = &route->group->plan;

	for (uint32_t i = 0; i < action->hop_count; i++) {
		size_t j = 0;

		while (j < plan->count &&
		       memcmp(&plan->repairs[j].primary, &action->hops[i], sizeof(struct next_hop)))
			j++;
		if (j == plan->count)
			return false;
	}
	return action->kind == ACTION_FORWARD;
}

/* Whether zebra's route has a hop that the entry lacks. */
static bool narrows_route(const struct route *route, const struct repair_action *action)
{
	const struct route_plan *plan = &route->group->plan;
	size_t count = 0;

	for (size_t i = 0; i < plan->count; i++)
		count += !plan->repairs[i].whole_segment;
	return count > action->hop_count;
}

static bool takes_dead_hop(const struct repair_entry *entry)
{
	const struct neighbour *neighbour;

	for (uint32_t i = 0; i < entry->action->hop_count; i++)
		FOR_EACH_NEIGHBOUR (entry->repair->area, neighbour)
			if (!neighbour->working &&
			    neighbour_is_next_hop(neighbour, &entry->action->hops[i]))
				return true;
	return false;
}

bool entry_is_harmless(const struct route *route, const struct repair_entry *entry)
{
	const struct repair *repair = entry->repair;
	bool differs, contested, doubtful;
	enum verdict verdict;

	if (!repair_is_on(repair))
		return true;
	differs = !follows_route(route, entry->action);
	contested = differs && has_live_hop(repair->core, route);
	/* Distances are unsound during an election, and without a route little is at stake. */
	if (takes_dead_hop(entry) ||
	    (differs && (contested || !trust_covers(repair->election_trust, entry->avoids)) &&
	     onward_path_may_return(route->group, entry)))
		return false;
	doubtful = differs && !trust_covers(repair->trust, entry->avoids);
	verdict = probes_rely_on(repair->area, entry->action, route->group->key.family,
				 contested || doubtful ? RELIANCE_CONTESTED : RELIANCE_IN_USE);
	/* Lost probes alone may be wrong. After a second change, the tunnel may even loop. */
	return contested ? verdict == VERDICT_WORKS : !doubtful || verdict != VERDICT_LOST;
}

static bool is_recursive(const struct route *route)
{
	return route->group->key.selected && route->group->key.selected->source >= IGP_COUNT;
}

/*
 * Word is sought before the route has moved, or the repair could end between the kernel's having
 * the new one and zebra's telling us. zebra says nothing when a recursive route moves, so its entry
 * waits for the handover.
 */
static bool is_needed(const struct route *route, const struct repair_entry *entry)
{
	const struct repair *repair = entry->repair;
	const bool differs =
		!follows_route(route, entry->action) || narrows_route(route, entry->action);

	return (differs && word_is_awaited(repair->area, route->group)) ||
	       is_unrouted(repair->core, route) || takes_hop_of(route, repair) ||
	       is_recursive(route);
}

/* After more changes than it was planned for, only its probes can speak for it. */
static bool is_sound(const struct route *route, const struct repair_entry *entry)
{
	const struct repair *repair = entry->repair;
	const uint64_t origin = entry_origin(route->group, repair, entry->avoids);

	if (origin == entry->origin && trust_covers(repair->trust, entry->avoids))
		return true;
	return origin && (origin == entry->origin || !is_recursive(route)) &&
	       probes_rely_on(repair->area, entry->action, route->group->key.family,
			      RELIANCE_IN_USE) == VERDICT_WORKS;
}

bool entry_is_held(const struct route *route, const struct repair_entry *entry)
{
	const struct repair *repair = entry->repair;

	return repair_is_on(repair) && repair->state != REPAIR_DRAINING && repair->area->trees &&
	       is_sound(route, entry) && is_needed(route, entry) && entry_is_harmless(route, entry);
}

/* An IGP with many routes is still moving them when the new trees no longer know the failed link.
 */
bool entry_is_last_resort(const struct route *route, const struct repair_entry *entry)
{
	const struct repair *repair = entry->repair;

	return repair_is_on(repair) && !repair->overdue &&
	       (is_unrouted(repair->core, route) ||
		(takes_hop_of(route, repair) && repair_has_failed(repair))) &&
	       entry_origin(route->group, repair, entry->avoids) && entry_is_harmless(route, entry);
}
