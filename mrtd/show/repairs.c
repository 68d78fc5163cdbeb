// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt neighbor, show mrt repair and the drill: this router's adjacencies and their tables. */
#include "mrtd/compat.h"

#include "mrtd/clock.h"
#include "mrtd/core/hold.h"
#include "mrtd/core/work.h"
#include "mrtd/frr/log.h"
#include "mrtd/show/repairs.h"
#include "mrtd/show/show.h"
#include "mrtd/show/target.h"
#include "mrtd/frr/zebra.h"

#define DEFAULT_DRILL_SECONDS 10

void repair_describe_failure(struct json_object *json, const struct repair_key *key,
			     uint32_t number)
{
	put_area(json, &key->area);
	put_text(json, "interface", zebra_interface_name(key->ifindex));
	put_text(json, "failure", key->whole_segment ? "segment" : "neighbor");
	if (!key->whole_segment)
		put_node_by_key(json, "neighbor", &key->area, &key->neighbour);
	put_number(json, "table", router_core()->started_with.first_repair_table + number);
}

const char *failure_label(struct json_object *json)
{
	return member_of(json, "neighbor") ? label_of(json, "neighbor") : "the LAN";
}

void repair_describe_switch(struct json_object *json, const struct switch_report *report)
{
	static const char *const causes[] = {
		[SWITCH_CARRIER_LOSS] = "carrierLoss",
		[SWITCH_ADJACENCY_LOSS] = "adjacencyLoss",
		[SWITCH_DRILL] = "drill",
	};

	put_text(json, "trigger", causes[report->cause]);
	put_number(json, "switchTimeUs", report->duration_us);
}

static void describe_repair(struct json_object *json, const struct repair *repair)
{
	repair_describe_failure(json, &repair->key, repair->number);
	put_number(json, "prefixes", repair->prefix_count);
	put_text(json, "state", repair_state_name(repair->state));
	if (repair->state == REPAIR_ARMED)
		return;
	repair_describe_switch(json, &repair->switched);
	put_time(json, "started", repair->switched_at);
	if (repair->state == REPAIR_DRILL)
		put_number(json, "endsInMs", MAX(repair->drill_until - clock_ms(), 0));
}

/* In the order of the neighbours, with a LAN before its first. */
void repairs_describe(struct json_object *array, const struct area *area)
{
	const struct repair *segment = NULL;
	const struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour) {
		if (neighbour->segment_repair && neighbour->segment_repair != segment) {
			segment = neighbour->segment_repair;
			describe_repair(append_object(array), segment);
		}
		if (neighbour->repair)
			describe_repair(append_object(array), neighbour->repair);
	}
}

static void describe_area_repairs(struct json_object *json, const struct area *area)
{
	repairs_describe(put_array(json, "repairs"), area);
}

static void print_repairs(struct vty *vty, struct json_object *json)
{
	static const struct field columns[] = {
		{ "Interface", "interface" },
		{ "Loss of", "failure" },
		{ "Neighbor", "neighbor", AS_NAME },
		{ "Table", "table", AS_NUMBER },
		{ "Prefixes", "prefixes", AS_NUMBER },
		{ "State", "state" },
		{ "Trigger", "trigger", AS_WORDS },
		{ "On for", "startedAgoMs", AS_MILLISECONDS },
		{ "Ends in", "endsInMs", AS_MILLISECONDS },
		{ NULL },
	};

	print_table(vty, member_of(json, "repairs"), columns, "No repairs.");
}

DEFUN(show_mrt_repair, show_mrt_repair_cmd,
      "show mrt repair " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      "The failures that this router is ready for, and those that it is repairing\n"
      SCOPE_HELP
      JSON_STR)
{
	return show_areas(vty, argc, argv, describe_area_repairs, print_repairs);
}

static void describe_neighbour(struct json_object *json, const struct area *area,
			       const struct neighbour *neighbour)
{
	const struct igp_adjacency *adjacency = &neighbour->adjacency;
	const char *interface = zebra_interface_name(adjacency->ifindex);
	const char *state = neighbour->working ? "up" : "down";

	if (neighbour->present && !adjacency->established)
		state = "forming";
	put_text(json, "interface", interface);
	put_node_by_key(json, "neighbor", &area->key, &adjacency->neighbour);
	put_address(json, "address",
		    adjacency->ipv4.family != AF_UNSPEC ? &adjacency->ipv4 : &adjacency->ipv6);
	put_text(json, "state", state);
	put_flag(json, "lan", adjacency->on_lan);
	put_flag(json, "bfd", adjacency->has_bfd);
	put_flag(json, "inIsland",
		 area->trees && mrt_in_island(area->trees->workspace, neighbour->router));
	put_flag(json, "inTrees",
		 area->trees && mrt_in_island(area->trees->workspace, neighbour->router) &&
			 mrt_link_direction(area->trees->workspace, neighbour->link));
	if (neighbour->repair)
		put_text(json, "repairState", repair_state_name(neighbour->repair->state));
}

static void describe_neighbours(struct json_object *json, const struct area *area)
{
	struct json_object *list = put_array(json, "neighbors");
	const struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (area, neighbour)
		describe_neighbour(append_object(list), area, neighbour);
}

static void print_neighbours(struct vty *vty, struct json_object *json)
{
	static const struct field columns[] = {
		{ "Interface", "interface" },
		{ "Neighbor", "neighbor", AS_NAME },
		{ "Address", "address" },
		{ "State", "state" },
		{ "LAN", "lan" },
		{ "BFD", "bfd" },
		{ "Island", "inIsland" },
		{ "Trees", "inTrees" },
		{ "Repair", "repairState" },
		{ NULL },
	};

	print_table(vty, member_of(json, "neighbors"), columns, "No neighbors.");
}

DEFUN(show_mrt_neighbor, show_mrt_neighbor_cmd,
      "show mrt neighbor " SCOPE_SYNTAX " [json]",
      SHOW_STR
      MRT_STR
      "IGP adjacencies, and their part in MRT\n"
      SCOPE_HELP
      JSON_STR)
{
	return show_areas(vty, argc, argv, describe_neighbours, print_neighbours);
}

static void print_drills(struct vty *vty, struct json_object *json)
{
	struct json_object *list = member_of(json, "repairs");
	char text[TEXT_SIZE];

	for (size_t i = 0; i < length_of(list); i++) {
		struct json_object *drill = item_of(list, i);

		vty_out(vty, "%s: ", area_title(drill, text));
		if (member_of(drill, "refusal"))
			vty_out(vty, "no drill, since %s.\n", text_of(drill, "refusal"));
		else
			vty_out(vty, "%s prefixes go around %s on %s for %s.\n",
				text_of(drill, "prefixes"), failure_label(drill),
				text_of(drill, "interface"),
				styled(drill, "endsInMs", AS_MILLISECONDS, text));
	}
}

/* Without a neighbour, the tables that loss of carrier would turn on. */
static bool is_drilled(const struct repair *repair, const char *interface, const char *neighbour)
{
	if (!strmatch(zebra_interface_name(repair->key.ifindex), interface))
		return false;
	if (!neighbour)
		return repair->key.whole_segment || !repair->key.on_lan;
	return !repair->key.whole_segment &&
	       node_is_called(repair->area, &repair->key.neighbour, neighbour);
}

/* Returns how many started, and lists those that did not with the reason. */
static size_t start_drills(const struct request *request, struct json_object *list)
{
	const char *interface = request_argument(request, "interface");
	const char *neighbour = request_argument(request, "router");
	uint32_t seconds = request_number(request, "seconds", DEFAULT_DRILL_SECONDS);
	/* Asked once, as each drill that starts makes work. */
	const bool written = work_is_written(router_core());
	struct repair *repair;
	size_t started = 0;
	struct area *area;

	FOR_EACH_AREA (router_core(), area) {
		FOR_EACH_REPAIR (area, repair) {
			struct json_object *json;
			const char *refusal;

			if (!is_drilled(repair, interface, neighbour))
				continue;
			refusal = drill_refusal(repair, written);
			if (!refusal)
				router_drill(repair->number, seconds * 1000);
			started += !refusal;
			json = append_object(list);
			describe_repair(json, repair);
			put_text(json, "refusal", refusal);
		}
	}
	return started;
}

DEFUN(mrt_drill, mrt_drill_cmd,
      "mrt drill IFNAME$interface [neighbor ROUTER$router] [seconds (1-3600)$seconds] [json]",
      MRT_STR
      "Move traffic onto its repair for a while, though nothing has failed\n"
      "The interface to take for lost\n"
      "Take only one of its neighbors for lost\n"
      ROUTER_HELP
      "How long\n"
      "Seconds (default 10)\n"
      JSON_STR)
{
	const char *interface = argument(argc, argv, "interface");
	const char *neighbour = argument(argc, argv, "router");
	struct json_object *json, *list;
	struct request request;

	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	json = json_object_new_object();
	list = put_array(json, "repairs");
	if (start_drills(&request, list))
		return request_reply(&request, json, print_drills);

	if (length_of(list))
		request_refuse(&request, "drillRefused", "No drill on %s: %s", interface,
			       text_of(item_of(list, 0), "refusal"));
	else
		request_refuse(&request, "unknownNeighbor", "mrtd has no neighbor %s%son %s%s",
			       neighbour ? neighbour : "", neighbour ? " " : "", interface,
			       disabled_hint());
	json_object_put(json);
	return COMMAND_FAILED;
}

DEFUN(clear_mrt_drill, clear_mrt_drill_cmd,
      "clear mrt drill",
      CLEAR_STR
      MRT_STR
      "End every drill now\n")
{
	struct repair *repair;
	struct area *area;

	FOR_EACH_AREA (router_core(), area)
		FOR_EACH_REPAIR (area, repair)
			if (repair->state == REPAIR_DRILL)
				router_drill(repair->number, 0);
	return CMD_SUCCESS;
}

void repair_commands_init(void)
{
	install_element(VIEW_NODE, &show_mrt_neighbor_cmd);
	install_element(VIEW_NODE, &show_mrt_repair_cmd);
	install_element(ENABLE_NODE, &mrt_drill_cmd);
	install_element(ENABLE_NODE, &clear_mrt_drill_cmd);
}
