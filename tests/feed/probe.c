// SPDX-License-Identifier: GPL-2.0-or-later
/* feed-probe: mrtd's end of the feed and nothing else, so that a test sees just what a module says.
 */
#include "mrtd/compat.h"

#include "lib/command.h"
#include "lib/if.h"
#include "lib/json.h"
#include "lib/vrf.h"

#include "mrtd/clock.h"
#include "mrtd/feed/feed.h"
#include "mrtd/feed/lifeline.h"
#include "mrtd/feed/wire.h"
#include "tests/feed/stand_in.h"

#define MAX_INELIGIBLE 200
#define IGP_HELP "OSPFv2\nOSPFv3\nIS-IS\n"

static int trigger_socket;
static struct json_object *triggers;
static struct tally {
	int64_t claims;
	int64_t changes;
	int64_t longest_record;
} tallies[IGP_COUNT];

static void count_claim(void *count, const struct net_prefix *prefix,
			const struct prefix_claim *claim)
{
	++*(int64_t *)count;
}

static int64_t claims_in(enum igp igp, const struct lsdb_record *record)
{
	int64_t count = 0;

	if (record)
		frontend_read_claims(igp, record, count_claim, &count);
	return count;
}

static void record_changed(const struct area_key *scope, const struct lsdb_record *before,
			   const struct lsdb_record *after)
{
	struct tally *tally = &tallies[scope->igp];

	tally->changes++;
	tally->claims += claims_in(scope->igp, after) - claims_in(scope->igp, before);
	if (after)
		tally->longest_record = MAX(tally->longest_record, (int64_t)after->length);
}

static void status_changed(enum igp igp)
{
}

static enum igp igp_named(const char *name)
{
	enum igp igp = 0;

	while (strcmp(igp_name(igp), name) != 0)
		igp++;
	return igp;
}

static struct json_object *link_json(const struct area_key *area, uint32_t ifindex,
				     const struct node_key *neighbour)
{
	struct json_object *json = json_object_new_object();
	char text[IDENTITY_TEXT_SIZE];

	json_object_string_add(json, "area", area_key_format(area, text));
	json_object_string_add(json, "interface", ifindex2ifname(ifindex, VRF_DEFAULT));
	json_object_string_add(json, "neighbor", node_key_format(area->igp, neighbour, text));
	return json;
}

static void read_triggers(void)
{
	struct trigger_message message;

	while (recv(trigger_socket, &message, sizeof(message), MSG_DONTWAIT) == sizeof(message)) {
		struct json_object *json =
			link_json(&message.area, message.ifindex, &message.neighbour);

		json_object_int_add(json, "serial", message.serial);
		json_object_array_add(triggers, json);
	}
}

static struct json_object *adjacency_json(const struct igp_adjacency *adjacency, bool has_link)
{
	struct json_object *json =
		link_json(&adjacency->area, adjacency->ifindex, &adjacency->neighbour);
	char text[IDENTITY_TEXT_SIZE];

	json_object_boolean_add(json, "onLan", adjacency->on_lan);
	json_object_boolean_add(json, "established", adjacency->established);
	json_object_boolean_add(json, "hasBfd", adjacency->has_bfd);
	json_object_boolean_add(json, "hasLink", has_link);
	json_object_int_add(json, "metric", adjacency->metric);
	if (adjacency->ipv4.family)
		json_object_string_add(json, "ipv4", net_address_format(&adjacency->ipv4, text));
	if (adjacency->ipv6.family)
		json_object_string_add(json, "ipv6", net_address_format(&adjacency->ipv6, text));
	return json;
}

/* An adjacency has a link if the database holds one of its metric that it can be matched to. */
static void add_adjacencies(struct json_object *list, const struct feed_status *status,
			    const struct topology *topology)
{
	uint32_t self = topology_find_node(topology, &status->self);
	uint32_t *links = XCALLOC(MTYPE_TMP, (status->adjacency_count + 1) * sizeof(*links));

	if (self != TOPOLOGY_NONE)
		topology_match_adjacencies(topology, self, status->adjacencies,
					   status->adjacency_count, links);
	for (size_t i = 0; i < status->adjacency_count; i++) {
		const struct igp_adjacency *adjacency = &status->adjacencies[i];
		bool has_link = self != TOPOLOGY_NONE && links[i] != TOPOLOGY_NONE;

		if (has_link) {
			const struct topology_link *link = &topology->links[links[i]];

			has_link = link->metric[link->node[1] == self] == adjacency->metric;
		}
		if (area_key_compare(&adjacency->area, &topology->area) == 0)
			json_object_array_add(list, adjacency_json(adjacency, has_link));
	}
	XFREE(MTYPE_TMP, links);
}

static struct json_object *area_json(const struct igp_area *area, const struct topology *topology)
{
	struct json_object *json = json_object_new_object();
	struct json_object *adverts = json_object_new_object();
	char text[IDENTITY_TEXT_SIZE];

	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct topology_node *node = &topology->nodes[i];

		if (node->advert)
			json_object_int_add(adverts,
					    node_key_format(area->key.igp, &node->key, text),
					    node->advert->installed_digest);
	}
	json_object_object_add(json, "adverts", adverts);
	json_object_int_add(json, "links", topology->link_count);
	json_object_int_add(json, "spfRuns", area->spf_runs);
	json_object_boolean_add(json, "spfPending", area->spf_pending);
	json_object_boolean_add(json, "externalsPending", area->externals_pending);
	json_object_boolean_add(json, "takesExternals", area->takes_externals);
	json_object_int_add(json, "longestDelayMs", area->longest_delay_ms);
	return json;
}

static void add_areas(struct json_object *json, const struct feed_status *status)
{
	struct json_object *areas = json_object_new_object();
	struct json_object *adjacencies = json_object_new_array();
	char text[IDENTITY_TEXT_SIZE];

	for (size_t i = 0; i < status->area_count; i++) {
		const struct igp_area *area = &status->areas[i];
		size_t count;
		struct lsdb_record *records = feed_topology_records(&area->key, &count);
		struct topology *topology = frontend_build(&area->key, records, count);

		json_object_object_add(areas, area_key_format(&area->key, text),
				       area_json(area, topology));
		add_adjacencies(adjacencies, status, topology);
		topology_free(topology);
		free(records);
	}
	json_object_object_add(json, "areas", areas);
	json_object_object_add(json, "adjacencies", adjacencies);
}

DEFUN(show_feed, show_feed_cmd, "show feed <ospf|ospf6|isis> json",
      SHOW_STR "What the module has said\n" IGP_HELP JSON_STR)
{
	static const char *const states[] = { "absent", "syncing", "complete" };
	enum igp igp = igp_named(argv[2]->text);
	const struct feed_status *status = feed_status(igp);
	struct json_object *json = json_object_new_object();
	char text[IDENTITY_TEXT_SIZE];

	read_triggers();
	json_object_string_add(json, "state", states[status->state]);
	json_object_string_add(json, "self", node_key_format(igp, &status->self, text));
	json_object_int_add(json, "problems", status->problems);
	json_object_int_add(json, "lossSerial", status->loss_serial);
	json_object_int_add(json, "records", status->record_count);
	json_object_int_add(json, "malformed", status->malformed_records);
	json_object_int_add(json, "resyncs", status->resyncs);
	json_object_int_add(json, "claims", tallies[igp].claims);
	json_object_int_add(json, "changes", tallies[igp].changes);
	json_object_int_add(json, "longestRecord", tallies[igp].longest_record);
	json_object_object_add(json, "triggers", json_object_get(triggers));
	add_areas(json, status);
	return vty_json(vty, json);
}

/* With as many ineligible links as fit, if it is to be large. */
static size_t encode(enum igp igp, uint64_t digest, bool large, uint8_t bytes[ADVERT_MAX_SIZE])
{
	static struct ineligible_link links[MAX_INELIGIBLE];
	struct advert advert = { .udp_port = 1, .installed_digest = digest, .ineligible = links };
	size_t length;

	for (enum colour colour = 0; colour < COLOUR_COUNT; colour++) {
		net_prefix_parse(colour ? "241.0.0.0/8" : "240.0.0.0/8", &advert.block[colour]);
		net_address_parse(colour ? "241.0.0.1" : "240.0.0.1", &advert.address[colour]);
	}
	for (size_t i = 0; i < MAX_INELIGIBLE; i++)
		links[i].far_end.id = (i + 1000) << 8;
	advert.ineligible_count = large ? MAX_INELIGIBLE : 0;
	while ((length = advert_encode(igp, &advert, bytes)) == 0)
		advert.ineligible_count--;
	return length;
}

DEFUN(advertise, advertise_cmd, "advertise <ospf|ospf6|isis> AREA (0-1000000) [large]",
      "Flood an advert\n" IGP_HELP "Area\nIts digest; 0 withdraws it\nOf the largest size\n")
{
	enum igp igp = igp_named(argv[1]->text);
	uint64_t digest = strtoull(argv[3]->arg, NULL, 10);
	uint8_t bytes[ADVERT_MAX_SIZE];
	struct area_key area;

	if (!area_key_parse(igp, argv[2]->arg, &area))
		return CMD_WARNING;
	feed_advertise(&area, bytes, digest ? encode(igp, digest, argc > 4, bytes) : 0);
	return CMD_SUCCESS;
}

DEFUN(advertise_bytes, advertise_bytes_cmd, "advertise-bytes <ospf|ospf6|isis> AREA HEX",
      "Flood any bytes as an advert\n" IGP_HELP "Area\nThe bytes\n")
{
	enum igp igp = igp_named(argv[1]->text);
	uint8_t bytes[ADVERT_MAX_SIZE];
	struct area_key area;
	size_t length = 0;

	if (!area_key_parse(igp, argv[2]->arg, &area))
		return CMD_WARNING;
	for (const char *hex = argv[3]->arg; hex[0] && hex[1] && length < sizeof(bytes); hex += 2)
		bytes[length++] = strtoul((char[]){ hex[0], hex[1], '\0' }, NULL, 16);
	feed_advertise(&area, bytes, length);
	return CMD_SUCCESS;
}

DEFUN(spin, spin_cmd, "spin (1-60)", "Keep the processor busy\nSeconds\n")
{
	int64_t end_ms = clock_ms() + 1000 * strtol(argv[1]->arg, NULL, 10);

	while (clock_ms() < end_ms)
		;
	return CMD_SUCCESS;
}

static void start(struct event_loop *loop, struct zclient *zclient)
{
	static const struct feed_handlers handlers = { record_changed, status_changed };
	struct sockaddr_un address;

	triggers = json_object_new_array();
	trigger_socket = socket(AF_UNIX, SOCK_DGRAM, 0);
	lifeline_address(&address, TRIGGER_SOCKET_NAME);
	unlink(address.sun_path);
	if (trigger_socket < 0 || bind(trigger_socket, (void *)&address, sizeof(address)) != 0)
		zlog_err("Cannot bind %s: %s", address.sun_path, safe_strerror(errno));

	install_element(ENABLE_NODE, &show_feed_cmd);
	install_element(ENABLE_NODE, &advertise_cmd);
	install_element(ENABLE_NODE, &advertise_bytes_cmd);
	install_element(ENABLE_NODE, &spin_cmd);
	feed_init(loop, zclient, &handlers);
	feed_start();
}

static void zebra_connected(struct zclient *zclient)
{
	feed_zebra_connected();
}

static int opaque_received(ZAPI_CALLBACK_ARGS)
{
	feed_receive(zclient->ibuf);
	return 0;
}

int main(int argc, char **argv)
{
	static zclient_handler *const handlers[] = { [ZEBRA_OPAQUE_MESSAGE] = opaque_received };
	static const struct stand_in probe = {
		.help = "Plays mrtd's end of the feed.",
		.route_type = ZEBRA_ROUTE_SHARP,
		.handlers = handlers,
		.handler_count = array_size(handlers),
		.start = start,
		.zebra_connected = zebra_connected,
	};

	stand_in_run(argc, argv, &probe);
	return EXIT_SUCCESS;
}
