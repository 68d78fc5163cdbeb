// SPDX-License-Identifier: GPL-2.0-or-later
/* A report as JSON. doc/mrtplan.md defines the keys. */
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/load/output.h"
#include "tools/mrtplan/report/verdict.h"

static const char *const scheme_keys[SCHEME_COUNT] = {
	[SCHEME_OPTIMAL] = "optimal", [SCHEME_LFA] = "lfa",   [SCHEME_LFA_RLFA] = "lfaRlfa",
	[SCHEME_LFA_MRT] = "lfaMrt",  [SCHEME_MRT] = "mrt",   [SCHEME_MRTD] = "mrtd",
	[SCHEME_TI_LFA] = "tiLfa",    [SCHEME_ECMP] = "ecmp",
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
	if (network_id_caveat(network))
		json_add_text(notes, NULL, network_id_caveat(network));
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
		if (!study_has_scheme(study, scheme))
			json_add_text(object, scheme_keys[scheme], NULL);
		else
			json_add_count(object, scheme_keys[scheme],
				       outcome->schemes[scheme].repaired);
	}
}

static void add_row(struct json_object *rows, const struct network *network,
		    const struct outcome *outcome, enum scheme scheme, const char *construction)
{
	const struct tally *tally = &outcome->schemes[scheme];
	struct json_object *object = json_add_object(rows, NULL), *part;

	json_add_text(object, "scheme", scheme_keys[scheme]);
	json_add_text(object, "construction", construction);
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

static void add_rows(struct json_object *rows, const struct study *study, enum failure_kind kind)
{
	const struct outcome *standard = &study->evaluation->total[kind];
	const struct network *network = study->network;

	for (enum scheme scheme = SCHEME_OPTIMAL; scheme <= SCHEME_LFA_RLFA; scheme++)
		if (study_has_scheme(study, scheme))
			add_row(rows, network, standard, scheme, NULL);
	for (int each = 0; each < CONSTRUCTION_COUNT; each++)
		if (each == MRT_LOWPOINT || study->request.constructions[each])
			for (enum scheme scheme = SCHEME_LFA_MRT; scheme <= SCHEME_MRT; scheme++)
				add_row(rows, network, &study->outcomes[each][kind], scheme,
					construction_names[each]);
	add_row(rows, network, standard, SCHEME_MRTD, NULL);
	if (study_has_scheme(study, SCHEME_TI_LFA))
		add_row(rows, network, standard, SCHEME_TI_LFA, NULL);
}

static void add_labels(struct json_object *object, const struct outcome *outcome)
{
	struct json_object *histogram = json_add_array(object, "histogram");

	for (int bin = 0; bin < LABEL_BINS; bin++)
		json_add_count(histogram, NULL, outcome->labels[bin]);
	json_add_count(object, "most", outcome->most_labels);
}

static void add_protection(struct json_object *object, const struct study *study,
			   enum failure_kind kind)
{
	const struct outcome *outcome = &study->evaluation->total[kind];

	add_counts(object, study, outcome);
	json_add_real(object, "meanPrimaryHops", outcome_mean_primary_hops(outcome));
	add_rows(json_add_array(object, "pathLengths"), study, kind);
	if (study_has_scheme(study, SCHEME_TI_LFA))
		add_labels(json_add_object(object, "tiLfaLabels"), outcome);
	else
		json_add_text(object, "tiLfaLabels", NULL);
}

static void add_slow_repair(struct json_object *object, const struct network *network,
			    const struct slow_repair *slow)
{
	struct json_object *path;

	json_add_text(object, "source", network_name(network, slow->lost->from));
	json_add_text(object, "destination", network_name(network, slow->destination));
	json_add_text(object, "neighbor", network_name(network, slow->lost->to.router));
	json_add_count(object, "link", network_link(network, slow->lost->to.link)->number);
	json_add_text(object, "failure", slow->segment ? "segment" : "neighbor");
	json_add_real(object, "primary", slow->primary);
	json_add_real(object, "added", slow->added);
	path = json_add_array(object, "path");
	for (unsigned int at = 0; at < slow->path->len; at++)
		json_add_text(path, NULL, network_name(network, slow_repair_router(slow, at)));
}

static void add_delays(struct json_object *object, const struct network *network,
		       const struct delays *delays)
{
	struct json_object *worst;

	json_add_text(object, "latency", network->latency_source);
	json_add_count(object, "givenLinks", delays->given_links);
	json_add_count(object, "estimatedLinks", delays->estimated_links);
	json_add_count(object, "unknownLinks", delays->unknown_links);
	json_add_count(object, "repairs", delays->repairs);
	json_add_count(object, "leftOut", delays->left_out);
	json_add_real(object, "median", delays->median);
	json_add_real(object, "percentile99", delays->percentile_99);
	worst = json_add_array(object, "worst");
	for (unsigned int at = 0; at < delays->worst_count; at++)
		add_slow_repair(json_add_object(worst, NULL), network, &delays->worst[at]);
}

static void add_verdict(struct json_object *list, const struct study *study)
{
	g_autoptr(GPtrArray) paragraphs = verdict_new(study);

	for (unsigned int at = 0; at < paragraphs->len; at++)
		json_add_text(list, NULL, paragraphs->pdata[at]);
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
		const struct outcome *outcomes = study->evaluation->by_source[router];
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

	add_verdict(json_add_array(document, "verdict"), study);
	add_input(document, study);
	add_islands(document, study);
	add_protection(json_add_object(document, "nodeProtection"), study, FAILURE_NODE);
	add_protection(json_add_object(document, "linkProtection"), study, FAILURE_LINK);
	add_weak_points(json_add_object(document, "unprotectable"), study);
	if (study->delays)
		add_delays(json_add_object(document, "delay"), study->network, study->delays);
	else
		json_add_text(document, "delay", NULL);
	if (study->peaks)
		peaks_add_json(json_add_object(document, "load"), study->peaks);
	else
		json_add_text(document, "load", NULL);
	add_sources(json_add_array(document, "byRouter"), study);
	json_print(document);
}
