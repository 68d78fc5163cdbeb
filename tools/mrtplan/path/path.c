// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan path: the primary, Blue and Red paths between two routers, and the repair taken. */
#include <inttypes.h>
#include <stdio.h>

#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/path/trip.h"
#include "tools/mrtplan/sheet.h"

static gboolean as_json;
static char *failure;

static const GOptionEntry options[] = {
	{ "fail", 0, 0, G_OPTION_ARG_FILENAME, &failure,
	  "Follow a packet around a failed router, LAN, or link A,B", "WHAT" },
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON", NULL },
	G_OPTION_ENTRY_NULL,
};

/* The source's repair for the loss of one primary next hop. */
struct ready_repair {
	struct neighbour primary;
	bool segment;
	struct alternate alternate;
};

static void standby_free(gpointer standby)
{
	g_array_unref(((struct ready_repair *)standby)->alternate.hops);
	g_free(standby);
}

static GPtrArray *list_standbys(const struct trip *trip)
{
	g_autoptr(GArray) primaries = guide_primary_hops(&trip->guide, trip->source);
	GPtrArray *standbys = g_ptr_array_new_with_free_func(standby_free);

	for (unsigned int at = 0; at < primaries->len; at++) {
		const struct neighbour *next = neighbour_at(primaries, at);

		for (int segment = 0; segment <= (next->lan != NO_NODE); segment++) {
			struct ready_repair standby = { *next, segment,
							alternate_choose(&trip->guide, trip->source,
									 next, segment) };

			g_ptr_array_add(standbys, g_memdup2(&standby, sizeof(standby)));
		}
	}
	return standbys;
}

static void add_journey_row(struct sheet *sheet, const struct network *network, const char *title,
			    const struct journey *journey)
{
	g_autoptr(GString) route = g_string_new(network_name(network, journey->source));

	for (unsigned int at = 0; at < journey->hops->len; at++) {
		const struct neighbour *next = &journey_hop(journey, at)->to;

		if (next->lan != NO_NODE)
			g_string_append_printf(route, " > (%s)", network_name(network, next->lan));
		g_string_append_printf(route, " > %s", network_name(network, next->router));
	}
	sheet_add(sheet, "%s", title);
	if (journey->arrives) {
		sheet_add(sheet, "%u", journey->hops->len);
		sheet_add(sheet, "%" PRIu64, length_cost(journey_length(journey)));
		sheet_add(sheet, "%s", route->str);
	} else {
		sheet_add(sheet, "-");
		sheet_add(sheet, "-");
		sheet_add(sheet, "%s, and no further", route->str);
	}
}

static void print_standbys(const struct trip *trip)
{
	const struct network *network = trip->guide.network;
	g_autoptr(GPtrArray) standbys = list_standbys(trip);
	struct sheet *sheet = sheet_new("lll", "Loss of|Protection|Repair");

	for (unsigned int at = 0; at < standbys->len; at++) {
		const struct ready_repair *standby = standbys->pdata[at];
		g_autofree char *how = alternate_describe(network, &standby->alternate);
		const char *router = network_name(network, standby->primary.router);

		if (standby->segment)
			sheet_add(sheet, "(%s) > %s", network_name(network, standby->primary.lan),
				  router);
		else
			sheet_add(sheet, "%s", router);
		sheet_add(sheet, "%s", alternate_protection_name(&standby->alternate));
		sheet_add(sheet, "%s", how);
	}
	printf("Repairs that %s keeps ready:\n\n", network_name(network, trip->source));
	sheet_print(sheet);
	sheet_free(sheet);
}

static void print_text(const struct trip *trip)
{
	const struct network *network = trip->guide.network;
	struct sheet *sheet = sheet_new("lrrl", "|Hops|Cost|Path");

	add_journey_row(sheet, network, "Primary", &trip->primary);
	add_journey_row(sheet, network, "Blue", &trip->coloured[MRT_BLUE]);
	add_journey_row(sheet, network, "Red", &trip->coloured[MRT_RED]);
	if (trip->failure)
		add_journey_row(sheet, network, "Repaired", &trip->repaired);
	sheet_print(sheet);
	sheet_free(sheet);
	putchar('\n');
	if (!trip->primary.arrives) {
		puts("No path joins these routers.");
		return;
	}
	if (!trip->coloured[MRT_BLUE].arrives)
		puts("Blue and Red join only routers of one island.");
	if (trip->failure) {
		g_autofree char *sentence = trip_describe_repair(trip);

		puts(sentence);
	} else {
		print_standbys(trip);
	}
}

static void add_next_hop(struct json_object *object, const struct network *network,
			 const struct neighbour *next)
{
	json_add_text(object, "to", network_name(network, next->router));
	json_add_count(object, "link", network_link(network, next->link)->number);
	json_add_count(object, "metric", length_cost(next->length));
	if (next->lan != NO_NODE)
		json_add_text(object, "lan", network_name(network, next->lan));
}

static void add_next_hops(struct json_object *object, const struct network *network,
			  const GArray *hops)
{
	struct json_object *list = json_add_array(object, "nextHops");

	for (unsigned int at = 0; at < hops->len; at++)
		add_next_hop(json_add_object(list, NULL), network, neighbour_at(hops, at));
}

static struct json_object *add_journey(struct json_object *document, const char *key,
				       const struct network *network, const struct journey *journey)
{
	struct json_object *object = json_add_object(document, key), *list;

	json_add_flag(object, "arrives", journey->arrives);
	json_add_count(object, "cost", length_cost(journey_length(journey)));
	list = json_add_array(object, "hops");
	for (unsigned int at = 0; at < journey->hops->len; at++) {
		const struct hop *hop = journey_hop(journey, at);
		struct json_object *entry = json_add_object(list, NULL);

		json_add_text(entry, "from", network_name(network, hop->from));
		add_next_hop(entry, network, &hop->to);
		if (hop->way == WAY_BLUE || hop->way == WAY_RED)
			json_add_text(entry, "color", tree_name((enum mrt_color)hop->way));
	}
	return object;
}

static void add_alternate(struct json_object *object, const struct network *network,
			  const struct alternate *alternate)
{
	json_add_text(object, "method", repair_method_name(alternate->choice.method));
	json_add_text(object, "protection", alternate_protection_name(alternate));
	if (alternate->choice.method == METHOD_NONE) {
		json_add_text(object, "reason", reason_code(alternate->choice.reason));
		json_add_text(object, "reasonText", reason_text(alternate->choice.reason));
	}
	if (alternate->choice.method == METHOD_MRT) {
		json_add_text(object, "color", colour_name(alternate->choice.colour));
		json_add_text(object, "endpoint",
			      network_name(network, alternate->choice.endpoint));
	}
	add_next_hops(object, network, alternate->hops);
}

static void add_standbys(struct json_object *list, const struct trip *trip)
{
	g_autoptr(GPtrArray) standbys = list_standbys(trip);

	for (unsigned int at = 0; at < standbys->len; at++) {
		const struct ready_repair *standby = standbys->pdata[at];
		struct json_object *entry = json_add_object(list, NULL);

		add_next_hop(json_add_object(entry, "primary"), trip->guide.network,
			     &standby->primary);
		json_add_text(entry, "failure", standby->segment ? "segment" : "neighbor");
		add_alternate(entry, trip->guide.network, &standby->alternate);
	}
}

static void print_json(const struct trip *trip)
{
	const struct guide *guide = &trip->guide;
	const struct network *network = guide->network;
	g_autoptr(GArray) primaries = guide_primary_hops(guide, trip->source);
	struct json_object *document = json_new_document(), *object;

	json_add_text(document, "source", network_name(network, trip->source));
	json_add_text(document, "destination", network_name(network, guide->destination));
	add_next_hops(add_journey(document, "primary", network, &trip->primary), network,
		      primaries);
	for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++) {
		g_autoptr(GArray) hops =
			guide_colour_hops(guide, trip->source, guide->destination, colour);

		object = add_journey(document, tree_name(colour), network, &trip->coloured[colour]);
		add_next_hops(object, network, hops);
	}
	add_standbys(json_add_array(document, "repairs"), trip);
	if (trip->failure) {
		object = add_journey(document, "repaired", network, &trip->repaired);
		if (trip->repaired.repairer != NO_NODE) {
			object = json_add_object(object, "repair");
			json_add_text(object, "router",
				      network_name(network, trip->repaired.repairer));
			add_alternate(object, network, &trip->repaired.alternate);
		}
		add_journey(document, "converged", network, &trip->converged);
	}
	json_print(document);
}

static bool path(struct network *network, char **operands, GError **error)
{
	struct trip *trip = trip_new(network, operands[0], operands[1], failure, error);

	if (!trip)
		return false;
	if (as_json)
		print_json(trip);
	else
		print_text(trip);
	trip_free(trip);
	return true;
}

const struct command path_command = {
	.name = "path",
	.summary = "Show the primary, Blue and Red paths between two routers, and the repair",
	.operands = "SOURCE DESTINATION",
	.operand_count = 2,
	.options = options,
	.shared_options = { policy_options, deployment_options },
	.run = path,
};
