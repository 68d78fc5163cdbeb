// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/group.h"
#include "mrtd/core/install.h"
#include "mrtd/core/onward.h"
#include "mrtd/core/probe.h"
#include "mrtd/core/route_plan.h"
#include "mrtd/core/status.h"

static struct protection_status unprotected(enum reason reason)
{
	return (struct protection_status){ PROTECTION_NONE, reason };
}

struct protection_status repair_protection(const struct planned_repair *planned, uint32_t family)
{
	static const enum reason reasons[] = {
		[VERDICT_UNKNOWN] = REASON_PROBE_PENDING,
		[VERDICT_FIREWALLED] = REASON_FIREWALL_OMITS_TUNNEL,
		[VERDICT_NO_ADDRESS] = REASON_NO_PROBE_ADDRESS,
		[VERDICT_FULL_SIZE_LOST] = REASON_PROBES_LOST,
		[VERDICT_LOST] = REASON_PROBES_LOST,
	};
	const struct repair_action *action = planned->entry.action;
	const struct area *area;
	enum verdict verdict;

	if (!action)
		return unprotected(planned->choice.reason);
	area = planned->neighbour->area;
	if (area->graph_moved || area->records_changed || area->neighbour_lost ||
	    (action->kind == ACTION_TUNNEL && !area->agreed))
		return unprotected(REASON_TREES_PENDING);
	verdict = probes_verdict(area, action, family);
	if (verdict != VERDICT_WORKS)
		return unprotected(reasons[verdict]);
	return (struct protection_status){ .protection = choice_protection(&planned->choice) };
}

/* After a flap the graph is that of the trees again, but other routers' routes may not be. */
static bool is_unsafe_for_now(const struct route_group *group, const struct planned_repair *planned)
{
	return planned->neighbour->area->recent.count > 1 &&
	       onward_path_may_return(group, &planned->entry);
}

struct protection_status group_protection(const struct core *core, const struct route_group *group)
{
	const struct route_plan *plan = group_plan(core, group);

	if (plan->protection == PROTECTION_NONE)
		return unprotected(plan->reason);
	if (group->unqueued)
		return unprotected(REASON_PLAN_PENDING);
	for (size_t i = 0; i < plan->count; i++) {
		struct protection_status status =
			repair_protection(&plan->repairs[i], group->key.family);

		if (status.protection == PROTECTION_NONE)
			return status;
		if (is_unsafe_for_now(group, &plan->repairs[i]))
			return unprotected(REASON_TREES_PENDING);
	}
	return (struct protection_status){ .protection = plan->protection };
}

struct protection_status route_protection(const struct core *core, const struct route *route)
{
	const struct protection_status status = group_protection(core, route->group);

	return status.protection && route->entries_queued ? unprotected(REASON_PLAN_PENDING)
							  : status;
}

static enum wait area_wait(const struct area *area)
{
	const struct snapshot *snapshot = area->snapshot;

	if (!area->review_at || area->records_changed)
		return WAIT_DATABASE;
	if (area->outdated_since)
		return area->awaiting_spf ? WAIT_SPF : WAIT_SWAP;
	if (area->flooded && !(snapshot && snapshot->topology->nodes[snapshot->self].advert))
		return WAIT_ADVERT;
	if (area->disagreeing)
		return WAIT_AGREEMENT;
	return area->trees && area->recent.count > 1 ? WAIT_CONVERGENCE : WAIT_NONE;
}

enum wait status_wait(const struct core *core)
{
	static const enum wait by_state[] = {
		[ROUTER_DISABLED] = WAIT_NONE,
		[ROUTER_WITHOUT_ZEBRA] = WAIT_ZEBRA,
		[ROUTER_TOO_MANY_ROUTES] = WAIT_LIMIT,
	};
	const struct area *area;

	if (core->clearing || core->configure_at == 0)
		return WAIT_CONFIGURATION;
	if (core->state != ROUTER_RUNNING)
		return by_state[core->state];
	if (!core->dataplane_ready)
		return WAIT_DATAPLANE;
	if (core->syncing)
		return WAIT_DATABASE;
	if (core->repairs_on)
		return WAIT_REPAIR;
	FOR_EACH_AREA (core, area)
		if (area_wait(area))
			return area_wait(area);
	if (!install_is_idle(core))
		return WAIT_INSTALLATION;
	return core->probes.unknown || core->probes.replan ? WAIT_PROBES : WAIT_NONE;
}
