// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan report: the evaluation of RFC 7811, section 8, on the user's network. */
#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/load/options.h"
#include "tools/mrtplan/read/reader.h"
#include "tools/mrtplan/report/study.h"

#define DEFAULT_ROWS "remote-lfa,ti-lfa"
#define DEFAULT_JSON_ROWS DEFAULT_ROWS ",spf,hybrid"

static gboolean as_json, as_html;
static char *row_list;

static const GOptionEntry options[] = {
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON", NULL },
	{ "html", 0, 0, G_OPTION_ARG_NONE, &as_html, "Write a page with a map and histograms",
	  NULL },
	{ "rows", 0, 0, G_OPTION_ARG_FILENAME, &row_list,
	  "Any of remote-lfa, ti-lfa, and the constructions lowpoint, spf, hybrid, destination-rooted (slow); or all (default: " DEFAULT_ROWS
	  ")",
	  "LIST" },
	G_OPTION_ENTRY_NULL,
};

static bool choose_rows(struct study_request *request, GError **error)
{
	const char *usual = as_json ? DEFAULT_JSON_ROWS : DEFAULT_ROWS;
	g_auto(GStrv) names = g_strsplit(row_list ? row_list : usual, ",", 0);

	for (char **name = names; *name; name++) {
		bool all = name_is(*name, "all"), known = false;

		if (all || name_is(*name, "remote-lfa"))
			request->remote_lfa = known = true;
		if (all || name_is(*name, "ti-lfa"))
			request->ti_lfa = known = true;
		for (int each = 0; each < CONSTRUCTION_COUNT; each++)
			if (all || name_is(*name, construction_names[each]))
				request->constructions[each] =
					request->constructions[MRT_LOWPOINT] = known = true;
		if (!known)
			return fail_usage(
				error,
				"--rows takes remote-lfa, ti-lfa, lowpoint, spf, hybrid, destination-rooted or all, not \"%s\"",
				*name);
	}
	return true;
}

static bool print_study(const struct network *network, const struct study_request *request,
			GError **error)
{
	struct study *study = study_new(network, request, error);
	bool done = true;

	if (!study)
		return false;
	if (as_html)
		done = study_print_html(study, error);
	else if (as_json)
		study_print_json(study);
	else
		study_print_text(study);
	study_free(study);
	return done;
}

static bool report(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	struct study_request request = { 0 };
	struct traffic *traffic = NULL;
	bool done;

	if (as_json && as_html)
		return fail_usage(error, "give --json or --html, not both");
	if (!choose_rows(&request, error) ||
	    (traffic_is_given(network) && !(traffic = traffic_choose(network, error))))
		return false;
	request.traffic = traffic;
	done = print_study(network, &request, error);
	traffic_free(traffic);
	return done;
}

const struct command report_command = {
	.name = "report",
	.summary = "Tell what mrtd would protect and at what cost, beside LFA and TI-LFA",
	.options = options,
	.shared_options = { traffic_options, deployment_options, parallel_options },
	.run = report,
};
