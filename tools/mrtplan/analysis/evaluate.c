// SPDX-License-Identifier: GPL-2.0-or-later
/* Tries every single failure from every router's point of view. */
#include "tools/mrtplan/analysis/evaluate.h"

#include <math.h>

#include "tools/mrtplan/analysis/parallel.h"

struct trial {
	const struct evaluation_request *request;
	struct evaluation *evaluation;
	struct colours colours;
	GMutex cut_off_lock;
};

struct worker {
	struct trial *trial;
	struct vantage vantage;
};

double mean_of(double sum, uint64_t count)
{
	return count ? sum / (double)count : NAN;
}

double outcome_coverage(const struct outcome *outcome, enum scheme scheme)
{
	return mean_of(100.0 * (double)outcome->schemes[scheme].repaired,
		       outcome_protectable(outcome));
}

double outcome_mean_primary_hops(const struct outcome *outcome)
{
	return mean_of((double)outcome->primary_hops, outcome_protectable(outcome));
}

double tally_mean_extra_hops(const struct tally *tally)
{
	return mean_of((double)tally->extra_hops, tally->repaired);
}

static inline length_t repair_by(const struct scenario *scenario, enum scheme scheme)
{
	switch (scheme) {
	case SCHEME_OPTIMAL:
		return scenario->optimal;
	case SCHEME_LFA:
		return scenario->lfa;
	case SCHEME_LFA_RLFA:
		return scenario->lfa < NO_PATH ? scenario->lfa : scenario->remote_lfa;
	case SCHEME_LFA_MRT:
		return scenario->lfa < NO_PATH ? scenario->lfa
					       : scenario->mrtd[MRT_POLICY_MRT_ONLY];
	case SCHEME_MRT:
		return scenario->mrtd[MRT_POLICY_MRT_ONLY];
	case SCHEME_MRTD:
		return scenario->mrtd[MRT_POLICY_SHORTCUTS_FIRST];
	case SCHEME_TI_LFA:
		return scenario->ti_lfa;
	case SCHEME_ECMP:
		break;
	}
	return length_cost(scenario->lfa) == length_cost(scenario->primary) ? scenario->lfa
									    : NO_PATH;
}

static void count_scenario(struct outcome *outcome, const struct scenario *scenario,
			   uint32_t source, uint32_t far_end)
{
	uint32_t primary_hops = length_hops(scenario->primary);
	/* Links may cost nothing, and no ratio to nothing exists. */
	double per_cost = 1.0 / (double)(int64_t)MAX(length_cost(scenario->optimal), 1);
	double per_hop = 1.0 / length_hops(scenario->optimal);

	outcome->primary_hops += primary_hops;
	if (scenario->ti_lfa < NO_PATH) {
		outcome->labels[MIN(scenario->labels, LABEL_BINS - 1)]++;
		outcome->most_labels = MAX(outcome->most_labels, scenario->labels);
	}
#pragma GCC unroll 8
	for (enum scheme scheme = 0; scheme < SCHEME_COUNT; scheme++) {
		struct tally *tally = &outcome->schemes[scheme];
		length_t repair = repair_by(scenario, scheme);
		uint32_t extra = MAX(length_hops(repair), primary_hops) - primary_hops;

		if (repair == NO_PATH)
			continue;
		if (!tally->repaired++ || extra > tally->longest.extra_hops)
			tally->longest = (struct longest_repair){ extra, source,
								  scenario->destination, far_end };
		tally->histogram[MIN(extra / 2, HISTOGRAM_BINS - 1)]++;
		tally->beyond_ttl += length_hops(repair) > LARGEST_TTL;
		tally->extra_hops += extra;
		tally->relative_hops += per_hop * length_hops(repair);
		tally->relative_cost += per_cost * (double)(int64_t)MAX(length_cost(repair), 1);
	}
}

/* The source in the largest piece loses the fewest routers. */
static void note_cut_off(struct trial *trial, const struct failure *failure, uint32_t routers)
{
	struct evaluation *evaluation = trial->evaluation;
	uint32_t *least = failure->lost_node == NO_NODE
				  ? &evaluation->cut_off_by_link[failure->link]
				  : &evaluation->cut_off_by_node[failure->lost_node];

	g_mutex_lock(&trial->cut_off_lock);
	if (!*least || routers < *least)
		*least = routers;
	g_mutex_unlock(&trial->cut_off_lock);
}

static void try_failure(struct worker *worker, const struct failure *failure,
			struct outcome *outcome)
{
	const struct evaluation_request *request = worker->trial->request;
	struct vantage *vantage = &worker->vantage;
	uint32_t cut_off = 0;

	failure_find_scenarios(vantage, failure);
	if (!vantage->scenario_count)
		return;
	failure_find_lfas(vantage, failure);
	if (request->with_ti_lfa)
		failure_find_ti_lfas(vantage, failure);
	if (request->with_remote_lfa)
		failure_find_remote_lfas(vantage, failure);
	failure_find_mrtd_repairs(vantage, failure, &worker->trial->colours);

	outcome->scenarios += vantage->scenario_count;
	for (uint32_t at = 0; at < vantage->scenario_count; at++) {
		if (vantage->scenarios[at].optimal == NO_PATH)
			cut_off++;
		else
			count_scenario(outcome, &vantage->scenarios[at], vantage->source,
				       failure->far_end);
	}
	if (cut_off)
		note_cut_off(worker->trial, failure, cut_off);
}

static void try_routers(struct worker *worker, struct outcome *outcome)
{
	const struct vantage *vantage = &worker->vantage;

	for (unsigned int index = 0; index < vantage->neighbours->len; index++) {
		const struct neighbour *next = neighbour_at(vantage->neighbours, index);
		struct failure failure = { FAILURE_NODE, next->link, next->router, next->router,
					   next->length };

		/* Parallel links to one router count once. */
		if (!index || next->router != neighbour_at(vantage->neighbours, index - 1)->router)
			try_failure(worker, &failure, outcome);
	}
}

static void try_links(struct worker *worker, struct outcome *outcome)
{
	const struct atlas *atlas = worker->vantage.atlas;

	for_each_arc (arc, &atlas->arcs, worker->vantage.source) {
		bool is_lan = network_node(atlas->network, arc->to)->is_lan;
		struct failure failure = { FAILURE_LINK, arc->link, arc->to,
					   is_lan ? arc->to : NO_NODE, arc->length };

		try_failure(worker, &failure, outcome);
	}
}

static void try_sources(struct jobs *jobs, void *context)
{
	struct worker worker = { .trial = context };
	const struct evaluation_request *request = worker.trial->request;

	vantage_init(&worker.vantage, request->atlas, request->forwarding->adjacencies);
	for (uint32_t job; jobs_take(jobs, &job);) {
		uint32_t source = worker.trial->colours.first + job;
		/* Counted here: the next source's cells share a cache line with this one's. */
		struct outcome outcomes[FAILURE_KINDS] = { 0 };

		if (network_node(request->atlas->network, source)->is_lan)
			continue;
		vantage_move(&worker.vantage, source);
		try_routers(&worker, &outcomes[FAILURE_NODE]);
		if (request->with_links)
			try_links(&worker, &outcomes[FAILURE_LINK]);
		for (int kind = 0; kind < FAILURE_KINDS; kind++)
			worker.trial->evaluation->by_source[source][kind] = outcomes[kind];
	}
	vantage_clear(&worker.vantage);
}

static void add_tally(struct tally *sum, const struct tally *part)
{
	if (!sum->repaired || part->longest.extra_hops > sum->longest.extra_hops)
		sum->longest = part->longest;
	sum->repaired += part->repaired;
	sum->beyond_ttl += part->beyond_ttl;
	sum->extra_hops += part->extra_hops;
	sum->relative_hops += part->relative_hops;
	sum->relative_cost += part->relative_cost;
	for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
		sum->histogram[bin] += part->histogram[bin];
}

void outcome_add(struct outcome *sum, const struct outcome *part)
{
	sum->scenarios += part->scenarios;
	sum->primary_hops += part->primary_hops;
	sum->most_labels = MAX(sum->most_labels, part->most_labels);
	for (int bin = 0; bin < LABEL_BINS; bin++)
		sum->labels[bin] += part->labels[bin];
	for (enum scheme scheme = 0; scheme < SCHEME_COUNT; scheme++)
		add_tally(&sum->schemes[scheme], &part->schemes[scheme]);
}

unsigned int evaluation_runs(const struct network *network)
{
	return 2 * colours_block_count(network);
}

struct evaluation *evaluate(const struct evaluation_request *request)
{
	const struct network *network = request->atlas->network;
	struct evaluation *evaluation = g_new0(struct evaluation, 1);
	struct trial trial = { .request = request, .evaluation = evaluation };

	evaluation->by_source = g_malloc0_n(network->nodes->len, sizeof(*evaluation->by_source));
	evaluation->cut_off_by_node = g_new0(uint32_t, network->nodes->len);
	evaluation->cut_off_by_link = g_new0(uint32_t, network->links->len);
	g_mutex_init(&trial.cut_off_lock);
	colours_init(&trial.colours, request->forwarding);
	while (colours_next_block(&trial.colours))
		parallel_run(trial.colours.count, try_sources, &trial);
	colours_clear(&trial.colours);
	g_mutex_clear(&trial.cut_off_lock);
	for (uint32_t source = 0; source < network->nodes->len; source++)
		for (int kind = 0; kind < FAILURE_KINDS; kind++)
			outcome_add(&evaluation->total[kind], &evaluation->by_source[source][kind]);
	return evaluation;
}

void evaluation_free(struct evaluation *evaluation)
{
	if (!evaluation)
		return;
	g_free(evaluation->by_source);
	g_free(evaluation->cut_off_by_node);
	g_free(evaluation->cut_off_by_link);
	g_free(evaluation);
}

bool coverage_count(const struct network *network, struct outcome outcomes[FAILURE_KINDS],
		    GError **error)
{
	struct atlas *atlas = atlas_new(network, error);
	struct adjacencies *adjacencies;
	struct forwarding *forwarding;
	struct evaluation *evaluation;

	if (!atlas)
		return false;
	adjacencies = adjacencies_new(network);
	forwarding = forwarding_new(adjacencies, MRT_LOWPOINT, MRT_POLICY_SHORTCUTS_FIRST);
	evaluation =
		evaluate(&(struct evaluation_request){ atlas, forwarding, .with_links = true });
	for (int kind = 0; kind < FAILURE_KINDS; kind++)
		outcomes[kind] = evaluation->total[kind];
	evaluation_free(evaluation);
	forwarding_free(forwarding);
	adjacencies_free(adjacencies);
	atlas_free(atlas);
	return true;
}
