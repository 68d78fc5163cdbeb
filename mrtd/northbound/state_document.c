// SPDX-License-Identifier: GPL-2.0-or-later
/* Describes the daemon in the shape of the model's `state` container. */
#include "mrtd/compat.h"

#include "mrtd/northbound/state.h"
#include "mrtd/show/counters.h"
#include "mrtd/show/coverage.h"
#include "mrtd/show/repairs.h"
#include "mrtd/show/summary.h"

/* libfrr builds the whole reply in memory, and in one event. */
#define MAX_LISTED_ROUTES 1000

struct route_list {
	struct json_object *entries;
	size_t routes;
	bool truncated;
};

static const char *family_name(uint32_t family)
{
	return family == AF_INET ? "ipv4" : "ipv6";
}

static void put_statistics(struct json_object *json, const struct area *area)
{
	static const uint32_t families[] = { AF_INET, AF_INET6 };
	struct json_object *method = append_object(put_array(json, "protectionStatistics"));
	struct json_object *list = put_array(method, "addressFamilyStats");

	put_text(method, "frrProtectionMethod", "mrt");
	for (size_t i = 0; i < array_size(families); i++) {
		struct json_object *entry;

		if (!(families[i] == AF_INET ? area->igp.has_ipv4 : area->igp.has_ipv6))
			continue;
		entry = append_object(list);
		put_text(entry, "addressFamily", family_name(families[i]));
		coverage_describe(entry, area, families[i]);
	}
}

static struct json_object *append_route(struct route_list *list, const struct route *route)
{
	struct json_object *entry = append_object(list->entries);

	put_text(entry, "addressFamily", family_name(route->group->key.family));
	put_prefix(entry, route);
	return entry;
}

static const char *alternate_type(enum repair_method method)
{
	if (method == METHOD_ECMP)
		return "equal-cost";
	return method == METHOD_LFA || method == METHOD_MRT ? repair_method_name(method) : "other";
}

static const char *protection_bits(const struct choice *choice)
{
	if (!(choice->avoids & MRT_AVOIDS_ROUTER))
		return "link-protect";
	return choice->avoids & MRT_AVOIDS_LINK ? "node-protect link-protect" : "node-protect";
}

static const struct net_address *alternate_of(const struct planned_repair *repair)
{
	const struct repair_action *action = repair->entry.action;

	return action->kind == ACTION_TUNNEL ? &action->endpoint : &action->hops[0].gateway;
}

/* The alternate is a key of the list, and two failures may have the same. */
static bool repeats_alternate(const struct route_plan *plan, size_t index)
{
	const struct planned_repair *repair = &plan->repairs[index];

	for (const struct planned_repair *other = plan->repairs; other < repair; other++)
		if (other->entry.action && !area_key_compare(&other->area, &repair->area) &&
		    net_address_compare(alternate_of(other), alternate_of(repair)) == 0)
			return true;
	return false;
}

static void append_alternates(struct route_list *list, const struct route *route,
			      const struct route_plan *plan, const struct area *area)
{
	for (size_t i = 0; i < plan->count; i++) {
		const struct planned_repair *repair = &plan->repairs[i];
		struct json_object *entry;

		if (!repair->entry.action || repair->neighbour->area != area ||
		    repeats_alternate(plan, i))
			continue;
		entry = append_route(list, route);
		put_address(entry, "alternate", alternate_of(repair));
		put_text(entry, "alternateType", alternate_type(repair->choice.method));
		put_text(entry, "protectionAvailable", protection_bits(&repair->choice));
	}
}

static void append_group(struct route_list *list, struct route_group *group,
			 const struct area *area)
{
	const struct route_plan *plan = group_plan(router_core(), group);
	const struct protection_status status = group_protection(router_core(), group);
	struct route *route;

	TAILQ_FOREACH (route, &group->routes, group_link) {
		if (list->routes == MAX_LISTED_ROUTES) {
			list->truncated = true;
			return;
		}
		list->routes++;
		if (status.protection == PROTECTION_NONE)
			put_text(append_route(list, route), "reason", reason_code(status.reason));
		else
			append_alternates(list, route, plan, area);
	}
}

static void put_routes(struct json_object *json, const struct area *area, bool protected)
{
	struct route_list list = { .entries = put_array(json, "addressFamilyStats") };

	for (struct route_group *group = router_core()->rib.groups; group && !list.truncated;
	     group = group->hh.next) {
		if (coverage_counts(group, area) &&
		    (group_protection(router_core(), group).protection != PROTECTION_NONE) ==
			    protected)
			append_group(&list, group, area);
	}
	put_flag(json, "truncated", list.truncated);
}

struct json_object *state_describe(void)
{
	struct json_object *json = json_object_new_object();
	struct json_object *warnings = put_array(json, "warning");
	struct json_object *list = put_array(json, "area");
	struct json_object *entry;
	struct area *area;

	summary_describe_router(json);
	summary_describe_warnings(warnings);
	for (size_t i = 0; (entry = item_of(warnings, i)); i++)
		put_number(entry, "index", i + 1);
	counters_describe(put_object(json, "counters"));

	FOR_EACH_AREA (router_core(), area) {
		entry = append_object(list);
		put_area(entry, &area->key);
		summary_describe_area(entry, area);
		repairs_describe(put_array(entry, "repair"), area);
		put_statistics(entry, area);
		put_routes(put_object(entry, "protectedRoutes"), area, true);
		put_routes(put_object(entry, "unprotectedRoutes"), area, false);
	}
	return json;
}
