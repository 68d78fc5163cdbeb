// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * ping mrt and traceroute mrt (RFC 7812, 13.1). A probe goes from this router's address of one
 * colour to another's, so it and its answer both follow that colour.
 */
#include "mrtd/compat.h"

#include "mrtd/clock.h"
#include "mrtd/show/echo.h"
#include "mrtd/show/job.h"
#include "mrtd/show/sender.h"
#include "mrtd/show/show.h"
#include "mrtd/show/target.h"

#define DEFAULT_COUNT 5
#define MAX_TTL 255
#define IPV4_WIDTH 15
#define IPV6_WIDTH 39
#define PING_GAP_MS 100
#define TIMEOUT_MS 1000
/* A traceroute gives up after this many hops without an answer. */
#define MAX_SILENT_HOPS 3

struct ping {
	struct echo echo;
	struct area_key area;
	bool tracing;
	uint32_t count;
	struct json_object *report;
	struct json_object *probe; /* the latest */
	struct net_address sender;
	struct node_key last_hop; /* of a traceroute */
	bool last_hop_known;
};

static void print_probe(struct vty *vty, struct json_object *probe, int address_width)
{
	const char *result = text_of(probe, "result");
	char time[TEXT_SIZE];

	vty_out(vty, "%4s  ", text_of(probe, "sequence"));
	if (!member_of(probe, "address")) {
		vty_out(vty, "%s\n",
			member_of(probe, "error") ? text_of(probe, "error") : "no answer");
		return;
	}
	vty_out(vty, "%-*s  %8s", address_width, text_of(probe, "address"),
		styled(probe, "roundTripUs", AS_MICROSECONDS, time));
	if (member_of(probe, "router"))
		vty_out(vty, "  %s", label_of(probe, "router"));
	vty_out(vty, "%s\n", strmatch(result, "unreachable") ? "  unreachable" : "");
}

/* On the main loop. */
static void name_sender(void *context)
{
	struct ping *ping = context;
	const struct area *area = area_find(router_core(), &ping->area);
	const struct topology *topology = area && area->snapshot ? area->snapshot->topology : NULL;
	uint32_t node = TOPOLOGY_NONE;

	if (topology)
		node = sender_find(topology, &ping->sender,
				   ping->last_hop_known ? &ping->last_hop : NULL);
	ping->last_hop_known = ping->tracing && node != TOPOLOGY_NONE;
	if (node == TOPOLOGY_NONE)
		return;
	ping->last_hop = topology->nodes[node].key;
	put_node(ping->probe, "router", topology, node);
}

static enum echo_result send_probe(struct job *job, struct ping *ping, uint32_t sequence)
{
	static const char *const results[] = {
		[ECHO_NOTHING] = "timeout",
		[ECHO_REPLY] = "reply",
		[ECHO_TTL_EXCEEDED] = "ttlExceeded",
		[ECHO_UNREACHABLE] = "unreachable",
	};
	struct json_object *probe = ping->probe = append_object(member_of(ping->report, "probes"));
	enum echo_result result;
	int64_t sent_us;

	put_number(probe, "sequence", sequence);
	sent_us = clock_us();
	if (!echo_send(&ping->echo, ping->tracing ? sequence : MAX_TTL)) {
		/* This is how Linux reports the blackhole at the end of a colour's table. */
		const char *error = errno == EINVAL ? "This router has no route of that color"
						    : safe_strerror(errno);

		put_text(probe, "result", "notSent");
		put_text(probe, "error", error);
		return ECHO_UNREACHABLE;
	}
	result = echo_await(&ping->echo, clock_ms() + TIMEOUT_MS, &ping->sender);
	put_text(probe, "result", results[result]);
	ping->last_hop_known &= result != ECHO_NOTHING;
	if (result != ECHO_NOTHING) {
		put_number(probe, "roundTripUs", clock_us() - sent_us);
		put_address(probe, "address", &ping->sender);
		job_call(job, name_sender, ping);
	}
	return result;
}

static int run(struct job *job, const struct request *request, void *context)
{
	struct ping *ping = context;
	const int width = ping->echo.destination.family == AF_INET ? IPV4_WIDTH : IPV6_WIDTH;
	uint32_t sent = 0, replies = 0, silent = 0;
	char router[TEXT_SIZE], area[TEXT_SIZE];

	if (!request->json)
		vty_out(request->vty, "Along %s to %s at %s, in %s\n",
			text_of(ping->report, "color"),
			styled(ping->report, "router", AS_NODE, router),
			text_of(ping->report, "destination"), area_title(ping->report, area));
	while (sent < ping->count && job_flush(job)) {
		enum echo_result result;

		usleep(sent && !ping->tracing ? PING_GAP_MS * 1000 : 0);
		result = send_probe(job, ping, ++sent);
		replies += result == ECHO_REPLY;
		silent = result == ECHO_NOTHING ? silent + 1 : 0;
		if (!request->json)
			print_probe(request->vty, ping->probe, width);
		if (ping->tracing &&
		    (silent ? silent == MAX_SILENT_HOPS : result != ECHO_TTL_EXCEEDED))
			break;
	}
	close(ping->echo.socket);
	put_number(ping->report, "sent", sent);
	put_number(ping->report, "received", replies);
	put_flag(ping->report, "reached", replies);
	if (request->json)
		vty_json(request->vty, json_object_get(ping->report));
	else if (!ping->tracing)
		vty_out(request->vty, "%u sent, %u answered.\n", sent, replies);
	else if (!replies)
		vty_out(request->vty, "Not reached.\n");
	json_object_put(ping->report);
	return replies ? CMD_SUCCESS : COMMAND_FAILED;
}

static int start(const struct request *request, const struct area *area, uint32_t target)
{
	const enum colour colour =
		has_keyword(request->argc, request->argv, "red") ? COLOUR_RED : COLOUR_BLUE;
	const struct net_address *source = &area->advert.address[colour];
	struct ping ping = { .area = area->key, .last_hop = area->self };
	int status;

	if (!echo_open(&ping.echo, source,
		       &trees_island_advert(area->trees, target)->address[colour]))
		return request_refuse(request, "systemError",
				      "Cannot send from this router's %s address: %s",
				      colour_name(colour), safe_strerror(errno));
	ping.last_hop_known = ping.tracing =
		has_keyword(request->argc, request->argv, "traceroute");
	ping.count = ping.tracing ? MAX_TTL : request_number(request, "count", DEFAULT_COUNT);
	ping.report = json_object_new_object();
	put_area(ping.report, &area->key);
	put_text(ping.report, "color", colour_name(colour));
	put_node(ping.report, "router", area->trees->snapshot->topology, target);
	put_address(ping.report, "source", source);
	put_address(ping.report, "destination", &ping.echo.destination);
	put_array(ping.report, "probes");

	status = job_start(request, false, run, &ping, sizeof(ping));
	if (status != CMD_SUSPEND) {
		close(ping.echo.socket);
		json_object_put(ping.report);
	}
	return status;
}

#define COLOUR_HELP "Along the Red tree\nAlong the Blue tree\n"

DEFUN(ping_mrt, ping_mrt_cmd,
      "ping mrt <red|blue> ROUTER$router [count (1-100)$count] " SCOPE_SYNTAX " [json]",
      "Send echo messages\n"
      MRT_STR
      COLOUR_HELP
      ROUTER_HELP
      "How many\n"
      "Probes (default 5)\n"
      SCOPE_HELP
      JSON_STR)
{
	struct request request;
	uint32_t target;

	if (!request_open(&request, vty, argc, argv) || !target_find(&request, &target))
		return COMMAND_FAILED;
	return start(&request, request.areas, target);
}

ALIAS(ping_mrt, traceroute_mrt_cmd,
      "traceroute mrt <red|blue> ROUTER$router " SCOPE_SYNTAX " [json]",
      "Trace route to destination\n" MRT_STR COLOUR_HELP ROUTER_HELP SCOPE_HELP JSON_STR)

void ping_commands_init(void)
{
	install_element(VIEW_NODE, &ping_mrt_cmd);
	install_element(VIEW_NODE, &traceroute_mrt_cmd);
}
