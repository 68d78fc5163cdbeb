// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/log.h"

#include "mrtd/show/coverage.h"
#include "mrtd/show/repairs.h"
#include "mrtd/show/route.h"

/* A route's state is the last, in this order, that any of its repairs has. */
enum state {
	STATE_NONE,
	STATE_INSTALLED,
	STATE_COMPUTED,
	STATE_IN_USE,
};

static const char *const state_names[] = { NULL, "installed", "computed", "inUse" };

static bool is_in_use(const struct repair_entry *written)
{
	return written && written->action && written->action->kind != ACTION_THROW &&
	       repair_is_on(written->repair);
}

static enum state state_of(const struct route *route, const struct planned_repair *planned)
{
	const struct repair_entry *written;

	if (!planned->entry.action)
		return STATE_NONE;
	written = entry_set_find(route->written, planned->entry.repair);
	if (!written || written->action != planned->entry.action || route->rewrite)
		return STATE_COMPUTED;
	return is_in_use(written) ? STATE_IN_USE : STATE_INSTALLED;
}

static void put_protection(struct json_object *json, struct protection_status status)
{
	put_text(json, "protection", protection_name(status.protection));
	if (status.protection != PROTECTION_NONE)
		return;
	put_text(json, "reason", reason_code(status.reason));
	put_text(json, "reasonText", reason_text(status.reason));
}

static void put_alternates(struct json_object *json, const struct repair_action *action)
{
	struct json_object *list = put_array(json, "alternates");

	for (uint32_t i = 0; action && i < action->hop_count; i++)
		put_next_hop(append_object(list), &action->hops[i]);
}

static void describe_choice(struct json_object *json, const struct planned_repair *planned)
{
	const struct choice *choice = &planned->choice;

	put_text(json, "method", repair_method_name(choice->method));
	if (!planned->neighbour || !planned->entry.action)
		return;
	if (choice->method == METHOD_MRT) {
		put_text(json, "color", colour_name(choice->colour));
		put_node(json, "endpoint", planned->neighbour->area->trees->snapshot->topology,
			 choice->endpoint);
		put_address(json, "endpointAddress", &planned->entry.action->endpoint);
	}
	put_alternates(json, planned->first_hops);
	put_number(json, "table",
		   router_core()->started_with.first_repair_table + planned->entry.repair->number);
}

static void describe_planned(struct json_object *json, const struct planned_repair *planned)
{
	put_next_hop(put_object(json, "primary"), &planned->primary);
	put_address(json, "gateway", &planned->gateway);
	if (planned->neighbour) {
		put_area(json, &planned->area);
		put_node_by_key(json, "neighbor", &planned->area,
				&planned->neighbour->adjacency.neighbour);
		put_text(json, "failure", planned->whole_segment ? "segment" : "neighbor");
	}
	describe_choice(json, planned);
}

/* What the kernel does now. A held repair may be one that the plan no longer has. */
static bool describe_in_use(struct json_object *json, const struct route *route)
{
	struct json_object *list = NULL;

	for (size_t i = 0; route->written && i < route->written->count; i++) {
		const struct repair_entry *written = &route->written->entries[i];
		struct json_object *entry;

		if (!is_in_use(written))
			continue;
		if (!list)
			list = put_array(json, "inUse");
		entry = append_object(list);
		repair_describe_failure(entry, &written->repair->key, written->repair->number);
		put_address(entry, "endpointAddress", &written->action->endpoint);
		if (written->action->kind == ACTION_FORWARD)
			put_alternates(entry, written->action);
	}
	return list;
}

struct json_object *route_describe(const struct route *route)
{
	const struct route_plan *plan = group_plan(router_core(), route->group);
	struct json_object *json = json_object_new_object();
	enum state weightiest = STATE_NONE;
	struct json_object *repairs;

	put_prefix(json, route);
	if (route->group->key.selected)
		put_text(json, "protocol", zebra_route_string(route->group->key.selected->type));
	put_protection(json, route_protection(router_core(), route));

	repairs = put_array(json, "repairs");
	for (size_t i = 0; i < plan->count; i++) {
		struct json_object *entry = append_object(repairs);
		enum state state = state_of(route, &plan->repairs[i]);

		describe_planned(entry, &plan->repairs[i]);
		put_protection(entry,
			       repair_protection(&plan->repairs[i], route->group->key.family));
		put_text(entry, "state", state_names[state]);
		weightiest = MAX(weightiest, state);
	}
	if (describe_in_use(json, route))
		weightiest = STATE_IN_USE;
	put_text(json, "state", state_names[weightiest]);
	return json;
}
