// SPDX-License-Identifier: GPL-2.0-or-later
/* Looks up the routers of listed demands, and brings traffic and capacities to one unit. */
#include <string.h>

#include "tools/mrtplan/read/reader.h"

enum demand_column {
	DEMAND_FROM,
	DEMAND_TO,
	DEMAND_TRAFFIC
};

struct resolver {
	const struct listed_demands *listed;
	const char *path;
	struct network *network;
	GHashTable *nodes; /* a router as written, to its index + 1 */
	bool by_place;
	char decimal_mark;
	const struct rate_unit *unit; /* NULL if no file names one */
	GError **error;
};

void reader_add_demand(struct reader *reader, unsigned int line, const char *from, const char *to,
		       const char *traffic)
{
	attributes_add_row(&reader->demands.rows, line);
	attributes_put(&reader->demands.rows, DEMAND_FROM, from);
	attributes_put(&reader->demands.rows, DEMAND_TO, to);
	attributes_put(&reader->demands.rows, DEMAND_TRAFFIC, traffic);
}

static uint32_t look_up(const struct resolver *resolver, const char *text, GError **error)
{
	const struct network *network = resolver->network;
	guint64 place;

	if (!*text)
		fail(error, "expected a demand, as FROM,TO,TRAFFIC, but a router is missing");
	else if (!resolver->by_place)
		return network_find(network, text, error);
	else if (g_ascii_string_to_unsigned(text, 10, 0, network->nodes->len - 1, &place, NULL))
		return (uint32_t)place;
	else
		fail(error, "%s has no node number %.40s", network->path, text);
	return NO_NODE;
}

static bool find_router(struct resolver *resolver, unsigned int row, enum demand_column column,
			uint32_t *router)
{
	const char *text = attributes_get(&resolver->listed->rows, row, column);
	unsigned int line = attributes_line(&resolver->listed->rows, row);
	g_autoptr(GError) cause = NULL;

	*router = GPOINTER_TO_UINT(g_hash_table_lookup(resolver->nodes, text)) - 1;
	if (*router == NO_NODE)
		*router = look_up(resolver, text, &cause);
	if (*router == NO_NODE)
		return fail_at(resolver->error, resolver->path, line, "%s", cause->message);
	g_hash_table_insert(resolver->nodes, (char *)text, GUINT_TO_POINTER(*router + 1));
	return true;
}

static bool read_traffic(const struct resolver *resolver, unsigned int row, double *traffic)
{
	const char *text = attributes_get(&resolver->listed->rows, row, DEMAND_TRAFFIC);
	unsigned int line = attributes_line(&resolver->listed->rows, row);
	struct quantity quantity = { .unit = "" };
	const char *fault = quantity_parse(text, resolver->decimal_mark, &quantity);
	const struct rate_unit *unit = *quantity.unit ? rate_unit_find(quantity.unit) : NULL;

	if (!*text)
		return fail_at(resolver->error, resolver->path, line, "the traffic is missing");
	if (!fault && *quantity.unit && !unit)
		fault = "has an unknown unit";
	if (!fault && quantity.value > LARGEST_AMOUNT)
		fault = "is too large";
	if (fault)
		return fail_at(resolver->error, resolver->path, line, "traffic \"%.40s\" %s", text,
			       fault);
	*traffic =
		quantity.value * (unit && resolver->unit ? unit->bits / resolver->unit->bits : 1);
	return true;
}

/* The decimal mark, and the unit: that of the file, or else that of its first value with one. */
static void learn_style(struct resolver *resolver)
{
	const struct listed_demands *listed = resolver->listed;
	struct quantity quantity;

	resolver->unit = listed->unit ? rate_unit_find(listed->unit) : NULL;
	for (unsigned int row = 0; row < listed->rows.rows->len; row++) {
		const char *text = attributes_get(&listed->rows, row, DEMAND_TRAFFIC);

		if (!resolver->decimal_mark)
			resolver->decimal_mark = number_decimal_mark(text);
		if (!resolver->unit && !number_parse(text, &quantity.value) &&
		    !quantity_parse(text, '.', &quantity))
			resolver->unit = rate_unit_find(quantity.unit);
	}
	if (!resolver->decimal_mark)
		resolver->decimal_mark = listed->decimal_mark;
}

/* A topology that was converted from REPETITA's keeps its numbers as names, in another order. */
static bool is_named_by_number(const struct network *network)
{
	guint64 number;

	for (uint32_t node = 0; node < network->nodes->len; node++)
		if (!g_ascii_string_to_unsigned(network_name(network, node), 10, 0,
						network->nodes->len - 1, &number, NULL))
			return false;
	return true;
}

static void choose_look_up(struct resolver *resolver)
{
	struct network *network = resolver->network;
	bool is_repetita = !strcmp(network->format, repetita_format.name);

	resolver->by_place =
		resolver->listed->are_numbered && (is_repetita || !is_named_by_number(network));
	if (resolver->by_place && !is_repetita)
		network_note(
			network,
			"The demands number the routers. 0 was taken as %s, the topology's first.",
			network_name(network, 0));
}

static bool collect(struct resolver *resolver, GArray *demands)
{
	const struct attributes *rows = &resolver->listed->rows;
	unsigned int internal = 0;

	for (unsigned int row = 0; row < rows->rows->len; row++) {
		struct demand demand;

		if (!find_router(resolver, row, DEMAND_FROM, &demand.from) ||
		    !find_router(resolver, row, DEMAND_TO, &demand.to) ||
		    !read_traffic(resolver, row, &demand.traffic))
			return false;
		if (demand.traffic == 0)
			continue;
		if (network_node(resolver->network, demand.from)->is_lan ||
		    network_node(resolver->network, demand.to)->is_lan)
			return fail_at(
				resolver->error, resolver->path, attributes_line(rows, row),
				"a demand runs between routers, and one end of this is a LAN");
		if (demand.from == demand.to)
			internal++;
		else
			g_array_append_val(demands, demand);
	}
	if (internal)
		network_note(resolver->network,
			     "Demands from a router to itself, and so left out: %u.", internal);
	return true;
}

/* The traffic keeps the numbers that the user wrote, and the capacities follow. */
static void adopt_unit(struct network *network, const struct rate_unit *unit)
{
	double factor = 1;

	if (network->traffic_unit)
		factor = rate_unit_find(network->traffic_unit)->bits / unit->bits;
	for (uint32_t index = 0; index < network->links->len; index++)
		for (int side = 0; side < 2; side++)
			network_link(network, index)->capacities[side] *= factor;
	network->traffic_unit = unit->name;
}

static uint32_t count_repeats(const GArray *demands)
{
	g_autoptr(GHashTable) pairs = g_hash_table_new(g_int64_hash, g_int64_equal);
	g_autofree uint64_t *keys = g_new(uint64_t, demands->len + 1);

	for (unsigned int at = 0; at < demands->len; at++) {
		const struct demand *demand = (struct demand *)(void *)demands->data + at;

		/* The odd factor spreads the pairs over a hash of the low bits. */
		keys[at] = demand->from * UINT64_C(0x19e3779b1) + demand->to;
		g_hash_table_add(pairs, &keys[at]);
	}
	return demands->len - g_hash_table_size(pairs);
}

bool reader_resolve_demands(const struct reader *reader, struct network *network, GError **error)
{
	g_autoptr(GHashTable) nodes = g_hash_table_new(g_str_hash, g_str_equal);
	g_autoptr(GArray) demands = g_array_new(FALSE, FALSE, sizeof(struct demand));
	struct resolver resolver = {
		&reader->demands, reader->text.path, network, nodes, .error = error,
	};
	uint32_t repeats;

	learn_style(&resolver);
	choose_look_up(&resolver);
	if (!collect(&resolver, demands))
		return false;
	repeats = count_repeats(demands);
	if (repeats)
		network_note(network, "Demands that add to another between the same routers: %u.",
			     repeats);
	if (resolver.unit)
		adopt_unit(network, resolver.unit);
	else if (network->traffic_unit)
		network_note(network,
			     "The demands name no unit, and were taken as %s, like the capacities.",
			     network->traffic_unit);
	network_describe(&network->demand_source, "%s, each in the direction listed%s%s",
			 reader->text.path, network->traffic_unit ? ", in " : "",
			 network->traffic_unit ? network->traffic_unit : "");
	g_array_unref(network->demands);
	network->demands = g_steal_pointer(&demands);
	return true;
}
