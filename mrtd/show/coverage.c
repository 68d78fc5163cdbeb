// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/show/coverage.h"

/* A stale plan still tells where the routes ran, though not whether they are protected. */
bool coverage_counts(const struct route_group *group, const struct area *area)
{
	const struct route_plan *plan = &group->plan;

	for (size_t i = 0; i < plan->count; i++)
		if (plan->repairs[i].neighbour &&
		    (!area || !area_key_compare(&plan->repairs[i].area, &area->key)))
			return true;
	return !area && group->key.selected && plan->reason != REASON_NO_ROUTE &&
	       plan->reason != REASON_LOCAL && plan->reason != REASON_NOT_OVER_IGP;
}

void coverage_describe(struct json_object *json, const struct area *area, uint32_t family)
{
	const struct core *core = router_core();
	size_t routes[PROTECTION_NODE + 1] = { 0 };
	size_t protected, installed = 0;

	for (const struct route_group *group = core->rib.groups; group; group = group->hh.next) {
		const size_t written =
			group->unqueued ? 0 : group->route_count - group->queued_count;

		if ((family != AF_UNSPEC && family != group->key.family) ||
		    !coverage_counts(group, area))
			continue;
		routes[group_protection(core, group).protection] += written;
		routes[PROTECTION_NONE] += group->route_count - written;
		installed += group_plan(core, group)->protection ? written : 0;
	}

	protected = routes[PROTECTION_NODE] + routes[PROTECTION_LINK];
	put_number(json, "totalRoutes", protected + routes[PROTECTION_NONE]);
	put_number(json, "protectedRoutes", protected);
	put_number(json, "nodeProtectedRoutes", routes[PROTECTION_NODE]);
	put_number(json, "linkProtectedRoutes", routes[PROTECTION_LINK]);
	put_number(json, "unprotectedRoutes", routes[PROTECTION_NONE]);
	put_number(json, "installedRoutes", installed);
}

const char *protection_name(enum protection protection)
{
	static const char *const names[] = {
		[PROTECTION_NONE] = "none",
		[PROTECTION_LINK] = "link",
		[PROTECTION_NODE] = "node",
	};

	return names[protection];
}
