// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads BIRD's "show ospf state", which gives the graph without the interfaces of its links. */
#include <string.h>

#include "mrtd/topology/builder.h"
#include "tools/mrtplan/read/areas.h"
#include "tools/mrtplan/read/rules.h"

/* OSPFv2's networks go by their prefix, and OSPFv3's by their DR and its interface. */
#define NETWORK "network (?:([\\d.]+)/\\d+|\\[([\\d.]+)-(\\d+)\\])"

enum bird_field {
	AREA,
	OTHER_SECTION,
	ROUTER, /* heads a block, or is a member in that of a network */
	NETWORK_START,
	PREFIX,
	DESIGNATED_ROUTER,
	INTERFACE,
	NEIGHBOUR,
	METRIC,
	VIRTUAL_LINK,
	DISTANCE,
};

static const struct rule bird_rules[] = {
	{ "area", "^area ([\\d.]+)$", { AREA } },
	{ "ASBRs", "^(other) ASBRs", { OTHER_SECTION } },
	{ "metric", "^router (\\S+) metric (\\S+)", { NEIGHBOUR, METRIC } },
	{ "metric",
	  "^" NETWORK " metric (\\S+)",
	  { PREFIX, DESIGNATED_ROUTER, INTERFACE, METRIC } },
	{ "vlink", "^(vlink) ", { VIRTUAL_LINK } },
	{ "router", "^router (\\S+)$", { ROUTER } },
	{ "network", "^(" NETWORK ")$", { NETWORK_START, PREFIX, DESIGNATED_ROUTER, INTERFACE } },
	{ "dr", "^dr (\\S+)$", { DESIGNATED_ROUTER } },
	{ "", "^(distance|unreachable)\\b", { DISTANCE } },
	{ 0 },
};

struct state {
	struct reader *reader;
	enum igp igp;
	GArray *areas;			  /* of struct area_choice */
	struct topology_builder *builder; /* NULL in the first pass, which finds the areas */
	uint32_t wanted_area;
	bool is_inside;
	struct node_key node;  /* whose block this is */
	struct node_key named; /* last */
	bool awaits_block;     /* of the named node */
};

static bool enter_area(struct state *state, unsigned int line, uint32_t id)
{
	struct area_choice area = { .key = { .id = id, .igp = state->igp } };

	state->is_inside = state->builder && id == state->wanted_area;
	for (unsigned int at = 0; !state->builder && at < state->areas->len; at++)
		if (((struct area_choice *)(void *)state->areas->data)[at].key.id == id)
			return reader_fail(
				state->reader, line,
				"a second database of this area starts here; dump one instance, on one router");
	if (!state->builder)
		g_array_append_val(state->areas, area);
	return state->areas->len <= MOST_AREAS ||
	       reader_fail(state->reader, line, "more areas than the limit of %d", MOST_AREAS);
}

/* Without its indentation, only the distance after it tells a block's head from a member. */
static void settle_router(struct state *state)
{
	if (state->awaits_block && !state->named.pseudonode && state->node.pseudonode)
		builder_add_half_link(state->builder, &(struct half_link){ .from = state->node,
									   .to = state->named });
	state->awaits_block = false;
}

static void read_number(struct state *state, int field, uint32_t number)
{
	if (field == ROUTER || field == NEIGHBOUR) {
		settle_router(state);
		state->named = node_key_router(number);
		state->awaits_block = field == ROUTER;
	} else if (field == PREFIX) {
		state->named = node_key_network(number, 0);
	} else if (field == DESIGNATED_ROUTER) {
		state->named.designated_router = number;
	} else if (field == INTERFACE) {
		state->named = node_key_network(number, state->named.designated_router);
	} else {
		builder_add_half_link(
			state->builder,
			&(struct half_link){ state->node, state->named, .metric = number });
	}
}

static bool read_field(void *context, unsigned int line, int field, const char *text)
{
	struct state *state = context;
	uint32_t number;

	if (state->is_inside && (field == AREA || field == OTHER_SECTION || field == NETWORK_START))
		settle_router(state);
	state->is_inside &= field != OTHER_SECTION;
	if (field == AREA)
		return field_number(state->reader, line, text, UINT32_MAX, &number) &&
		       enter_area(state, line, number);
	if (!state->is_inside || field == NETWORK_START)
		return true;
	if (field == VIRTUAL_LINK) {
		builder_note(state->builder, BUILDER_VIRTUAL_LINK);
	} else if (field == DISTANCE) {
		state->node = state->named;
		state->awaits_block = false;
		builder_add_node(state->builder, &state->node, 0);
	} else if (field_number(state->reader, line, text,
				field == METRIC ? UINT16_MAX : UINT32_MAX, &number)) {
		read_number(state, field, number);
	} else {
		return false;
	}
	return true;
}

static bool read_bird(struct reader *reader)
{
	g_autoptr(GArray) areas = g_array_sized_new(FALSE, FALSE, sizeof(struct area_choice), 1);
	bool is_v3 = text_matches(reader->text.content,
				  "^\\s*(network\\W+[\\d.]+-|(stubnet|address)\\W+\\w*:)");
	struct state state = { reader, is_v3 ? IGP_OSPF6 : IGP_OSPF, .areas = areas };
	const struct area_key *area;
	size_t chosen;

	if (is_v3)
		reader->network->format = ospf6_format.name;
	if (!rules_read(reader, bird_rules, read_field, &state) ||
	    !area_choose(reader, (struct area_choice *)(void *)areas->data, areas->len, &chosen))
		return false;
	area = &((struct area_choice *)(void *)areas->data)[chosen].key;
	state.wanted_area = area->id;
	state.builder = builder_new(area);
	if (!state.builder)
		return reader_fail(reader, 0, "out of memory");
	if (!rules_read(reader, bird_rules, read_field, &state)) {
		topology_free(builder_finish(state.builder));
		return false;
	}
	settle_router(&state);
	return network_take_topology(reader, builder_finish(state.builder));
}

static bool recognise_bird(const char *content)
{
	return text_matches(content, "^\\s*area [\\d.]+\\s*\\n\\s*router [\\d.]+\\s*$");
}

const struct format bird_format = { "OSPFv2 dump", recognise_bird, read_bird };
