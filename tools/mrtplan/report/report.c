// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan report: the evaluation of RFC 7811, section 8, on the user's network. */
#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/read/reader.h"
#include "tools/mrtplan/report/study.h"

#define DEFAULT_ROWS "remote-lfa,spf,hybrid"

static gboolean as_json, as_html;
static char *row_list;

static const GOptionEntry options[] = {
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON", NULL },
	{ "html", 0, 0, G_OPTION_ARG_NONE, &as_html, "Write a page with a map and histograms",
	  NULL },
	{ "rows", 0, 0, G_OPTION_ARG_FILENAME, &row_list,
	  "Any of lowpoint, remote-lfa, spf, hybrid, destination-rooted (slow); or all (default: " DEFAULT_ROWS
	  ")",
	  "LIST" },
	G_OPTION_ENTRY_NULL,
};

static bool choose_rows(struct row_choice *choice, GError **error)
{
	g_auto(GStrv) names = g_strsplit(row_list ? row_list : DEFAULT_ROWS, ",", 0);

	for (char **name = names; *name; name++) {
		bool all = name_is(*name, "all"), known = all || name_is(*name, "remote-lfa");

		choice->remote_lfa |= known;
		for (int each = 0; each < CONSTRUCTION_COUNT; each++)
			if (all || name_is(*name, construction_names[each]))
				choice->constructions[each] = known = true;
		if (!known)
			return fail_usage(
				error,
				"--rows takes lowpoint, remote-lfa, spf, hybrid, destination-rooted or all, not \"%s\"",
				*name);
	}
	return true;
}

static bool report(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	struct row_choice choice = { 0 };
	struct study *study;
	bool done = true;

	if (as_json && as_html)
		return fail_usage(error, "give --json or --html, not both");
	if (!choose_rows(&choice, error) || !(study = study_new(network, &choice, error)))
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

const struct command report_command = {
	.name = "report",
	.summary = "Compare the coverage and path lengths of LFA, remote LFA and MRT",
	.options = options,
	.shared_options = { deployment_options, parallel_options },
	.run = report,
};
