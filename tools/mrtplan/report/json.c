// SPDX-License-Identifier: GPL-2.0-or-later
/* A report as JSON. doc/mrtplan.md defines the keys. */
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/report/study.h"

static const char *const scheme_keys[SCHEME_COUNT] = {
	[SCHEME_OPTIMAL] = "optimal", [SCHEME_LFA] = "lfa", [SCHEME_LFA_RLFA] = "lfaRlfa",
	[SCHEME_LFA_MRT] = "lfaMrt",  [SCHEME_MRT] = "mrt",
};

static void add_input(struct json_object *document, const struct study *study)
{
	const struct network *network = study->network;
	struct json_object *notes;

	json_add_text(document, "format", network->format);
	json_add_text(document, "metric", network->metric_source);
	json_add_count(document, "routers", network->nodes->len);
	json_add_count(document, "links", network->links->len);
	json_add_count(document, "lans", study->census.lans);
	json_add_count(document, "selfLoops", network->self_loops);
	json_add_count(document, "parallelLinks", study->census.parallel_links);
	json_add_count(document, "isolatedNodes", study->census.isolated_nodes);
	json_add_count(document, "components", study->census.components);
	json_add_count(document, "duplicateLabels", network->duplicate_labels);
	notes = json_add_array(document, "notes");
	for (unsigned int note = 0; note < network->notes->len; note++)
		json_add_text(notes, NULL, network->notes->pdata[note]);
}

static void add_islands(struct json_object *document, const struct study *study)
{
	struct json_object *list;

	json_add_count(document, "mrtRouters", study->census.members);
	list = json_add_array(document, "islands");
	for (uint32_t index = 0; index < study->islands->count; index++) {
		const struct island *island = &study->islands->all[index];
		struct json_object *entry = json_add_object(list, NULL);

		json_add_text(entry, "root", network_name(study->network, island->root));
		json_add_count(entry, "routers", island->routers);
	}
}

static void add_counts(struct json_object *object, const struct study *study,
		       const struct outcome *outcome)
{
	json_add_count(object, "scenarios", outcome->scenarios);
	json_add_count(object, "protectable", outcome_protectable(outcome));
	for (enum scheme scheme = SCHEME_LFA; scheme < SCHEME_COUNT; scheme++) {
		if (scheme == SCHEME_LFA_RLFA && !study->has_remote_lfa)
			json_add_text(object, scheme_keys[scheme], NULL);
		else
			json_add_count(object, scheme_keys[scheme],
				       outcome->schemes[scheme].repaired);
	}
}

static void add_row(struct json_object *object, const struct network *network,
		    const struct study_row *row, enum failure_kind kind)
{
	const struct tally *tally = &row->outcomes[kind].schemes[row->scheme];
	struct json_object *part;

	json_add_text(object, "scheme", scheme_keys[row->scheme]);
	json_add_text(object, "construction", row->construction);
	json_add_count(object, "repaired", tally->repaired);
	json_add_count(object, "beyondTtl", tally->beyond_ttl);
	part = json_add_array(object, "histogram");
	for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
		json_add_count(part, NULL, tally->histogram[bin]);
	json_add_real(object, "meanExtraHops", tally_mean_extra_hops(tally));
	json_add_real(object, "relativeHops", mean_of(tally->relative_hops, tally->repaired));
	json_add_real(object, "relativeCost", mean_of(tally->relative_cost, tally->repaired));
	if (!tally->repaired)
		return;
	part = json_add_object(object, "longest");
	json_add_count(part, "extraHops", tally->longest.extra_hops);
	json_add_text(part, "source", network_name(network, tally->longest.source));
	json_add_text(part, "destination", network_name(network, tally->longest.destination));
	json_add_text(part, "neighbor", network_name(network, tally->longest.far_end));
}

static void add_protection(struct json_object *object, const struct study *study,
			   enum failure_kind kind)
{
	const struct outcome *outcome = &study->evaluations[MRT_LOWPOINT]->total[kind];
	struct json_object *rows;

	add_counts(object, study, outcome);
	json_add_real(object, "meanPrimaryHops", outcome_mean_primary_hops(outcome));
	rows = json_add_array(object, "pathLengths");
	for (unsigned int row = 0; row < study->row_count; row++)
		add_row(json_add_object(rows, NULL), study->network, &study->rows[row], kind);
}

static void add_weak_points(struct json_object *object, const struct study *study)
{
	const struct network *network = study->network;
	struct json_object *list = json_add_array(object, "routers"), *entry;

	for (unsigned int at = 0; at < study->weak_nodes->len; at++) {
		const struct weak_point *point = weak_point_at(study->weak_nodes, at);

		entry = json_add_object(list, NULL);
		json_add_text(entry, "name", network_name(network, point->index));
		json_add_count(entry, "cutsOff", point->cut_off);
	}
	list = json_add_array(object, "links");
	for (unsigned int at = 0; at < study->weak_links->len; at++) {
		const struct weak_point *point = weak_point_at(study->weak_links, at);
		const struct link *link = network_link(network, point->index);

		entry = json_add_object(list, NULL);
		json_add_text(entry, "from", network_name(network, link->ends[0]));
		json_add_text(entry, "to", network_name(network, link->ends[1]));
		json_add_count(entry, "cutsOff", point->cut_off);
	}
}

static void add_sources(struct json_object *list, const struct study *study)
{
	for (uint32_t router = 0; router < study->network->nodes->len; router++) {
		const struct outcome *outcomes =
			study->evaluations[MRT_LOWPOINT]->by_source[router];
		struct json_object *entry;

		if (network_node(study->network, router)->is_lan)
			continue;
		entry = json_add_object(list, NULL);
		json_add_text(entry, "name", network_name(study->network, router));
		add_counts(json_add_object(entry, "nodeProtection"), study,
			   &outcomes[FAILURE_NODE]);
		add_counts(json_add_object(entry, "linkProtection"), study,
			   &outcomes[FAILURE_LINK]);
	}
}

void study_print_json(const struct study *study)
{
	struct json_object *document = json_new_document();

	add_input(document, study);
	add_islands(document, study);
	add_protection(json_add_object(document, "nodeProtection"), study, FAILURE_NODE);
	add_protection(json_add_object(document, "linkProtection"), study, FAILURE_LINK);
	add_weak_points(json_add_object(document, "unprotectable"), study);
	add_sources(json_add_array(document, "byRouter"), study);
	json_print(document);
}
