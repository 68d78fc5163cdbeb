// SPDX-License-Identifier: GPL-2.0-or-later
/* Copies the forwarding tables into the page. */
#include "tools/mrtplan/map/choices.h"

#include "mrtd/plan/choice.h"

enum {
	ROW_KINDS,
	ROW_EXITS,
	ROW_ENDPOINTS,
	REPAIR_ROWS
};

struct copier {
	const struct atlas *atlas;
	const struct forwarding *forwarding;
	struct rows *rows;
	int32_t *numbers[REPAIR_ROWS]; /* by destination */
	struct json_object *kind_list;
	GArray *kinds; /* of struct choice, as in that list */
};

static int32_t place_of_kind(struct copier *copier, const struct choice *choice)
{
	const struct choice *kinds = (const void *)copier->kinds->data;
	struct json_object *object;

	for (unsigned int at = 0; at < copier->kinds->len; at++)
		if (kinds[at].method == choice->method && kinds[at].reason == choice->reason &&
		    kinds[at].colour == choice->colour)
			return (int32_t)at + 1;
	object = json_add_object(copier->kind_list, NULL);
	json_add_text(object, "method", repair_method_name(choice->method));
	if (choice->method == METHOD_NONE)
		json_add_text(object, "reason", reason_text(choice->reason));
	if (choice->method == METHOD_MRT)
		json_add_text(object, "colour", choice->colour == COLOUR_BLUE ? "Blue" : "Red");
	return (int32_t)g_array_append_vals(copier->kinds, choice, 1)->len;
}

static int32_t place_of_first(const struct copier *copier, uint32_t router, struct next_hops hops)
{
	uint32_t first = copier->forwarding->adjacencies->first[router];

	return hops.count ? (int32_t)(hops.hops[0] - first) + 1 : 0;
}

static void copy_repair(struct copier *copier, const struct adjacency *hop, bool segment,
			uint32_t to)
{
	const struct forwarding *forwarding = copier->forwarding;
	const struct standby *standby =
		route_standby(forwarding_route(forwarding, hop->from, to), forwarding->adjacencies,
			      hop->to.link, hop->to.router, segment);
	struct choice choice = { .method = METHOD_NONE, .reason = REASON_NOT_IN_ISLAND };

	if (standby) {
		const struct repair *repair = &standby->repairs[MRT_POLICY_SHORTCUTS_FIRST];

		choice = choice_of_repair(&repair->choice);
		copier->numbers[ROW_EXITS][to] = place_of_first(copier, hop->from, repair->exits);
		if (repair_endpoint(repair, to) != to)
			copier->numbers[ROW_ENDPOINTS][to] = (int32_t)repair->choice.endpoint + 1;
	}
	copier->numbers[ROW_KINDS][to] = place_of_kind(copier, &choice);
}

static uint32_t add_repair_rows(struct copier *copier, const struct adjacency *hop, bool segment)
{
	uint32_t count = copier->forwarding->node_count, first = copier->rows->count;

	for (uint32_t to = 0; to < count; to++) {
		for (int row = 0; row < REPAIR_ROWS; row++)
			copier->numbers[row][to] = 0;
		if (!network_node(copier->atlas->network, to)->is_lan &&
		    atlas_is_primary(copier->atlas, hop, to))
			copy_repair(copier, hop, segment, to);
	}
	for (int row = 0; row < REPAIR_ROWS; row++)
		rows_add(copier->rows, copier->numbers[row], count);
	return first;
}

static uint32_t add_colour_rows(struct copier *copier, uint32_t router)
{
	uint32_t count = copier->forwarding->node_count, first = copier->rows->count;

	for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++) {
		for (uint32_t to = 0; to < count; to++)
			copier->numbers[0][to] = place_of_first(
				copier, router,
				forwarding_route(copier->forwarding, router, to)->colours[colour]);
		rows_add(copier->rows, copier->numbers[0], count);
	}
	return first;
}

static void add_hop(struct copier *copier, struct json_object *object, const struct adjacency *hop)
{
	struct json_object *links = json_add_array(object, "links");

	json_add_count(links, NULL, hop->to.link);
	json_add_count(object, "from", hop->from);
	json_add_count(object, "to", hop->to.router);
	json_add_count(object, "metric", length_cost(hop->to.length));
	json_add_count(object, "row", add_repair_rows(copier, hop, false));
	if (hop->to.lan == NO_NODE)
		return;
	json_add_count(links, NULL, hop->to.onward_link);
	json_add_count(object, "lan", hop->to.lan);
	json_add_count(object, "segmentRow", add_repair_rows(copier, hop, true));
}

void map_add_choices(struct json_object *model, struct rows *rows, const struct atlas *atlas,
		     const struct forwarding *forwarding)
{
	size_t count = forwarding->node_count;
	g_autofree int32_t *numbers = g_new(int32_t, REPAIR_ROWS * count);
	g_autoptr(GArray) kinds = g_array_new(FALSE, FALSE, sizeof(struct choice));
	struct json_object *nodes = json_object_object_get(model, "nodes");
	struct json_object *hops = json_add_array(model, "hops");
	struct copier copier = {
		.atlas = atlas,
		.forwarding = forwarding,
		.rows = rows,
		.numbers = { numbers, numbers + count, numbers + 2 * count },
		.kind_list = json_add_array(model, "repairKinds"),
		.kinds = kinds,
	};

	for (uint32_t node = 0; node < count; node++)
		json_add_count(json_object_array_get_idx(nodes, node), "row",
			       add_colour_rows(&copier, node));
	for (uint32_t hop = 0; hop < forwarding->adjacencies->count; hop++)
		add_hop(&copier, json_add_object(hops, NULL), &forwarding->adjacencies->all[hop]);
}
