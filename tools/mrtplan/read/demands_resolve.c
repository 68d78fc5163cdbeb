// SPDX-License-Identifier: GPL-2.0-or-later
/* Looks up the routers of listed demands, and brings traffic and capacities to one unit. */
#include <string.h>

#include "tools/mrtplan/read/edge_header.h"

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
	GStringChunk *texts = reader->demands.texts;
	struct listed_demand demand = {
		g_string_chunk_insert_const(texts, from),
		g_string_chunk_insert_const(texts, to),
		g_string_chunk_insert_const(texts, traffic),
		line,
	};

	g_array_append_val(reader->demands.rows, demand);
}

static const struct listed_demand *listed_at(const struct resolver *resolver, unsigned int row)
{
	return (struct listed_demand *)(void *)resolver->listed->rows->data + row;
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

static bool find_router(struct resolver *resolver, unsigned int line, const char *text,
			uint32_t *router)
{
	g_autoptr(GError) cause = NULL;
	g_autofree char *name = NULL;

	*router = GPOINTER_TO_UINT(g_hash_table_lookup(resolver->nodes, text)) - 1;
	if (*router != NO_NODE)
		return true;
	name = cell_to_name(text);
	*router = look_up(resolver, name, &cause);
	if (*router == NO_NODE)
		return fail_at(resolver->error, resolver->path, line, "%s", cause->message);
	g_hash_table_insert(resolver->nodes, (char *)text, GUINT_TO_POINTER(*router + 1));
	return true;
}

static bool read_traffic(const struct resolver *resolver, unsigned int line, const char *text,
			 double *traffic)
{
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
	for (unsigned int row = 0; row < listed->rows->len; row++) {
		const char *text = listed_at(resolver, row)->traffic;

		if (!resolver->decimal_mark && (!listed->decimal_mark || strchr(text, ',')))
			resolver->decimal_mark = number_decimal_mark(text);
		if (!resolver->unit && strpbrk(text, "kKMGTbgm") &&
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
	unsigned int internal = 0;

	for (unsigned int row = 0; row < resolver->listed->rows->len; row++) {
		const struct listed_demand *listed = listed_at(resolver, row);
		struct demand demand;

		if (!find_router(resolver, listed->line, listed->from, &demand.from) ||
		    !find_router(resolver, listed->line, listed->to, &demand.to) ||
		    !read_traffic(resolver, listed->line, listed->traffic, &demand.traffic))
			return false;
		if (demand.traffic == 0)
			continue;
		if (network_node(resolver->network, demand.from)->is_lan ||
		    network_node(resolver->network, demand.to)->is_lan)
			return fail_at(
				resolver->error, resolver->path, listed->line,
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

/* Walks each source's demands in turn, and marks their targets with that source. */
static uint32_t count_repeats(const GArray *demands, uint32_t nodes)
{
	const struct demand *each = (struct demand *)(void *)demands->data;
	g_autofree uint32_t *last = g_new0(uint32_t, nodes);
	g_autofree uint32_t *marks = g_new0(uint32_t, nodes);
	g_autofree uint32_t *earlier = g_new(uint32_t, demands->len + 1);
	uint32_t repeats = 0;

	for (uint32_t at = 0; at < demands->len; at++) {
		earlier[at] = last[each[at].from];
		last[each[at].from] = at + 1;
	}
	for (uint32_t from = 0; from < nodes; from++) {
		for (uint32_t at = last[from]; at; at = earlier[at - 1]) {
			repeats += marks[each[at - 1].to] == from + 1;
			marks[each[at - 1].to] = from + 1;
		}
	}
	return repeats;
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
	repeats = count_repeats(demands, network->nodes->len);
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
