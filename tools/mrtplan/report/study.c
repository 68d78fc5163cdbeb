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

static void add_row(struct study *study, enum scheme scheme, enum mrt_construction construction)
{
	study->rows[study->row_count++] = (struct study_row){
		.scheme = scheme,
		.construction = scheme >= SCHEME_LFA_MRT ? construction_names[construction] : NULL,
		.outcomes = study->evaluations[construction]->total,
	};
}

static void evaluate_construction(struct study *study, const struct atlas *atlas,
				  struct colours *colours, const struct mrt_graph *graph,
				  enum mrt_construction construction)
{
	struct evaluation_request request = {
		.atlas = atlas,
		.colours = colours,
		.with_remote_lfa = study->has_remote_lfa && construction == MRT_LOWPOINT,
		.with_links = true,
	};

	progress_begin(COLOURS_RUNS + 1, "Repairs (%s)", construction_names[construction]);
	colours_measure(colours, graph, construction);
	study->evaluations[construction] = evaluate(&request);
	progress_end();

	if (construction == MRT_LOWPOINT) {
		add_row(study, SCHEME_OPTIMAL, construction);
		add_row(study, SCHEME_LFA, construction);
	}
	if (request.with_remote_lfa)
		add_row(study, SCHEME_LFA_RLFA, construction);
	add_row(study, SCHEME_LFA_MRT, construction);
	add_row(study, SCHEME_MRT, construction);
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

static struct study *run_study(const struct atlas *atlas, struct colours *colours,
			       const struct row_choice *choice)
{
	const struct network *network = atlas->network;
	struct mrt_graph *graph = graph_new(network);
	struct study *study = g_new0(struct study, 1);
	const struct evaluation *standard;

	study->network = network;
	study->census = census_take(network, &atlas->arcs);
	study->islands = islands_find(graph);
	study->most_central = find_most_central(atlas, study->islands);
	study->has_remote_lfa = choice->remote_lfa;
	for (enum mrt_construction each = MRT_LOWPOINT; each < CONSTRUCTION_COUNT; each++)
		if (each == MRT_LOWPOINT || choice->constructions[each])
			evaluate_construction(study, atlas, colours, graph, each);
	standard = study->evaluations[MRT_LOWPOINT];
	study->weak_nodes = list_weak_points(standard->cut_off_by_node, network->nodes->len);
	study->weak_links = list_weak_points(standard->cut_off_by_link, network->links->len);
	mrt_graph_free(graph);
	return study;
}

struct study *study_new(const struct network *network, const struct row_choice *choice,
			GError **error)
{
	struct study *study = NULL;
	struct atlas *atlas = NULL;
	struct colours colours;

	if (colours_init(&colours, network, error) && (atlas = atlas_new(network, error)))
		study = run_study(atlas, &colours, choice);
	atlas_free(atlas);
	colours_clear(&colours);
	return study;
}

void study_free(struct study *study)
{
	for (int construction = 0; construction < CONSTRUCTION_COUNT; construction++)
		evaluation_free(study->evaluations[construction]);
	islands_free(study->islands);
	g_array_unref(study->weak_nodes);
	g_array_unref(study->weak_links);
	g_free(study);
}
