// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/show/coverage.h"

bool coverage_counts(const struct route_plan *plan, const struct area *area)
{
	for (size_t i = 0; i < plan->count; i++)
		if (plan->repairs[i].area && (!area || plan->repairs[i].area == area))
			return true;
	return !area && plan->reason != REASON_NO_ROUTE && plan->reason != REASON_LOCAL &&
	       plan->reason != REASON_NOT_OVER_IGP;
}

void coverage_describe(struct json_object *json, const struct area *area, uint32_t family)
{
	size_t routes[PROTECTION_NODE + 1] = { 0 };
	size_t protected;

	for (struct route_group *group = groups_first(); group; group = groups_next(group)) {
		const struct route_plan *plan = group_plan(group);

		if ((family == AF_UNSPEC || family == group->family) && coverage_counts(plan, area))
			routes[plan->protection] += group_routes_count(&group->routes);
	}

	protected = routes[PROTECTION_NODE] + routes[PROTECTION_LINK];
	put_number(json, "totalRoutes", protected + routes[PROTECTION_NONE]);
	put_number(json, "protectedRoutes", protected);
	put_number(json, "nodeProtectedRoutes", routes[PROTECTION_NODE]);
	put_number(json, "linkProtectedRoutes", routes[PROTECTION_LINK]);
	put_number(json, "unprotectedRoutes", routes[PROTECTION_NONE]);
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
