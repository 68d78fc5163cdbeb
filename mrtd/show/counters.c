// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt counters. Clearing only notes their values, since the daemon reads some of them too. */
#include "mrtd/compat.h"

#include "mrtd/feed/feed.h"
#include "mrtd/show/counters.h"
#include "mrtd/show/request.h"
#include "mrtd/show/show.h"

static struct core_counters own;
static struct dataplane_counters kernel;

static const struct counter {
	const char *title;
	const char *key;
	const uint64_t *value;
} counters[] = {
	{ "Repairs", "repairs", &own.repairs },
	{ "Drills", "drills", &own.drills },
	{ "Packets tunneled", "tunneledPackets", &kernel.tunnelled_packets },
	{ "Tree computations", "computations", &own.computations },
	{ "Route groups planned", "plans", &own.plans },
	{ "Repair routes written", "tableWrites", &own.table_writes },
	{ "Color routes sent", "colorWrites", &own.colour_writes },
	{ "Backup routes sent", "backupWrites", &own.backup_writes },
	{ "Refused by the kernel", "kernelRefusals", &kernel.refused_writes },
	{ "Refused by zebra", "zebraRefusals", &own.zebra_refusals },
	{ "Probes sent", "probes", &own.probes },
	{ "Kernel audits", "audits", &own.audits },
	{ "Routes found drifted", "driftedRoutes", &own.drifted_routes },
};

static struct {
	uint64_t counters[array_size(counters)];
	uint64_t malformed_records[IGP_COUNT];
	uint64_t resyncs[IGP_COUNT];
} cleared;

static void read_counters(void)
{
	own = router_core()->counters;
	kernel = router_dataplane()->counters();
}

/* A source that has started afresh, as the tunnel device does, has nothing to subtract. */
static uint64_t since(uint64_t *cleared_at, uint64_t value)
{
	if (value < *cleared_at)
		*cleared_at = 0;
	return value - *cleared_at;
}

static void describe_feed(struct json_object *json, enum igp igp)
{
	static const char *const states[] = {
		[FEED_ABSENT] = "absent",
		[FEED_SYNCING] = "syncing",
		[FEED_COMPLETE] = "complete",
	};
	const struct feed_status *status = feed_status(igp);

	put_text(json, "igp", igp_name(igp));
	put_text(json, "state", states[status->state]);
	put_number(json, "records", status->record_count);
	put_number(json, "malformedRecords",
		   since(&cleared.malformed_records[igp], status->malformed_records));
	put_number(json, "resyncs", since(&cleared.resyncs[igp], status->resyncs));
}

void counters_describe(struct json_object *json)
{
	struct json_object *feeds;

	read_counters();
	for (size_t i = 0; i < array_size(counters); i++)
		put_number(json, counters[i].key, since(&cleared.counters[i], *counters[i].value));
	feeds = put_array(json, "feeds");
	for (enum igp igp = 0; igp < IGP_COUNT; igp++)
		describe_feed(append_object(feeds), igp);
}

static void print_counters(struct vty *vty, struct json_object *json)
{
	static const struct field columns[] = {
		{ "IGP", "igp" },
		{ "Feed", "state" },
		{ "Records", "records", AS_NUMBER },
		{ "Malformed", "malformedRecords", AS_NUMBER },
		{ "Resyncs", "resyncs", AS_NUMBER },
		{ NULL },
	};

	for (size_t i = 0; i < array_size(counters); i++) {
		print_title(vty, counters[i].title);
		vty_out(vty, "%10s\n", text_of(json, counters[i].key));
	}
	vty_out(vty, "\n");
	print_table(vty, member_of(json, "feeds"), columns, "No feeds.");
}

DEFUN(show_mrt_counters, show_mrt_counters_cmd,
      "show mrt counters [json]",
      SHOW_STR
      MRT_STR
      "Repairs, tunneled packets, writes and the IGPs' feeds\n"
      JSON_STR)
{
	struct request request;
	struct json_object *json;

	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	json = json_object_new_object();
	counters_describe(json);
	return request_reply(&request, json, print_counters);
}

DEFUN(clear_mrt_counters, clear_mrt_counters_cmd,
      "clear mrt counters",
      CLEAR_STR
      MRT_STR
      "Count from zero again\n")
{
	read_counters();
	for (size_t i = 0; i < array_size(counters); i++)
		cleared.counters[i] = *counters[i].value;
	for (enum igp igp = 0; igp < IGP_COUNT; igp++) {
		cleared.malformed_records[igp] = feed_status(igp)->malformed_records;
		cleared.resyncs[igp] = feed_status(igp)->resyncs;
	}
	return CMD_SUCCESS;
}

void counter_commands_init(void)
{
	install_element(VIEW_NODE, &show_mrt_counters_cmd);
	install_element(ENABLE_NODE, &clear_mrt_counters_cmd);
}
