// SPDX-License-Identifier: GPL-2.0-or-later
/* The sections of a report for people. */
#include "tools/mrtplan/report/page.h"

#include <inttypes.h>

static const char *const scheme_titles[SCHEME_COUNT] = {
	[SCHEME_OPTIMAL] = "Optimal",
	[SCHEME_LFA] = "LFA",
	[SCHEME_LFA_RLFA] = "LFA, then remote LFA",
	[SCHEME_LFA_MRT] = "LFA, then MRT",
	[SCHEME_MRT] = "MRT alone",
};

static G_GNUC_PRINTF(2, 3) void say(const struct page *page, const char *format, ...)
{
	g_autofree char *text = NULL;
	va_list arguments;

	va_start(arguments, format);
	text = g_strdup_vprintf(format, arguments);
	va_end(arguments);
	page->paragraph(text);
}

static void show(const struct page *page, struct sheet *sheet)
{
	page->table(sheet);
	sheet_free(sheet);
}

static void add_oddity(struct sheet *sheet, const char *what, uint32_t count, const char *remark)
{
	if (!count)
		return;
	sheet_add(sheet, "%s", what);
	sheet_add(sheet, "%u%s", count, remark);
}

static void add_islands(struct sheet *sheet, const struct study *study)
{
	const struct network *network = study->network;
	const struct island *largest = study->islands->all;
	const struct node *root;

	if (study->census.members < network->nodes->len - study->census.lans) {
		sheet_add(sheet, "Routers that run MRT");
		sheet_add(sheet, "%u", study->census.members);
	}
	if (!study->islands->count)
		return;
	if (study->islands->count > 1) {
		sheet_add(sheet, "MRT islands");
		sheet_add(sheet, "%u; the largest has %u of the routers", study->islands->count,
			  largest->routers);
	}
	root = network_node(network, largest->root);
	sheet_add(sheet, "GADAG root");
	sheet_add(sheet, "%s (%s)", root->name, root->is_chosen_root ? "as asked" : "elected");
	sheet_add(sheet, "Most central router");
	sheet_add(sheet, "%s (see mrtplan roots)", network_name(network, study->most_central));
}

static void write_network(const struct page *page, const struct study *study)
{
	const struct network *network = study->network;
	const struct census *census = &study->census;
	struct sheet *sheet = sheet_new("ll", "");

	page->heading("Network");
	sheet_add(sheet, "Format");
	sheet_add(sheet, "%s", network->format);
	sheet_add(sheet, "Metric");
	sheet_add(sheet, "%s", network->metric_source);
	add_oddity(sheet, "Routers", network->nodes->len - census->lans, "");
	add_oddity(sheet, "LANs", census->lans, "");
	add_oddity(sheet, "Links", network->links->len, "");
	add_oddity(sheet, "Parallel links", census->parallel_links, ", among those");
	add_oddity(sheet, "Self-loops", network->self_loops, ", left out");
	add_oddity(sheet, "Duplicate labels", network->duplicate_labels, ", renamed to NAME#ID");
	add_oddity(sheet, "Isolated nodes", census->isolated_nodes, "");
	if (census->components > 1)
		add_oddity(sheet, "Disconnected parts", census->components, "");
	add_islands(sheet, study);
	show(page, sheet);
}

static void write_coverage(const struct page *page, const struct study *study)
{
	const struct outcome *outcomes = study->evaluations[MRT_LOWPOINT]->total;
	struct sheet *sheet = sheet_new("lrrrr", "|Router fails|%|Link fails|%");

	page->heading("Coverage");
	say(page,
	    "A scenario is a router, a destination, and the failure of the next router or link on a shortest path. It is protectable if some path is left.");
	sheet_add(sheet, "Scenarios");
	for (int kind = 0; kind < FAILURE_KINDS; kind++) {
		sheet_add(sheet, "%" PRIu64, outcomes[kind].scenarios);
		sheet_add(sheet, "%s", "");
	}
	for (enum scheme scheme = SCHEME_OPTIMAL; scheme < SCHEME_COUNT; scheme++) {
		if (scheme == SCHEME_LFA_RLFA && !study->has_remote_lfa)
			continue;
		sheet_add(sheet, "%s",
			  scheme == SCHEME_OPTIMAL ? "Protectable" : scheme_titles[scheme]);
		for (int kind = 0; kind < FAILURE_KINDS; kind++) {
			sheet_add(sheet, "%" PRIu64, outcomes[kind].schemes[scheme].repaired);
			sheet_add_percent(sheet, outcome_coverage(&outcomes[kind], scheme));
		}
	}
	show(page, sheet);
	if (study->census.members < study->network->nodes->len - study->census.lans)
		say(page,
		    "Only routers that run MRT have MRT repairs. LFA is counted on every router.");
}

static void add_row_title(struct sheet *sheet, const struct study_row *row)
{
	if (row->construction)
		sheet_add(sheet, "%s (%s)", scheme_titles[row->scheme], row->construction);
	else
		sheet_add(sheet, "%s", scheme_titles[row->scheme]);
}

static void add_share(struct sheet *sheet, uint64_t count, uint64_t total)
{
	if (count)
		sheet_add_percent(sheet, mean_of(100.0 * (double)count, total));
	else
		sheet_add(sheet, "%s", "");
}

static struct sheet *histograms(const struct study *study, enum failure_kind kind)
{
	struct sheet *sheet = sheet_new(
		"lbbbbbbbbbb", "Extra hops|0-1|2-3|4-5|6-7|8-9|10-11|12-13|14-15|16+|none");

	for (const struct study_row *row = study->rows; row < study->rows + study->row_count;
	     row++) {
		const struct tally *tally = &row->outcomes[kind].schemes[row->scheme];
		uint64_t protectable = outcome_protectable(&row->outcomes[kind]);

		add_row_title(sheet, row);
		for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
			add_share(sheet, tally->histogram[bin], protectable);
		add_share(sheet, protectable - tally->repaired, protectable);
	}
	return sheet;
}

static struct sheet *means(const struct study *study, enum failure_kind kind)
{
	struct sheet *sheet = sheet_new("lrrrr", "|Extra hops|At most|Hops/optimal|Cost/optimal");

	for (const struct study_row *row = study->rows; row < study->rows + study->row_count;
	     row++) {
		const struct tally *tally = &row->outcomes[kind].schemes[row->scheme];

		add_row_title(sheet, row);
		sheet_add_real(sheet, tally_mean_extra_hops(tally), 2);
		sheet_add_real(sheet, mean_of(tally->longest.extra_hops, tally->repaired > 0), 0);
		sheet_add_real(sheet, mean_of(tally->relative_hops, tally->repaired), 2);
		sheet_add_real(sheet, mean_of(tally->relative_cost, tally->repaired), 2);
	}
	return sheet;
}

static void write_lengths(const struct page *page, const struct study *study,
			  enum failure_kind kind)
{
	const struct outcome *outcome = &study->evaluations[MRT_LOWPOINT]->total[kind];
	const struct longest_repair *longest = &outcome->schemes[SCHEME_LFA_MRT].longest;
	const struct network *network = study->network;

	if (!outcome_protectable(outcome))
		return;
	page->heading(kind == FAILURE_NODE ? "Path length when a router fails"
					   : "Path length when a link fails");
	say(page,
	    "Per cent of protectable scenarios, by the hops that the repair adds to a primary path of %.1f hops on average. Optimal is the IGP's path once it has converged. mrtd runs \"LFA, then MRT (lowpoint)\" by default.",
	    outcome_mean_primary_hops(outcome));
	show(page, histograms(study, kind));
	say(page, "Means over the scenarios that each row repairs:");
	show(page, means(study, kind));
	if (longest->extra_hops)
		say(page, "The default's longest detour is from %s to %s, when %s%s fails.",
		    network_name(network, longest->source),
		    network_name(network, longest->destination),
		    kind == FAILURE_LINK ? "the link to " : "",
		    network_name(network, longest->far_end));
	if (outcome->schemes[SCHEME_LFA_MRT].beyond_ttl)
		say(page,
		    "Warning: %" PRIu64
		    " of its repairs take over %d hops, which no packet's TTL allows. Try another root, or smaller areas.",
		    outcome->schemes[SCHEME_LFA_MRT].beyond_ttl, LARGEST_TTL);
}

static void write_weak_points(const struct page *page, const struct network *network,
			      const GArray *points, bool of_links)
{
	unsigned int shown = MIN(points->len, page->longest_list);
	struct sheet *sheet;

	if (!points->len) {
		say(page, "No single %s splits the network.", of_links ? "link" : "router");
		return;
	}
	say(page, "%s whose loss splits the network: %u.", of_links ? "Links" : "Routers and LANs",
	    points->len);
	sheet = of_links ? sheet_new("llr", "From|To|Routers cut off")
			 : sheet_new("lr", "Name|Routers cut off");
	for (unsigned int at = 0; at < shown; at++) {
		const struct weak_point *point = weak_point_at(points, at);

		if (of_links) {
			const struct link *link = network_link(network, point->index);

			sheet_add(sheet, "%s", network_name(network, link->ends[0]));
			sheet_add(sheet, "%s", network_name(network, link->ends[1]));
		} else {
			sheet_add(sheet, "%s", network_name(network, point->index));
		}
		sheet_add(sheet, "%u", point->cut_off);
	}
	show(page, sheet);
	if (shown < points->len)
		say(page, "--json and --html list the other %u.", points->len - shown);
}

void page_write_summary(const struct page *page, const struct study *study)
{
	write_network(page, study);
	write_coverage(page, study);
}

void page_write_details(const struct page *page, const struct study *study)
{
	write_lengths(page, study, FAILURE_NODE);
	write_lengths(page, study, FAILURE_LINK);
	page->heading("What nothing can protect");
	write_weak_points(page, study->network, study->weak_nodes, false);
	write_weak_points(page, study->network, study->weak_links, true);
}
