// SPDX-License-Identifier: GPL-2.0-or-later
/* Loads for people. */
#include <math.h>

#include "tools/mrtplan/load/output.h"

static const char *const stage_titles[STAGE_COUNT] = { "During repair", "After convergence" };

/* Four digits or more, without an exponent where that can be helped. */
static char *amount_text(double amount)
{
	return g_strdup_printf(amount >= 1000 && amount < 1e15 ? "%.0f" : "%.4g", amount);
}

static char *traffic_text(const struct peaks *peaks, double amount)
{
	g_autofree char *number = amount_text(amount);

	return g_strjoin(" ", number, peaks->network->traffic_unit, NULL);
}

static char *direction_text(const struct network *network, uint32_t direction)
{
	const uint32_t *ends = network_link(network, direction / 2)->ends;

	return g_strdup_printf("%s > %s", network_name(network, ends[direction % 2]),
			       network_name(network, ends[!(direction % 2)]));
}

static char *failure_text(const struct peaks *peaks, uint32_t failure)
{
	return failure == NO_FAILURE
		       ? g_strdup("")
		       : outage_describe(peaks->network, peaks_outage(peaks, failure));
}

/* What counts: the utilisation where capacities are known, and otherwise the traffic. */
static uint32_t worst_direction(const struct stage_peaks *stage)
{
	return stage->fullest != NO_LINK ? stage->fullest : stage->busiest;
}

static char *worst_text(const struct peaks *peaks, const struct stage_peaks *stage)
{
	double traffic = stage->links[worst_direction(stage)].traffic;

	if (stage->fullest == NO_LINK)
		return traffic_text(peaks, traffic);
	return g_strdup_printf("%.1f %% of its capacity",
			       utilisation_of(peaks->network, stage->fullest, traffic));
}

static void describe_overloads(GString *text, const struct peaks *peaks)
{
	if (!peaks->rated_links) {
		g_string_append(text, " No capacity is known, so no overload can be told.");
		return;
	}
	if (peaks->normal.overloads)
		g_string_append_printf(text, " Link directions overloaded before any failure: %u.",
				       peaks->normal.overloads);
	if (peaks->overloads->len)
		g_string_append_printf(
			text,
			" Failures that overload a link: %u of %u during the repair, and %u after convergence.",
			peaks->stages[STAGE_REPAIR].overloads, peaks->outages->len,
			peaks->stages[STAGE_CONVERGED].overloads);
	else
		g_string_append(text, peaks->outages->len > 1
					      ? " No single failure overloads a link."
					      : " The failure overloads no link.");
	if (peaks->rated_links < peaks->network->links->len)
		g_string_append_printf(text, " Only %u of the %u links have a known capacity.",
				       peaks->rated_links, peaks->network->links->len);
}

static void describe_worst(GString *text, const struct peaks *peaks)
{
	const struct stage_peaks *repair = &peaks->stages[STAGE_REPAIR];
	g_autofree char *link = direction_text(peaks->network, worst_direction(repair));
	g_autofree char *failure =
		failure_text(peaks, repair->links[worst_direction(repair)].failure);
	g_autofree char *during = worst_text(peaks, repair);
	g_autofree char *before = worst_text(peaks, &peaks->normal);
	g_autofree char *after = worst_text(peaks, &peaks->stages[STAGE_CONVERGED]);

	g_string_append_printf(
		text,
		"The worst load during a repair is on %s, at %s, when %s fails. The worst link is at %s normally, and at %s after convergence.",
		link, during, failure, before, after);
}

/* What makes the figures worth less than they seem. */
static void describe_traffic(GString *text, const struct peaks *peaks)
{
	g_autofree char *unrouted = traffic_text(peaks, peaks->normal.lost.traffic);

	if (peaks->traffic->weights)
		g_string_append(text, " This traffic is made up, by a gravity model.");
	if (peaks->normal.lost.traffic > 0)
		g_string_append_printf(
			text, " Traffic that has no route, and so loads no link: %s.", unrouted);
}

char *peaks_describe(const struct peaks *peaks)
{
	GString *text = g_string_new(NULL);

	if (peaks->normal.busiest == NO_LINK)
		return g_string_free(g_string_append(text, "There is no link to load."), FALSE);
	describe_worst(text, peaks);
	describe_overloads(text, peaks);
	describe_traffic(text, peaks);
	return g_string_free(text, FALSE);
}

static void add_peak_row(struct sheet *sheet, const struct peaks *peaks, const char *title,
			 const struct stage_peaks *stage)
{
	const struct link_peak *peak = &stage->links[stage->busiest];

	sheet_add(sheet, "%s", title);
	sheet_take(sheet, amount_text(peak->traffic));
	sheet_take(sheet, direction_text(peaks->network, stage->busiest));
	sheet_take(sheet, failure_text(peaks, peak->failure));
	sheet_take(sheet, amount_text(stage->lost.traffic));
	sheet_take(sheet,
		   failure_text(peaks, stage->lost.traffic > 0 ? stage->lost.failure : NO_FAILURE));
}

static void write_peaks(const struct page *page, const struct peaks *peaks)
{
	struct sheet *sheet = sheet_new("lrllrl", "|Peak|On|Failure|Most lost|Lost in");

	add_peak_row(sheet, peaks, "Normally", &peaks->normal);
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		add_peak_row(sheet, peaks, stage_titles[stage], &peaks->stages[stage]);
	page_show(page, sheet);
}

static void write_overloads(const struct page *page, const struct peaks *peaks)
{
	unsigned int shown = MIN(peaks->overloads->len, page->longest_list);
	struct sheet *sheet = sheet_new("llrlrr", "Failure|When|Links|The fullest|Traffic|%");

	page_say(page, "Failures that overload a link, the worst first:");
	for (unsigned int at = 0; at < shown; at++) {
		const struct overload *overload = peaks_overload(peaks, at);

		sheet_take(sheet, failure_text(peaks, overload->failure));
		sheet_add(sheet, "%s", stage_titles[overload->stage]);
		sheet_add(sheet, "%u", overload->count);
		sheet_take(sheet, direction_text(peaks->network, overload->direction));
		sheet_take(sheet, amount_text(overload->traffic));
		sheet_add_real(sheet, overload->utilisation, 1);
	}
	page_show(page, sheet);
	if (shown < peaks->overloads->len)
		page_say(page, "--json lists the other %u.", peaks->overloads->len - shown);
}

static gint compare_directions(gconstpointer left, gconstpointer right, gpointer context)
{
	const struct peaks *peaks = context;
	const uint32_t directions[] = { *(const uint32_t *)left, *(const uint32_t *)right };
	double traffic[2], utilisation[2];

	for (int at = 0; at < 2; at++) {
		traffic[at] = peaks->stages[STAGE_REPAIR].links[directions[at]].traffic;
		utilisation[at] =
			fmax(utilisation_of(peaks->network, directions[at], traffic[at]), -1);
	}
	if (utilisation[0] != utilisation[1])
		return utilisation[0] > utilisation[1] ? -1 : 1;
	return (traffic[0] < traffic[1]) - (traffic[0] > traffic[1]);
}

/* None is to blame where no repair adds traffic. */
static uint32_t worst_repair(const struct peaks *peaks, uint32_t direction)
{
	const struct link_peak *peak = &peaks->stages[STAGE_REPAIR].links[direction];

	return peak->traffic > peaks->normal.links[direction].traffic ? peak->failure : NO_FAILURE;
}

static void write_links(const struct page *page, const struct peaks *peaks)
{
	const struct network *network = peaks->network;
	uint32_t count = 2 * network->links->len, shown = MIN(count, page->longest_list);
	g_autofree uint32_t *order = g_new(uint32_t, count);
	struct sheet *sheet =
		peaks->rated_links
			? sheet_new("lrrrrl", "Link|Capacity|Normal|Repair|Converged|Worst repair")
			: sheet_new("lrrrl", "Link|Normal|Repair|Converged|Worst repair");

	for (uint32_t at = 0; at < count; at++)
		order[at] = at;
	qsort_r(order, count, sizeof(*order), compare_directions, (void *)peaks);
	for (const uint32_t *each = order; each < order + shown; each++) {
		double capacity = direction_capacity(network, *each);

		sheet_take(sheet, direction_text(network, *each));
		if (peaks->rated_links)
			sheet_take(sheet, capacity ? amount_text(capacity) : g_strdup("-"));
		sheet_take(sheet, amount_text(peaks->normal.links[*each].traffic));
		for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
			sheet_take(sheet, amount_text(peaks->stages[stage].links[*each].traffic));
		sheet_take(sheet, failure_text(peaks, worst_repair(peaks, *each)));
	}
	page_say(page, "The most on each link in one direction, the worst during a repair first:");
	page_show(page, sheet);
	if (shown < count)
		page_say(page, "--json lists the other %u.", count - shown);
}

void peaks_write(const struct page *page, const struct peaks *peaks)
{
	g_autofree char *total = traffic_text(peaks, peaks->traffic->total);

	page->heading("Load");
	page_say(
		page,
		"The traffic is %s in all, from %s. Equal-cost next hops share it evenly. What is lost leaves out a failed router's own traffic.",
		total, peaks->traffic->source);
	if (peaks->network->capacity_source)
		page_say(page, "Capacities: %s.", peaks->network->capacity_source);
	if (peaks->normal.busiest == NO_LINK)
		return;
	write_peaks(page, peaks);
	if (peaks->overloads->len)
		write_overloads(page, peaks);
	write_links(page, peaks);
}
