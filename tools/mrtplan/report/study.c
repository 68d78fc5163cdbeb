// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs the evaluations of a report. */
#include "tools/mrtplan/report/study.h"

#include "tools/mrtplan/analysis/parallel.h"

const char *const construction_names[CONSTRUCTION_COUNT] = {
	[MRT_LOWPOINT] = "lowpoint",
	[MRT_SPF_BASED] = "spf",
	[MRT_HYBRID] = "hybrid",
	[MRT_DESTINATION_ROOTED] = "destination-rooted",
};

static void evaluate_construction(struct study *study, const struct atlas *atlas,
				  enum mrt_construction construction)
{
	bool is_standard = construction == MRT_LOWPOINT;
	struct evaluation_request request = {
		.atlas = atlas,
		.with_remote_lfa = is_standard && study->request.remote_lfa,
		.with_ti_lfa = is_standard && study->request.ti_lfa,
		.with_links = true,
	};

	progress_begin(1 + evaluation_runs(study->network), "Repairs (%s)",
		       construction_names[construction]);
	request.forwarding = study->forwarding =
		forwarding_new(study->adjacencies, construction,
			       is_standard ? MRT_POLICY_SHORTCUTS_FIRST : MRT_POLICY_MRT_ONLY);
	study->evaluation = evaluate(&request);
	progress_end();
	for (int kind = 0; kind < FAILURE_KINDS; kind++)
		study->outcomes[construction][kind] = study->evaluation->total[kind];
}

/* The standard comes last, so that only one construction's tables are held at a time. */
static void evaluate_constructions(struct study *study, const struct atlas *atlas)
{
	for (enum mrt_construction each = MRT_LOWPOINT + 1; each < CONSTRUCTION_COUNT; each++) {
		if (!study->request.constructions[each])
			continue;
		evaluate_construction(study, atlas, each);
		evaluation_free(study->evaluation);
		forwarding_free(study->forwarding);
	}
	evaluate_construction(study, atlas, MRT_LOWPOINT);
}

static gint compare_weak_points(gconstpointer left, gconstpointer right)
{
	const struct weak_point *first = left, *second = right;

	return (first->cut_off < second->cut_off) - (first->cut_off > second->cut_off);
}

static GArray *list_weak_points(const uint32_t *cut_off, uint32_t count)
{
	GArray *points = g_array_new(FALSE, FALSE, sizeof(struct weak_point));

	for (uint32_t index = 0; index < count; index++)
		if (cut_off[index])
			g_array_append_vals(points, &(struct weak_point){ index, cut_off[index] },
					    1);
	g_array_sort(points, compare_weak_points);
	return points;
}

static uint32_t find_most_central(const struct atlas *atlas, const struct islands *islands)
{
	uint32_t best = NO_NODE;

	for (uint32_t node = 0; node < atlas->arcs.node_count; node++)
		if (islands->of_router[node] == 0 &&
		    (best == NO_NODE || atlas_is_more_central(atlas, node, best)))
			best = node;
	return best;
}

static void survey_network(struct study *study, const struct atlas *atlas)
{
	struct mrt_graph *graph = graph_new(study->network);

	study->census = census_take(study->network, &atlas->arcs);
	study->islands = islands_find(graph);
	study->most_central = find_most_central(atlas, study->islands);
	study->adjacencies = adjacencies_new(study->network);
	mrt_graph_free(graph);
}

struct study *study_new(const struct network *network, const struct study_request *request,
			GError **error)
{
	struct atlas *atlas = atlas_new(network, error);
	struct study *study;

	if (!atlas)
		return NULL;
	study = g_new0(struct study, 1);
	study->network = network;
	study->request = *request;
	survey_network(study, atlas);
	evaluate_constructions(study, atlas);
	atlas_free(atlas);
	study->weak_nodes =
		list_weak_points(study->evaluation->cut_off_by_node, network->nodes->len);
	study->weak_links =
		list_weak_points(study->evaluation->cut_off_by_link, network->links->len);
	study->delays = delays_measure(study->forwarding);
	if (request->traffic)
		study->peaks = peaks_find(study->forwarding, request->traffic, NULL);
	return study;
}

void study_free(struct study *study)
{
	peaks_free(study->peaks);
	delays_free(study->delays);
	evaluation_free(study->evaluation);
	forwarding_free(study->forwarding);
	adjacencies_free(study->adjacencies);
	islands_free(study->islands);
	g_array_unref(study->weak_nodes);
	g_array_unref(study->weak_links);
	g_free(study);
}

bool study_has_scheme(const struct study *study, enum scheme scheme)
{
	if (scheme == SCHEME_LFA_RLFA)
		return study->request.remote_lfa;
	return scheme != SCHEME_TI_LFA || study->request.ti_lfa;
}

enum failure_kind study_worst_detour(const struct study *study)
{
	const struct outcome *total = study->evaluation->total;
	const struct tally *routers = &total[FAILURE_NODE].schemes[SCHEME_MRTD];
	const struct tally *links = &total[FAILURE_LINK].schemes[SCHEME_MRTD];

	return routers->longest.extra_hops > links->longest.extra_hops ? FAILURE_NODE
								       : FAILURE_LINK;
}
