// SPDX-License-Identifier: GPL-2.0-or-later
/* Lists a study's main figures. */
#include "tools/mrtplan/advice/figures.h"

#include <math.h>

static void add(GArray *figures, const char *key, const char *title, enum figure_form form,
		double value)
{
	g_array_append_vals(figures, &(struct figure){ key, title, form, value }, 1);
}

static void add_count(GArray *figures, const char *key, const char *title, uint64_t count)
{
	add(figures, key, title, FORM_COUNT, (double)count);
}

static void add_coverage(GArray *figures, const struct outcome *all)
{
	const struct tally *schemes = all->schemes;

	add_count(figures, "scenarios", "Scenarios", all->scenarios);
	add_count(figures, "protectable", "Protectable", outcome_protectable(all));
	add_count(figures, "unprotectable", "Unprotectable",
		  all->scenarios - outcome_protectable(all));
	add_count(figures, "lfa", "Protected by LFA", schemes[SCHEME_LFA].repaired);
	add_count(figures, "lfaRlfa", "  with remote LFA", schemes[SCHEME_LFA_RLFA].repaired);
	add_count(figures, "tiLfa", "Protected by TI-LFA", schemes[SCHEME_TI_LFA].repaired);
	add_count(figures, "mrtd", "Protected by mrtd", schemes[SCHEME_MRTD].repaired);
	add(figures, "mrtdPercent", "  in % of all scenarios", FORM_PERCENT,
	    mean_of(100.0 * (double)schemes[SCHEME_MRTD].repaired, all->scenarios));
}

static void add_detours(GArray *figures, const struct tally *mrtd, const struct delays *delays)
{
	bool is_timed = delays && delays->repairs;

	add(figures, "meanExtraHops", "Extra hops, mean", FORM_AMOUNT, tally_mean_extra_hops(mrtd));
	add_count(figures, "mostExtraHops", "Extra hops, worst", mrtd->longest.extra_hops);
	add_count(figures, "beyondTtl", "Repairs beyond the TTL", mrtd->beyond_ttl);
	add(figures, "medianAddedDelay", "Added delay in ms, median", FORM_AMOUNT,
	    is_timed ? delays->median : NAN);
	add(figures, "p99AddedDelay", "  99th percentile", FORM_AMOUNT,
	    is_timed ? delays->percentile_99 : NAN);
	add(figures, "mostAddedDelay", "  worst", FORM_AMOUNT,
	    is_timed ? delays->worst->added : NAN);
}

static double peak_of(const struct stage_peaks *stage)
{
	return stage->busiest == NO_LINK ? NAN : stage->links[stage->busiest].traffic;
}

static double fullness_of(const struct network *network, const struct stage_peaks *stage)
{
	return stage->fullest == NO_LINK ? NAN
					 : utilisation_of(network, stage->fullest,
							  stage->links[stage->fullest].traffic);
}

static void add_loads(GArray *figures, const struct peaks *peaks)
{
	const struct stage_peaks *repair = &peaks->stages[STAGE_REPAIR];
	const struct stage_peaks *converged = &peaks->stages[STAGE_CONVERGED];
	const struct network *network = peaks->network;

	add(figures, "normalPeak", "Peak load, normal", FORM_AMOUNT, peak_of(&peaks->normal));
	add(figures, "repairPeak", "  in repair", FORM_AMOUNT, peak_of(repair));
	add(figures, "convergedPeak", "  converged", FORM_AMOUNT, peak_of(converged));
	add(figures, "normalUtilization", "Fullest link in %, normal", FORM_PERCENT,
	    fullness_of(network, &peaks->normal));
	add(figures, "repairUtilization", "  in repair", FORM_PERCENT,
	    fullness_of(network, repair));
	add(figures, "convergedUtilization", "  converged", FORM_PERCENT,
	    fullness_of(network, converged));
	add(figures, "repairOverloads", "Failures that overload, in repair", FORM_COUNT,
	    peaks->rated_links ? (double)repair->overloads : NAN);
	add(figures, "convergedOverloads", "  converged", FORM_COUNT,
	    peaks->rated_links ? (double)converged->overloads : NAN);
	add(figures, "unrouted", "Traffic with no route", FORM_AMOUNT, peaks->normal.lost.traffic);
	add(figures, "repairLost", "Most traffic lost in a repair", FORM_AMOUNT,
	    repair->lost.traffic);
}

GArray *figures_of(const struct study *study)
{
	GArray *figures = g_array_new(FALSE, FALSE, sizeof(struct figure));
	struct outcome all = { 0 };

	for (int kind = 0; kind < FAILURE_KINDS; kind++)
		outcome_add(&all, &study->evaluation->total[kind]);
	add_count(figures, "links", "Links", study->network->links->len);
	add_count(figures, "mrtRouters", "Routers with mrtd", study->census.members);
	add_count(figures, "components", "Disconnected parts", study->census.components);
	add_count(figures, "cutRouters", "Routers whose loss splits it", study->weak_nodes->len);
	add_count(figures, "cutLinks", "Links whose loss splits it", study->weak_links->len);
	add_coverage(figures, &all);
	add_detours(figures, &all.schemes[SCHEME_MRTD], study->delays);
	if (study->peaks)
		add_loads(figures, study->peaks);
	return figures;
}
