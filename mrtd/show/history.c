// SPDX-License-Identifier: GPL-2.0-or-later
/* show mrt history: what happened? */
#include "mrtd/compat.h"

#include "mrtd/clock.h"
#include "mrtd/frr/log.h"
#include "mrtd/show/history.h"
#include "mrtd/show/repairs.h"
#include "mrtd/show/request.h"
#include "mrtd/show/show.h"

#define HISTORY_LENGTH 256

DEFINE_HOOK(history_recorded, (struct json_object * event), (event));

static struct entry {
	int64_t when;
	struct json_object *event;
} ring[HISTORY_LENGTH];

static uint64_t recorded;

/* Takes the place of the oldest. */
static struct json_object *new_event(const char *name)
{
	struct entry *entry = &ring[recorded++ % HISTORY_LENGTH];

	json_object_put(entry->event);
	*entry = (struct entry){ clock_ms(), json_object_new_object() };
	put_text(entry->event, "event", name);
	return entry->event;
}

void history_clear(void)
{
	for (size_t i = 0; i < HISTORY_LENGTH; i++)
		json_object_put(ring[i].event);
	memset(ring, 0, sizeof(ring));
	recorded = 0;
}

static int on_repair_started(const struct repair_change *change)
{
	struct json_object *event = new_event("repairStarted");

	repair_describe_failure(event, &change->key, change->switched.repair);
	repair_describe_switch(event, &change->switched);
	put_number(event, "prefixes", change->prefixes);
	return hook_call(history_recorded, event);
}

static int on_repair_ended(const struct repair_change *change)
{
	struct json_object *event = new_event("repairEnded");

	repair_describe_failure(event, &change->key, change->switched.repair);
	put_text(event, "cause",
		 repair_event_name(change->started ? REPAIR_DRILL_INTERRUPTED : change->event));
	put_number(event, "durationMs", MIN(change->on_for_ms, (int64_t)UINT32_MAX));
	return hook_call(history_recorded, event);
}

static int on_trees_computed(const struct core_effect *effect)
{
	static const char *const triggers[] = {
		[COMPUTED_ON_JOINING] = "joining",
		[COMPUTED_FOR_TOPOLOGY] = "topologyChange",
		[COMPUTED_FOR_ADVERTS] = "advertChange",
	};
	struct json_object *event = new_event("treesComputed");
	const struct area *area = area_find(router_core(), &effect->swap.area);
	const struct node_key *old_root =
		effect->swap.cause == COMPUTED_ON_JOINING ? NULL : &effect->swap.old_root;
	const struct trees *trees = area->trees;
	const struct node_key *root = NULL;
	bool changed;

	put_area(event, &area->key);
	put_text(event, "trigger", triggers[effect->swap.cause]);
	put_number(event, "computationTimeUs", area->computation_us);
	put_number(event, "islandSize", trees ? mrt_island_size(trees->workspace) : 0);
	if (trees) {
		root = &trees->snapshot->topology->nodes[mrt_root(trees->workspace)].key;
		put_node_by_key(event, "root", &area->key, root);
		put_digest(event, "digest", area->installed_digest);
	}
	changed = root && old_root ? node_key_compare(root, old_root) != 0 : root != old_root;
	put_flag(event, "rootChanged", changed);
	if (changed && old_root)
		put_node_by_key(event, "oldRoot", &area->key, old_root);
	return hook_call(history_recorded, event);
}

static int on_effect(const struct core_effect *effect)
{
	if (effect->type == EFFECT_TREES_SWAPPED)
		return on_trees_computed(effect);
	if (effect->change.ended)
		on_repair_ended(&effect->change);
	return effect->change.started ? on_repair_started(&effect->change) : 0;
}

static void print_repair_event(struct vty *vty, struct json_object *event, bool started)
{
	char why[TEXT_SIZE], time[TEXT_SIZE];

	vty_out(vty, "repair %s: %s on %s, ", started ? "started" : "ended", failure_label(event),
		text_of(event, "interface"));
	if (started)
		vty_out(vty, "%s; %s prefixes switched in %s\n",
			styled(event, "trigger", AS_WORDS, why), text_of(event, "prefixes"),
			styled(event, "switchTimeUs", AS_MICROSECONDS, time));
	else
		vty_out(vty, "%s; on for %s\n", styled(event, "cause", AS_WORDS, why),
			styled(event, "durationMs", AS_MILLISECONDS, time));
}

static void print_computation(struct vty *vty, struct json_object *event)
{
	char why[TEXT_SIZE], time[TEXT_SIZE];

	styled(event, "trigger", AS_WORDS, why);
	if (!member_of(event, "root")) {
		vty_out(vty, "trees removed: %s; this router is in no island\n", why);
		return;
	}
	vty_out(vty, "trees computed: %s; island of %s in %s, %sroot %s\n", why,
		text_of(event, "islandSize"),
		styled(event, "computationTimeUs", AS_MICROSECONDS, time),
		member_of(event, "oldRoot") ? "new " : "", label_of(event, "root"));
}

static void print_history(struct vty *vty, struct json_object *json)
{
	struct json_object *events = member_of(json, "events");

	if (number_of(json, "forgottenEvents"))
		vty_out(vty, "%s earlier events are forgotten.\n",
			text_of(json, "forgottenEvents"));
	if (!length_of(events))
		vty_out(vty, "No events.\n");
	for (size_t i = 0; i < length_of(events); i++) {
		struct json_object *event = item_of(events, i);

		vty_out(vty, "%s  %s %s  ", text_of(event, "time"), text_of(event, "igp"),
			text_of(event, "area"));
		if (member_of(event, "interface"))
			print_repair_event(vty, event, member_of(event, "trigger"));
		else
			print_computation(vty, event);
	}
}

DEFUN(show_mrt_history, show_mrt_history_cmd,
      "show mrt history [json]",
      SHOW_STR
      MRT_STR
      "The latest repairs and computations, oldest first\n"
      JSON_STR)
{
	uint64_t first = recorded > HISTORY_LENGTH ? recorded - HISTORY_LENGTH : 0;
	struct json_object *json, *events;
	struct request request;

	if (!request_open(&request, vty, argc, argv))
		return COMMAND_FAILED;
	json = json_object_new_object();
	put_number(json, "forgottenEvents", first);
	events = put_array(json, "events");
	for (uint64_t i = first; i < recorded; i++) {
		const struct entry *entry = &ring[i % HISTORY_LENGTH];

		put_time(entry->event, "time", entry->when);
		json_object_array_add(events, json_object_get(entry->event));
	}
	return request_reply(&request, json, print_history);
}

DEFUN(clear_mrt_history, clear_mrt_history_cmd,
      "clear mrt history",
      CLEAR_STR
      MRT_STR
      "Forget past repairs and computations\n")
{
	history_clear();
	return CMD_SUCCESS;
}

void history_commands_init(void)
{
	hook_register(router_noted, on_effect);
	install_element(VIEW_NODE, &show_mrt_history_cmd);
	install_element(ENABLE_NODE, &clear_mrt_history_cmd);
}
