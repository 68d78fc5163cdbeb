// SPDX-License-Identifier: GPL-2.0-or-later
/* Compares what one could run; and if asked, the constructions of the GADAG. */
#include "tools/mrtplan/report/comparison.h"

#include <inttypes.h>

#define MOST_ROWS (SCHEME_COUNT + 2 * CONSTRUCTION_COUNT)

struct row {
	enum scheme scheme;
	enum mrt_construction construction;
};

struct rows {
	struct row all[MOST_ROWS];
	unsigned int count;
};

static const char *const scheme_titles[SCHEME_COUNT] = {
	[SCHEME_OPTIMAL] = "Optimal",
	[SCHEME_LFA] = "LFA",
	[SCHEME_LFA_RLFA] = "LFA, then remote LFA",
	[SCHEME_LFA_MRT] = "LFA, then MRT",
	[SCHEME_MRT] = "MRT alone",
	[SCHEME_MRTD] = "mrtd",
	[SCHEME_TI_LFA] = "TI-LFA",
	[SCHEME_ECMP] = "Nothing (ECMP alone)",
};

static struct rows list_rows(const struct study *study)
{
	static const enum scheme choices[] = { SCHEME_ECMP, SCHEME_LFA, SCHEME_LFA_RLFA,
					       SCHEME_TI_LFA, SCHEME_MRTD };
	struct rows rows = { 0 };

	for (size_t at = 0; at < G_N_ELEMENTS(choices); at++)
		if (study_has_scheme(study, choices[at]))
			rows.all[rows.count++] = (struct row){ choices[at], MRT_LOWPOINT };
	for (enum mrt_construction each = 0; each < CONSTRUCTION_COUNT; each++) {
		if (study->request.constructions[each]) {
			rows.all[rows.count++] = (struct row){ SCHEME_LFA_MRT, each };
			rows.all[rows.count++] = (struct row){ SCHEME_MRT, each };
		}
	}
	return rows;
}

static const struct tally *tally_of(const struct study *study, struct row row,
				    enum failure_kind kind)
{
	return &study->outcomes[row.construction][kind].schemes[row.scheme];
}

static void add_title(struct sheet *sheet, struct row row)
{
	if (row.scheme == SCHEME_LFA_MRT || row.scheme == SCHEME_MRT)
		sheet_add(sheet, "%s (%s)", scheme_titles[row.scheme],
			  construction_names[row.construction]);
	else
		sheet_add(sheet, "%s", scheme_titles[row.scheme]);
}

static void add_counts(struct sheet *sheet, const struct study *study, struct row row)
{
	for (int kind = 0; kind < FAILURE_KINDS; kind++) {
		uint64_t repaired = tally_of(study, row, kind)->repaired;

		sheet_add(sheet, "%" PRIu64, repaired);
		sheet_add_percent(sheet, mean_of(100.0 * (double)repaired,
						 study->evaluation->total[kind].scenarios));
	}
}

void comparison_write_coverage(const struct page *page, const struct study *study)
{
	struct sheet *sheet = sheet_new("lrrrr", "|Router fails|%|Link fails|%");
	struct rows rows = list_rows(study);

	page->heading("Coverage");
	sheet_add(sheet, "Scenarios");
	for (int kind = 0; kind < FAILURE_KINDS; kind++) {
		sheet_add(sheet, "%" PRIu64, study->evaluation->total[kind].scenarios);
		sheet_add(sheet, "%s", "");
	}
	sheet_add(sheet, "Protectable");
	add_counts(sheet, study, (struct row){ SCHEME_OPTIMAL, MRT_LOWPOINT });
	for (unsigned int at = 0; at < rows.count; at++) {
		add_title(sheet, rows.all[at]);
		add_counts(sheet, study, rows.all[at]);
	}
	page_show(page, sheet);
	if (study->census.members < study->network->nodes->len - study->census.lans)
		page_say(
			page,
			"Only routers that run MRT have mrtd's repairs. The other schemes are counted on every router.");
}

static void add_share(struct sheet *sheet, uint64_t count, uint64_t total)
{
	if (count)
		sheet_add_percent(sheet, mean_of(100.0 * (double)count, total));
	else
		sheet_add(sheet, "%s", "");
}

static struct sheet *histograms(const struct study *study, const struct rows *rows,
				enum failure_kind kind)
{
	uint64_t protectable = outcome_protectable(&study->evaluation->total[kind]);
	struct sheet *sheet = sheet_new(
		"lbbbbbbbbbb", "Extra hops|0-1|2-3|4-5|6-7|8-9|10-11|12-13|14-15|16+|none");

	for (unsigned int at = 0; at < rows->count; at++) {
		const struct tally *tally = tally_of(study, rows->all[at], kind);

		add_title(sheet, rows->all[at]);
		for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
			add_share(sheet, tally->histogram[bin], protectable);
		add_share(sheet, protectable - tally->repaired, protectable);
	}
	return sheet;
}

static struct sheet *means(const struct study *study, const struct rows *rows,
			   enum failure_kind kind)
{
	struct sheet *sheet = sheet_new("lrrrr", "|Extra hops|At most|Hops/optimal|Cost/optimal");

	for (unsigned int at = 0; at < rows->count; at++) {
		const struct tally *tally = tally_of(study, rows->all[at], kind);

		add_title(sheet, rows->all[at]);
		sheet_add_real(sheet, tally_mean_extra_hops(tally), 2);
		sheet_add_real(sheet, mean_of(tally->longest.extra_hops, tally->repaired > 0), 0);
		sheet_add_real(sheet, mean_of(tally->relative_hops, tally->repaired), 2);
		sheet_add_real(sheet, mean_of(tally->relative_cost, tally->repaired), 2);
	}
	return sheet;
}

static struct sheet *labels(const struct outcome *outcome)
{
	struct sheet *sheet = sheet_new("lrrrrrr", "Extra labels|0|1|2|3|4+|At most");

	sheet_add(sheet, "TI-LFA, %%");
	for (int bin = 0; bin < LABEL_BINS; bin++)
		add_share(sheet, outcome->labels[bin], outcome_protectable(outcome));
	sheet_add(sheet, "%u", outcome->most_labels);
	return sheet;
}

void comparison_write_lengths(const struct page *page, const struct study *study,
			      enum failure_kind kind)
{
	const struct outcome *outcome = &study->evaluation->total[kind];
	struct rows rows = list_rows(study);

	if (!outcome_protectable(outcome))
		return;
	page->heading(kind == FAILURE_NODE ? "Path length when a router fails"
					   : "Path length when a link fails");
	page_say(
		page,
		"Per cent of protectable scenarios, by the hops that the repair adds to a primary path of %.1f hops on average:",
		outcome_mean_primary_hops(outcome));
	page_show(page, histograms(study, &rows, kind));
	page_say(
		page,
		"Means over the scenarios that each row repairs. Optimal is the IGP's path once it has converged.");
	page_show(page, means(study, &rows, kind));
	if (study_has_scheme(study, SCHEME_TI_LFA))
		page_show(page, labels(outcome));
}
