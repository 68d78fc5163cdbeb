// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt route: why not this prefix? A listing takes a slice of routes in each event. */
#include "mrtd/compat.h"

#include "mrtd/show/coverage.h"
#include "mrtd/show/job.h"
#include "mrtd/show/route.h"
#include "mrtd/show/show.h"

#define VISITS_PER_SLICE 8192
#define ROUTES_PER_SLICE 128
/* The most that a session which cannot wait for slices may list at once. */
#define MAX_ROUTES_AT_ONCE 10000

struct listing {
	const struct request *request;
	bool only_unprotected;
	/* A prefix, because routes come and go between slices. Its family is 0 at the start. */
	struct net_prefix last_visited;
	uint32_t heading_family;
	size_t listed;
	bool ended;
};

/* The RIB also holds prefixes that only a database names, and ranges that are never routed. */
static bool is_routed(const struct route *route)
{
	const struct selected_route *selected = route->group->key.selected;

	return selected ? selected->source != SOURCE_RESERVED : route_has_repair_entry(route);
}

static bool is_wanted(const struct listing *listing, const struct route *route)
{
	const struct route_plan *plan = &route->group->plan;

	if (!is_routed(route))
		return false;
	if (listing->only_unprotected &&
	    (route_protection(router_core(), route).protection != PROTECTION_NONE ||
	     !coverage_counts(route->group, NULL)))
		return false;
	for (size_t i = 0; i < plan->count; i++)
		if (plan->repairs[i].neighbour &&
		    scope_holds(&listing->request->scope, &plan->repairs[i].area))
			return true;
	return scope_is_everything(&listing->request->scope);
}

static void list_route(struct listing *listing, const struct route *route)
{
	struct vty *vty = listing->request->vty;
	struct json_object *json = route_describe(route);
	uint32_t family = route->group->key.family;

	if (listing->request->json) {
		vty_out(vty, "%s\n%s", listing->listed ? "," : "{\"routes\":[",
			json_object_to_json_string_ext(json, JSON_C_TO_STRING_NOSLASHESCAPE));
	} else {
		if (listing->heading_family != family) {
			vty_out(vty, "%s", listing->listed ? "\n" : "");
			route_print_heading(vty, family);
			listing->heading_family = family;
		}
		route_print_rows(vty, json, family);
	}
	listing->listed++;
	json_object_put(json);
}

static void list_slice(void *context)
{
	struct listing *listing = context;
	struct vty *vty = listing->request->vty;
	const struct trie *routes = &router_core()->rib.routes;
	const struct route *route = listing->last_visited.address.family
					    ? trie_after(routes, &listing->last_visited)
					    : trie_first(&routes->top);
	size_t enough = listing->listed + ROUTES_PER_SLICE;

	for (size_t visits = 1; route; route = trie_next(route->node, &routes->top), visits++) {
		if (is_wanted(listing, route))
			list_route(listing, route);
		if (listing->listed == enough || visits == VISITS_PER_SLICE) {
			listing->last_visited = route->node->prefix;
			return;
		}
	}

	if (listing->request->json)
		vty_out(vty, "%s]}\n", listing->listed ? "\n" : "{\"routes\":[");
	else if (!listing->listed)
		vty_out(vty, "No %sroutes%s.\n", listing->only_unprotected ? "unprotected " : "",
			disabled_hint());
	listing->ended = true;
}

static int list_routes(struct job *job, const struct request *request, void *only_unprotected)
{
	struct listing listing = { request, *(bool *)only_unprotected };

	while (!listing.ended && job_flush(job))
		job_call(job, list_slice, &listing);
	return CMD_SUCCESS;
}

DEFUN(show_mrt_routes, show_mrt_routes_cmd,
      "show mrt route [unprotected] " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      "Each route's repair, or why it has none\n"
      "Only routes over an IGP that lack a repair\n"
      SCOPE_HELP
      JSON_STR)
{
	const bool only_unprotected = has_keyword(argc, argv, "unprotected");
	struct request request;

	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	return job_start(&request, router_core()->rib.route_count <= MAX_ROUTES_AT_ONCE,
			 list_routes, &only_unprotected, sizeof(only_unprotected));
}

/* A prefix means itself; an address means the route that a packet for it would take. */
static const struct route *find_route(const char *text)
{
	const struct route *route;
	struct net_address address;
	struct net_prefix wanted;

	if (net_prefix_parse(text, &wanted))
		return rib_find(router_core(), &wanted);
	if (!net_address_parse(text, &address))
		return NULL;
	route = rib_match(router_core(), &address);
	while (route && !route->group->key.selected && !route_has_repair_entry(route))
		route = route_parent(route);
	return route;
}

static void print_only_route(struct vty *vty, struct json_object *json)
{
	route_print_detail(vty, item_of(member_of(json, "routes"), 0));
}

DEFUN(show_mrt_route, show_mrt_route_cmd,
      "show mrt route <A.B.C.D/M|A.B.C.D|X:X::X:X/M|X:X::X:X>$prefix [json]",
      SHOW_STR
      MRT_STR
      "Each route's repair, or why it has none\n"
      "IPv4 prefix\n"
      "IPv4 address, for its longest match\n"
      "IPv6 prefix\n"
      "IPv6 address, for its longest match\n"
      JSON_STR)
{
	const char *text = argument(argc, argv, "prefix");
	const struct route *route = find_route(text);
	struct request request;
	struct json_object *json;

	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	if (!route)
		return request_refuse(&request, "unknownPrefix", "mrtd has no route for %s%s", text,
				      disabled_hint());
	json = json_object_new_object();
	json_object_array_add(put_array(json, "routes"), route_describe(route));
	return request_reply(&request, json, print_only_route);
}

void route_commands_init(void)
{
	install_element(VIEW_NODE, &show_mrt_routes_cmd);
	install_element(VIEW_NODE, &show_mrt_route_cmd);
}
