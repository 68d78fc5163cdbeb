// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan roots: ranks GADAG roots, and prints the configuration that elects the best. */
#include <stdio.h>

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/roots/ranking.h"
#include "tools/mrtplan/sheet.h"

/* The best root, and those that take over when it fails. */
#define ADVISED_ROOTS 3u
#define PRIORITY_STEP 10u
#define LISTED_ROOTS 10
/* By default, as many candidates as make this many pairs of nodes: a few seconds' work. */
#define PAIR_BUDGET 15000000

static gboolean as_json;
static gint wanted_candidates = -1;

static const GOptionEntry options[] = {
	{ "candidates", 0, 0, G_OPTION_ARG_INT, &wanted_candidates,
	  "Try the N most central routers; 0 tries all (default: as many as take a few seconds)",
	  "N" },
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON, with every candidate", NULL },
	G_OPTION_ENTRY_NULL,
};

static uint32_t most_candidates(const struct network *network)
{
	uint32_t nodes = network->nodes->len;

	if (wanted_candidates < 0)
		return MAX(ADVISED_ROOTS, PAIR_BUDGET / nodes / nodes);
	return wanted_candidates ? (uint32_t)wanted_candidates : nodes;
}

struct advice {
	const char *router;
	unsigned int priority;
};

/* The best roots get the best priorities, and any router that would rival them loses its own. */
static GArray *advise(const struct network *network, const struct ranking *ranking)
{
	GArray *lines = g_array_new(FALSE, FALSE, sizeof(struct advice));
	g_autofree bool *is_advised = g_new0(bool, network->nodes->len);

	for (unsigned int rank = 0; rank < MIN(ADVISED_ROOTS, ranking->candidates->len); rank++) {
		uint32_t router = ranking_at(ranking, rank)->router;
		struct advice line = { network_name(network, router), (rank + 1) * PRIORITY_STEP };

		is_advised[router] = true;
		g_array_append_val(lines, line);
	}
	for (unsigned int at = 0; at < ranking->members->len; at++) {
		uint32_t router = ranking_member(ranking, at);
		struct advice line = { network_name(network, router), DEFAULT_ROOT_PRIORITY };

		if (!is_advised[router] &&
		    network_node(network, router)->root_priority <= ADVISED_ROOTS * PRIORITY_STEP)
			g_array_append_val(lines, line);
	}
	return lines;
}

static const struct advice *advice_at(const GArray *lines, unsigned int index)
{
	return (const struct advice *)(const void *)lines->data + index;
}

static void add_row(struct sheet *sheet, const struct network *network,
		    const struct candidate *candidate, unsigned int rank)
{
	const struct tally *schemes = candidate->outcome.schemes;

	sheet_add(sheet, "%u", rank + 1);
	sheet_add(sheet, "%s%s", network_name(network, candidate->router),
		  candidate->is_elected ? " (elected now)" : "");
	sheet_add(sheet, "%u", candidate->centrality);
	sheet_add_real(sheet, candidate->mean_distance, 1);
	sheet_add_real(sheet, tally_mean_extra_hops(&schemes[SCHEME_LFA_MRT]), 2);
	sheet_add_real(sheet, tally_mean_extra_hops(&schemes[SCHEME_MRT]), 2);
	sheet_add(sheet, "%u", schemes[SCHEME_LFA_MRT].longest.extra_hops);
}

static void print_ranking(const struct network *network, const struct ranking *ranking)
{
	struct sheet *sheet = sheet_new(
		"rlrrrrr", "Rank|Root|Centrality|Mean distance|LFA, then MRT|MRT alone|At most");
	g_autoptr(GArray) lines = advise(network, ranking);
	unsigned int count = ranking->candidates->len;

	printf("Tried %u of an island's %u routers as the root. The last three columns are\n"
	       "the hops that a repair adds when a router fails: two means, and the most.\n\n",
	       count, ranking->members->len);
	for (unsigned int rank = 0; rank < count; rank++) {
		const struct candidate *candidate = ranking_at(ranking, rank);

		if (rank < LISTED_ROOTS || rank == count - 1 || candidate->is_elected ||
		    candidate->centrality == 1)
			add_row(sheet, network, candidate, rank);
	}
	sheet_print(sheet);
	sheet_free(sheet);

	puts("\nTo elect the first, with the next ones in reserve:\n");
	for (unsigned int at = 0; at < lines->len; at++)
		printf("! on %s\nmrt root-priority %u\n", advice_at(lines, at)->router,
		       advice_at(lines, at)->priority);
}

static void add_candidate(struct json_object *object, const struct network *network,
			  const struct candidate *candidate)
{
	const struct tally *schemes = candidate->outcome.schemes;
	struct json_object *means;

	json_add_text(object, "name", network_name(network, candidate->router));
	json_add_flag(object, "elected", candidate->is_elected);
	json_add_count(object, "centrality", candidate->centrality);
	json_add_real(object, "meanDistance", candidate->mean_distance);
	means = json_add_object(object, "meanExtraHops");
	json_add_real(means, "lfaMrt", tally_mean_extra_hops(&schemes[SCHEME_LFA_MRT]));
	json_add_real(means, "mrt", tally_mean_extra_hops(&schemes[SCHEME_MRT]));
	json_add_count(object, "mostExtraHops", schemes[SCHEME_LFA_MRT].longest.extra_hops);
}

static void add_ranking(struct json_object *object, const struct network *network,
			const struct ranking *ranking)
{
	g_autoptr(GArray) lines = advise(network, ranking);
	struct json_object *list;

	json_add_count(object, "routers", ranking->members->len);
	list = json_add_array(object, "candidates");
	for (unsigned int rank = 0; rank < ranking->candidates->len; rank++)
		add_candidate(json_add_object(list, NULL), network, ranking_at(ranking, rank));
	list = json_add_object(object, "rootPriorities");
	for (unsigned int at = 0; at < lines->len; at++)
		json_add_count(list, advice_at(lines, at)->router, advice_at(lines, at)->priority);
}

static bool roots(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	g_autoptr(GPtrArray) rankings = rankings_new(network, most_candidates(network), error);

	if (!rankings)
		return false;
	if (as_json) {
		struct json_object *document = json_new_document();
		struct json_object *islands = json_add_array(document, "islands");

		for (unsigned int at = 0; at < rankings->len; at++)
			add_ranking(json_add_object(islands, NULL), network, rankings->pdata[at]);
		json_print(document);
		return true;
	}
	if (!rankings->len)
		puts("No island has three routers, so any root will do.");
	for (unsigned int at = 0; at < rankings->len; at++) {
		if (at)
			putchar('\n');
		print_ranking(network, rankings->pdata[at]);
	}
	return true;
}

const struct command roots_command = {
	.name = "roots",
	.summary = "Rank GADAG roots by the repairs that they give",
	.options = options,
	.shared_options = { deployment_options, parallel_options },
	.run = roots,
};
