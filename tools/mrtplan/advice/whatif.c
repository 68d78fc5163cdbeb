// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan whatif: the report's main figures before and after some changes. */
#include <math.h>

#include "tools/mrtplan/advice/advice.h"
#include "tools/mrtplan/advice/edit.h"
#include "tools/mrtplan/advice/figures.h"
#include "tools/mrtplan/advice/variant.h"
#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/load/options.h"
#include "tools/mrtplan/prose.h"

static gboolean as_json;

static const GOptionEntry options[] = {
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON", NULL },
	G_OPTION_ENTRY_NULL,
};

struct summary {
	GArray *figures;
	const char *root; /* of the largest island; NULL if there is none */
	uint32_t parts;
	uint32_t untimed_links; /* without a latency, where others have one */
};

struct question {
	const struct network *network;
	GPtrArray *changes;
	struct traffic *traffic; /* the same before and after; or NULL */
	struct summary before, after;
};

static bool summarise(const struct network *network, const struct traffic *traffic,
		      struct summary *summary, GError **error)
{
	struct study_request request = { .remote_lfa = true, .ti_lfa = true, .traffic = traffic };
	struct study *study = study_new(network, &request, error);

	if (!study)
		return false;
	summary->figures = figures_of(study);
	if (study->islands->count)
		summary->root = network_name(network, study->islands->all->root);
	summary->parts = study->census.components;
	summary->untimed_links = study->delays ? study->delays->unknown_links : 0;
	study_free(study);
	return true;
}

static void add_row(struct sheet *sheet, const struct figure *before, const struct figure *after)
{
	static const int decimals[] = { [FORM_COUNT] = 0, [FORM_AMOUNT] = 2, [FORM_PERCENT] = 1 };
	double change = after->value - before->value;

	sheet_add(sheet, "%s", before->title);
	for (int side = 0; side < 2; side++) {
		double value = (side ? after : before)->value;

		if (before->form == FORM_PERCENT)
			sheet_add_percent(sheet, value);
		else
			sheet_add_real(sheet, value, decimals[before->form]);
	}
	if (fabs(change) >= pow(10, -decimals[before->form]) / 2)
		sheet_add(sheet, "%+.*f", decimals[before->form], change);
	else
		sheet_add(sheet, "%s", "");
}

static struct sheet *compare(const struct summary *before, const struct summary *after)
{
	struct sheet *sheet = sheet_new("lrrr", "|Before|After|Change");

	sheet_add(sheet, "GADAG root");
	sheet_add(sheet, "%s", before->root ?: "-");
	sheet_add(sheet, "%s", after->root ?: "-");
	sheet_add(sheet, "%s", "");
	for (unsigned int at = 0; at < before->figures->len; at++) {
		const struct figure *old = figure_at(before->figures, at);
		const struct figure *new = figure_at(after->figures, at);

		if (!isnan(old->value) || !isnan(new->value))
			add_row(sheet, old, new);
	}
	return sheet;
}

static void print_text(const struct question *question)
{
	advice_print_title("What-if", question->network);
	for (unsigned int at = 0; at < question->changes->len; at++)
		text_page.paragraph(question->changes->pdata[at]);
	if (question->after.parts > question->before.parts)
		text_page.paragraph(
			"Warning: this splits the network. Routers that no path joins have no scenario.");
	page_show(&text_page, compare(&question->before, &question->after));
	if (question->after.untimed_links > question->before.untimed_links)
		text_page.paragraph(
			"The delays leave out repairs over a new link, unless it is given latency=MS.");
	if (question->traffic)
		page_say(&text_page, "The traffic is from %s.", question->traffic->source);
}

static void add_summary(struct json_object *object, const struct summary *summary)
{
	json_add_text(object, "root", summary->root);
	for (unsigned int at = 0; at < summary->figures->len; at++) {
		const struct figure *figure = figure_at(summary->figures, at);

		if (figure->form == FORM_COUNT && !isnan(figure->value))
			json_add_count(object, figure->key, (uint64_t)figure->value);
		else
			json_add_real(object, figure->key, figure->value);
	}
}

static void print_json(const struct question *question)
{
	struct json_object *document = json_new_document();
	struct json_object *list = json_add_array(document, "changes");

	for (unsigned int at = 0; at < question->changes->len; at++)
		json_add_text(list, NULL, question->changes->pdata[at]);
	json_add_text(document, "demands", question->traffic ? question->traffic->source : NULL);
	add_summary(json_add_object(document, "before"), &question->before);
	add_summary(json_add_object(document, "after"), &question->after);
	json_print(document);
}

static bool answer(struct question *question, struct network *network, struct network *variant,
		   GError **error)
{
	question->changes = edits_apply(variant, error);
	if (!question->changes ||
	    (traffic_is_given(network) && !(question->traffic = traffic_choose(network, error))) ||
	    !summarise(network, question->traffic, &question->before, error) ||
	    !summarise(variant, question->traffic, &question->after, error))
		return false;
	(as_json ? print_json : print_text)(question);
	return true;
}

static bool whatif(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	struct network *variant = variant_new(network);
	struct question question = { .network = network };
	bool done = answer(&question, network, variant, error);

	g_clear_pointer(&question.changes, g_ptr_array_unref);
	g_clear_pointer(&question.before.figures, g_array_unref);
	g_clear_pointer(&question.after.figures, g_array_unref);
	traffic_free(question.traffic);
	variant_free(variant);
	return done;
}

const struct command whatif_command = {
	.name = "whatif",
	.summary = "Compare the network before and after a change of links or of mrtd's routers",
	.options = options,
	.shared_options = { edit_options, traffic_options, deployment_options, parallel_options },
	.run = whatif,
};
