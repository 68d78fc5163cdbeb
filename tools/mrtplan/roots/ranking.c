// SPDX-License-Identifier: GPL-2.0-or-later
/* Tries routers as the GADAG root (RFC 7811, section 9.1). */
#include "tools/mrtplan/roots/ranking.h"

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/graph.h"

#define SMALLEST_ISLAND 3

static void ranking_free(gpointer ranking)
{
	g_array_unref(((struct ranking *)ranking)->candidates);
	g_array_unref(((struct ranking *)ranking)->members);
	g_free(ranking);
}

static gint compare_centrality(gconstpointer left, gconstpointer right, gpointer atlas)
{
	uint32_t first = *(const uint32_t *)left, second = *(const uint32_t *)right;

	return atlas_is_more_central(atlas, second, first) -
	       atlas_is_more_central(atlas, first, second);
}

static double mean_distance(const struct atlas *atlas, uint32_t router)
{
	uint32_t others = 0;

	for (uint32_t node = 0; node < atlas->arcs.node_count; node++)
		others += node != router && atlas_row(atlas, router)[node] < NO_PATH &&
			  !network_node(atlas->network, node)->is_lan;
	return mean_of(atlas->remoteness[router] / 2, others);
}

static struct ranking *nominate(struct atlas *atlas, const struct islands *islands, uint32_t island,
				uint32_t most)
{
	struct ranking *ranking = g_new(struct ranking, 1);

	ranking->candidates = g_array_new(FALSE, FALSE, sizeof(struct candidate));
	ranking->members = g_array_new(FALSE, FALSE, sizeof(uint32_t));
	for (uint32_t node = 0; node < atlas->arcs.node_count; node++)
		if (islands->of_router[node] == island)
			g_array_append_val(ranking->members, node);
	g_array_sort_with_data(ranking->members, compare_centrality, atlas);
	for (uint32_t rank = 0; rank < ranking->members->len; rank++) {
		struct candidate candidate = { ranking_member(ranking, rank),
					       .centrality = rank + 1 };

		candidate.is_elected = candidate.router == islands->all[island].root;
		if (rank < most || candidate.is_elected) {
			candidate.mean_distance = mean_distance(atlas, candidate.router);
			g_array_append_val(ranking->candidates, candidate);
		}
	}
	return ranking;
}

/* Islands do not affect each other, so one evaluation tries a candidate of each. */
static void try_round(struct network *network, const struct atlas *atlas,
		      const struct adjacencies *adjacencies, const GPtrArray *rankings,
		      unsigned int round)
{
	struct forwarding *forwarding;
	struct evaluation *evaluation;

	for (unsigned int island = 0; island < rankings->len; island++) {
		const struct ranking *ranking = rankings->pdata[island];

		for (unsigned int at = 0; at < ranking->candidates->len; at++)
			network_node(network, ranking_at(ranking, at)->router)->is_chosen_root =
				at == round;
	}
	forwarding = forwarding_new(adjacencies, MRT_LOWPOINT, MRT_POLICY_MRT_ONLY);
	evaluation =
		evaluate(&(struct evaluation_request){ .atlas = atlas, .forwarding = forwarding });
	for (unsigned int island = 0; island < rankings->len; island++) {
		const struct ranking *ranking = rankings->pdata[island];

		if (round >= ranking->candidates->len)
			continue;
		for (unsigned int at = 0; at < ranking->members->len; at++)
			outcome_add(
				&ranking_at(ranking, round)->outcome,
				&evaluation->by_source[ranking_member(ranking, at)][FAILURE_NODE]);
	}
	evaluation_free(evaluation);
	forwarding_free(forwarding);
}

/* By "LFA, then MRT", then by MRT alone. The sort is stable, so centrality breaks ties. */
static gint compare_candidates(gconstpointer left, gconstpointer right)
{
	for (enum scheme scheme = SCHEME_LFA_MRT; scheme <= SCHEME_MRT; scheme++) {
		const struct tally *first =
			&((const struct candidate *)left)->outcome.schemes[scheme];
		const struct tally *second =
			&((const struct candidate *)right)->outcome.schemes[scheme];

		if (first->repaired != second->repaired)
			return first->repaired > second->repaired ? -1 : 1;
		if (first->extra_hops != second->extra_hops)
			return first->extra_hops < second->extra_hops ? -1 : 1;
	}
	return 0;
}

static GPtrArray *rank(struct network *network, struct atlas *atlas, uint32_t most)
{
	struct adjacencies *adjacencies = adjacencies_new(network);
	GPtrArray *rankings = g_ptr_array_new_with_free_func(ranking_free);
	struct mrt_graph *graph = graph_new(network);
	struct islands *islands = islands_find(graph);
	unsigned int rounds = 0;

	for (uint32_t at = 0; at < islands->count && islands->all[at].routers >= SMALLEST_ISLAND;
	     at++) {
		struct ranking *ranking = nominate(atlas, islands, at, most);

		rounds = MAX(rounds, ranking->candidates->len);
		g_ptr_array_add(rankings, ranking);
	}
	islands_free(islands);
	mrt_graph_free(graph);

	progress_begin(rounds * (1 + evaluation_runs(network)), "Trying %u roots", rounds);
	for (unsigned int round = 0; round < rounds; round++)
		try_round(network, atlas, adjacencies, rankings, round);
	progress_end();
	adjacencies_free(adjacencies);
	for (unsigned int at = 0; at < rankings->len; at++)
		g_array_sort(((struct ranking *)rankings->pdata[at])->candidates,
			     compare_candidates);
	return rankings;
}

GPtrArray *rankings_new(struct network *network, uint32_t most, GError **error)
{
	struct atlas *atlas = atlas_new(network, error);
	GPtrArray *rankings = atlas ? rank(network, atlas, most) : NULL;

	atlas_free(atlas);
	return rankings;
}
