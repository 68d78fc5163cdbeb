// SPDX-License-Identifier: GPL-2.0-or-later
/* The sections of a report for people. */
#include "tools/mrtplan/report/page.h"

#include <inttypes.h>
#include <stdio.h>

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/load/output.h"
#include "tools/mrtplan/report/comparison.h"
#include "tools/mrtplan/report/verdict.h"

static void add_oddity(struct sheet *sheet, const char *what, uint32_t count, const char *remark)
{
	if (!count)
		return;
	sheet_add(sheet, "%s", what);
	sheet_add(sheet, "%u%s", count, remark);
}

static void add_fact(struct sheet *sheet, const char *what, const char *text)
{
	if (!text)
		return;
	sheet_add(sheet, "%s", what);
	sheet_add(sheet, "%s", text);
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
	if (root->is_chosen_root)
		sheet_add(sheet, "%s (as asked)", root->name);
	else
		sheet_add(sheet, "%s (elected%s)", root->name,
			  network_id_caveat(network) ? " by made-up IDs" : "");
	sheet_add(sheet, "Most central router");
	sheet_add(sheet, "%s (see mrtplan roots)", network_name(network, study->most_central));
}

static void write_network(const struct page *page, const struct study *study)
{
	const struct network *network = study->network;
	const struct census *census = &study->census;
	struct sheet *sheet = sheet_new("ll", "");

	page->heading("Network");
	add_fact(sheet, "Format", network->format);
	add_fact(sheet, "Metric", network->metric_source);
	add_fact(sheet, "Latency", network->latency_source);
	add_fact(sheet, "Capacity", network->capacity_source);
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
	page_show(page, sheet);
}

static char *path_text(const struct network *network, const struct slow_repair *slow)
{
	GString *text = g_string_new(NULL);

	for (unsigned int at = 0; at < slow->path->len; at++)
		g_string_append_printf(text, "%s%s", at ? " > " : "",
				       network_name(network, slow_repair_router(slow, at)));
	return g_string_free(text, FALSE);
}

static void write_slow_repairs(const struct page *page, const struct network *network,
			       const struct delays *delays)
{
	struct sheet *sheet = sheet_new("rrll", "Added, ms|Primary, ms|Loss of|Repair");

	page_say(
		page,
		"Of mrtd's %" PRIu64
		" repairs, the median adds %.3f ms one way, and the 99th percentile %.3f ms. The slowest of equal-cost paths counts. The worst:",
		delays->repairs, delays->median, delays->percentile_99);
	for (unsigned int at = 0; at < delays->worst_count; at++) {
		const struct slow_repair *slow = &delays->worst[at];
		const struct neighbour *lost = &slow->lost->to;

		sheet_add_real(sheet, slow->added, 3);
		sheet_add_real(sheet, slow->primary, 3);
		sheet_add(sheet, "%s",
			  network_name(network, slow->segment ? lost->lan : lost->router));
		sheet_take(sheet, path_text(network, slow));
	}
	page_show(page, sheet);
}

static void write_delays(const struct page *page, const struct network *network,
			 const struct delays *delays)
{
	page->heading("Delay");
	if (delays->estimated_links)
		page_say(
			page,
			"Links whose latency is estimated from longitude and latitude: %u. That takes a straight fibre at %d km a millisecond, and real ones are longer.",
			delays->estimated_links, FIBRE_KM_PER_MS);
	if (delays->unknown_links)
		page_say(
			page,
			"Links whose latency is unknown: %u. Repairs left out for that reason: %" PRIu64
			".",
			delays->unknown_links, delays->left_out);
	if (delays->repairs)
		write_slow_repairs(page, network, delays);
	else
		page_say(page, "There is no repair to time.");
}

static void write_weak_points(const struct page *page, const struct network *network,
			      const GArray *points, bool of_links)
{
	unsigned int shown = MIN(points->len, page->longest_list);
	struct sheet *sheet;

	if (!points->len) {
		page_say(page, "No single %s splits the network.", of_links ? "link" : "router");
		return;
	}
	page_say(page, "%s whose loss splits the network: %u.",
		 of_links ? "Links" : "Routers and LANs", points->len);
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
	page_show(page, sheet);
	if (shown < points->len)
		page_say(page, "--json and --html list the other %u.", points->len - shown);
}

void page_write_summary(const struct page *page, const struct study *study)
{
	g_autoptr(GPtrArray) verdict = verdict_new(study);

	page->heading("Verdict");
	for (unsigned int at = 0; at < verdict->len; at++)
		page->paragraph(verdict->pdata[at]);
	comparison_write_coverage(page, study);
}

void page_write_details(const struct page *page, const struct study *study)
{
	write_network(page, study);
	comparison_write_lengths(page, study, FAILURE_NODE);
	comparison_write_lengths(page, study, FAILURE_LINK);
	if (study->delays)
		write_delays(page, study->network, study->delays);
	if (study->peaks)
		peaks_write(page, study->peaks);
	page->heading("What nothing can protect");
	write_weak_points(page, study->network, study->weak_nodes, false);
	write_weak_points(page, study->network, study->weak_links, true);
}

void study_print_text(const struct study *study)
{
	g_autofree char *path = printable(study->network->path);

	printf("MRT plan for %s\n", path);
	page_write_summary(&text_page, study);
	page_write_details(&text_page, study);
}
