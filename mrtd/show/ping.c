// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * ping mrt and traceroute mrt (RFC 7812, 13.1). A probe goes from this router's address of one
 * colour to another's, so it and its answer both follow that colour.
 */
#include "mrtd/compat.h"

#include "mrtd/clock.h"
#include "mrtd/frr/memory.h"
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

DEFINE_MTYPE_STATIC(MRTD, PING, "Ping or traceroute");

struct ping {
	struct job *job;
	struct echo echo;
	struct area_key area; /* the area itself may go away meanwhile */
	bool tracing;
	bool json;
	uint32_t count;
	uint32_t sent, replies, silent;
	int64_t sent_us;
	struct node_key last_hop; /* of a traceroute */
	bool last_hop_known;
	struct json_object *report;
	struct event *timer, *reader;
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

static void finish(struct ping *ping)
{
	struct vty *vty = ping->job->vty;

	event_cancel(&ping->reader);
	put_number(ping->report, "sent", ping->sent);
	put_number(ping->report, "received", ping->replies);
	put_flag(ping->report, "reached", ping->replies);
	if (ping->json)
		vty_json(vty, json_object_get(ping->report));
	else if (!ping->tracing)
		vty_out(vty, "%u sent, %u answered.\n", ping->sent, ping->replies);
	else if (!ping->replies)
		vty_out(vty, "Not reached.\n");
	job_end(ping->job, ping->replies ? CMD_SUCCESS : COMMAND_FAILED);
}

static void send_probe(struct event *event);

static struct json_object *add_probe(struct ping *ping, const char *result)
{
	struct json_object *probe = append_object(member_of(ping->report, "probes"));

	put_number(probe, "sequence", ping->sent);
	put_text(probe, "result", result);
	return probe;
}

/* `path_ended` says that a greater TTL would get no further. */
static void conclude_probe(struct ping *ping, struct json_object *probe, bool path_ended)
{
	event_cancel(&ping->timer);
	event_cancel(&ping->reader);
	if (!ping->json)
		print_probe(ping->job->vty, probe,
			    ping->echo.destination.family == AF_INET ? IPV4_WIDTH : IPV6_WIDTH);
	job_flush(ping->job);

	if (ping->sent == ping->count || (ping->tracing && path_ended))
		finish(ping);
	else
		event_add_timer_msec(master, send_probe, ping, ping->tracing ? 0 : PING_GAP_MS,
				     &ping->timer);
}

static void time_out(struct event *event)
{
	struct ping *ping = EVENT_ARG(event);

	ping->last_hop_known = false;
	conclude_probe(ping, add_probe(ping, "timeout"), ++ping->silent == MAX_SILENT_HOPS);
}

static void name_sender(struct ping *ping, struct json_object *probe,
			const struct net_address *sender)
{
	const struct area *area = area_find(router_core(), &ping->area);
	const struct topology *topology = area && area->snapshot ? area->snapshot->topology : NULL;
	uint32_t node = TOPOLOGY_NONE;

	if (topology)
		node = sender_find(topology, sender, ping->last_hop_known ? &ping->last_hop : NULL);
	ping->last_hop_known = ping->tracing && node != TOPOLOGY_NONE;
	if (node == TOPOLOGY_NONE)
		return;
	ping->last_hop = topology->nodes[node].key;
	put_node(probe, "router", topology, node);
}

static void receive(struct event *event)
{
	static const char *const results[] = {
		[ECHO_REPLY] = "reply",
		[ECHO_TTL_EXCEEDED] = "ttlExceeded",
		[ECHO_UNREACHABLE] = "unreachable",
	};
	struct ping *ping = EVENT_ARG(event);
	struct net_address sender;
	enum echo_result result = echo_receive(&ping->echo, &sender);
	struct json_object *probe;

	if (result == ECHO_NOTHING) {
		event_add_read(master, receive, ping, ping->echo.socket, &ping->reader);
		return;
	}
	ping->silent = 0;
	ping->replies += result == ECHO_REPLY;
	probe = add_probe(ping, results[result]);
	put_number(probe, "roundTripUs", clock_us() - ping->sent_us);
	put_address(probe, "address", &sender);
	name_sender(ping, probe, &sender);
	conclude_probe(ping, probe, result != ECHO_TTL_EXCEEDED);
}

static void send_probe(struct event *event)
{
	struct ping *ping = EVENT_ARG(event);
	struct json_object *probe;
	const char *error;

	ping->sent++;
	ping->sent_us = clock_us();
	if (echo_send(&ping->echo, ping->tracing ? ping->sent : MAX_TTL)) {
		event_add_read(master, receive, ping, ping->echo.socket, &ping->reader);
		event_add_timer_msec(master, time_out, ping, TIMEOUT_MS, &ping->timer);
		return;
	}
	/* This is how Linux reports the blackhole at the end of a colour's table. */
	error = errno == EINVAL ? "This router has no route of that color" : safe_strerror(errno);
	probe = add_probe(ping, "notSent");
	put_text(probe, "error", error);
	conclude_probe(ping, probe, true);
}

static void release(struct job *job)
{
	struct ping *ping = job->context;

	event_cancel(&ping->timer);
	event_cancel(&ping->reader);
	echo_close(&ping->echo);
	json_object_put(ping->report);
	XFREE(MTYPE_PING, ping);
}

static void begin_report(struct ping *ping, const struct target *target, enum colour colour)
{
	struct json_object *report = json_object_new_object();
	char router[TEXT_SIZE], area[TEXT_SIZE];

	ping->report = report;
	put_area(report, &ping->area);
	put_text(report, "color", colour_name(colour));
	put_node(report, "router", target->area->trees->snapshot->topology, target->node);
	put_address(report, "source", &target->area->advert.address[colour]);
	put_address(report, "destination", &ping->echo.destination);
	put_array(report, "probes");
	if (!ping->json)
		vty_out(ping->job->vty, "Along %s to %s at %s, in %s\n", colour_name(colour),
			styled(report, "router", AS_NODE, router), text_of(report, "destination"),
			area_title(report, area));
}

static int start(const struct request *request, const struct target *target)
{
	static const struct job_type type = { .release = release };
	enum colour colour =
		has_keyword(request->argc, request->argv, "red") ? COLOUR_RED : COLOUR_BLUE;
	const struct advert *advert = trees_island_advert(target->area->trees, target->node);
	struct ping *ping;
	struct echo echo;
	struct job *job;

	if (!echo_open(&echo, &target->area->advert.address[colour], &advert->address[colour]))
		return request_refuse(request, "systemError",
				      "Cannot send from this router's %s address: %s",
				      colour_name(colour), safe_strerror(errno));
	job = job_start(request, &type);
	if (!job) {
		echo_close(&echo);
		return COMMAND_FAILED;
	}

	job->context = ping = XCALLOC(MTYPE_PING, sizeof(*ping));
	ping->job = job;
	ping->echo = echo;
	ping->area = target->area->key;
	ping->json = request->json;
	ping->tracing = has_keyword(request->argc, request->argv, "traceroute");
	ping->last_hop = target->area->self;
	ping->last_hop_known = ping->tracing;
	ping->count = ping->tracing ? MAX_TTL : request_number(request, "count", DEFAULT_COUNT);
	begin_report(ping, target, colour);
	event_add_timer_msec(master, send_probe, ping, 0, &ping->timer);
	return CMD_SUSPEND;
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
	struct target target;

	if (!request_open(&request, vty, argc, argv) || !target_find(&request, &target))
		return COMMAND_FAILED;
	return start(&request, &target);
}

ALIAS(ping_mrt, traceroute_mrt_cmd,
      "traceroute mrt <red|blue> ROUTER$router " SCOPE_SYNTAX " [json]",
      "Trace route to destination\n" MRT_STR COLOUR_HELP ROUTER_HELP SCOPE_HELP JSON_STR)

void ping_commands_init(void)
{
	install_element(VIEW_NODE, &ping_mrt_cmd);
	install_element(VIEW_NODE, &traceroute_mrt_cmd);
}
