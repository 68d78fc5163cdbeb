// SPDX-License-Identifier: GPL-2.0-or-later
/* Loads as JSON. doc/mrtplan.md defines the keys. */
#include <math.h>

#include "tools/mrtplan/load/output.h"

static const char *const stage_keys[STAGE_COUNT] = { "repair", "converged" };

static void add_direction(struct json_object *object, const struct network *network,
			  uint32_t direction)
{
	const struct link *link = network_link(network, direction / 2);

	json_add_text(object, "from", network_name(network, link->ends[direction % 2]));
	json_add_text(object, "to", network_name(network, link->ends[!(direction % 2)]));
	json_add_count(object, "link", link->number);
}

static void add_failure(struct json_object *parent, const char *key, const struct peaks *peaks,
			uint32_t failure)
{
	const struct network *network = peaks->network;
	const struct outage *outage;

	if (failure == NO_FAILURE)
		return;
	outage = peaks_outage(peaks, failure);
	if (outage->node == NO_NODE)
		add_direction(json_add_object(parent, key), network, 2 * outage->link);
	else
		json_add_text(json_add_object(parent, key),
			      network_node(network, outage->node)->is_lan ? "lan" : "router",
			      network_name(network, outage->node));
}

static void add_place(struct json_object *parent, const char *key, const struct peaks *peaks,
		      const struct stage_peaks *stage, uint32_t direction)
{
	struct json_object *object;

	if (direction == NO_LINK) {
		json_add_text(parent, key, NULL);
		return;
	}
	object = json_add_object(parent, key);
	add_direction(object, peaks->network, direction);
	add_failure(object, "failure", peaks, stage->links[direction].failure);
}

static void add_stage(struct json_object *object, const struct peaks *peaks,
		      const struct stage_peaks *stage)
{
	json_add_real(object, "peak",
		      stage->busiest == NO_LINK ? 0 : stage->links[stage->busiest].traffic);
	add_place(object, "busiest", peaks, stage, stage->busiest);
	json_add_real(object, "utilization",
		      stage->fullest == NO_LINK
			      ? NAN
			      : utilisation_of(peaks->network, stage->fullest,
					       stage->links[stage->fullest].traffic));
	add_place(object, "fullest", peaks, stage, stage->fullest);
	json_add_real(object, "lost", stage->lost.traffic);
	if (stage->lost.traffic > 0)
		add_failure(object, "lostIn", peaks, stage->lost.failure);
}

static void add_overloads(struct json_object *list, const struct peaks *peaks)
{
	for (unsigned int at = 0; at < peaks->overloads->len; at++) {
		const struct overload *overload = peaks_overload(peaks, at);
		struct json_object *entry = json_add_object(list, NULL);

		add_failure(entry, "failure", peaks, overload->failure);
		json_add_text(entry, "stage", stage_keys[overload->stage]);
		json_add_count(entry, "overloaded", overload->count);
		add_direction(entry, peaks->network, overload->direction);
		json_add_real(entry, "traffic", overload->traffic);
		json_add_real(entry, "utilization", overload->utilisation);
	}
}

static void add_links(struct json_object *list, const struct peaks *peaks)
{
	for (uint32_t at = 0; at < 2 * peaks->network->links->len; at++) {
		struct json_object *entry = json_add_object(list, NULL);
		double capacity = direction_capacity(peaks->network, at);

		add_direction(entry, peaks->network, at);
		json_add_real(entry, "capacity", capacity ? capacity : NAN);
		json_add_real(entry, "normal", peaks->normal.links[at].traffic);
		for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
			json_add_real(entry, stage_keys[stage],
				      peaks->stages[stage].links[at].traffic);
	}
}

void peaks_add_json(struct json_object *object, const struct peaks *peaks)
{
	json_add_text(object, "demands", peaks->traffic->source);
	json_add_real(object, "traffic", peaks->traffic->total);
	json_add_text(object, "unit", peaks->network->traffic_unit);
	json_add_text(object, "capacities", peaks->network->capacity_source);
	json_add_count(object, "failures", peaks->outages->len);
	add_stage(json_add_object(object, "normal"), peaks, &peaks->normal);
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		add_stage(json_add_object(object, stage_keys[stage]), peaks, &peaks->stages[stage]);
	add_overloads(json_add_array(object, "overloads"), peaks);
	add_links(json_add_array(object, "links"), peaks);
}
