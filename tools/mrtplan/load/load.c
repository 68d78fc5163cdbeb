// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan load: the traffic on each link normally, during each repair, and after convergence. */
#include <stdio.h>

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/load/options.h"
#include "tools/mrtplan/load/output.h"

static gboolean as_json;
static char *failure;

static const GOptionEntry options[] = {
	{ "fail", 0, 0, G_OPTION_ARG_FILENAME, &failure,
	  "Only this failure: a router, a LAN, or a link A,B", "WHAT" },
	{ "json", 0, 0, G_OPTION_ARG_NONE, &as_json, "Write JSON", NULL },
	G_OPTION_ENTRY_NULL,
};

static void print_text(const struct peaks *peaks)
{
	g_autofree char *path = printable(peaks->network->path);
	g_autofree char *summary = peaks_describe(peaks);

	printf("Link loads for %s\n", path);
	text_page.paragraph(summary);
	if (network_id_caveat(peaks->network))
		text_page.paragraph(network_id_caveat(peaks->network));
	peaks_write(&text_page, peaks);
}

static void print_json(const struct peaks *peaks)
{
	const GPtrArray *notes = peaks->network->notes;
	struct json_object *document = json_new_document();
	struct json_object *list = json_add_array(document, "notes");

	for (unsigned int at = 0; at < notes->len; at++)
		json_add_text(list, NULL, notes->pdata[at]);
	if (network_id_caveat(peaks->network))
		json_add_text(list, NULL, network_id_caveat(peaks->network));
	peaks_add_json(document, peaks);
	json_print(document);
}

static bool load(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	struct adjacencies *adjacencies;
	struct forwarding *forwarding;
	struct traffic *traffic;
	struct outage outage;
	struct peaks *peaks;

	if ((failure && !outage_parse(network, failure, &outage, error)) ||
	    !(traffic = traffic_choose(network, error)))
		return false;
	adjacencies = adjacencies_new(network);
	progress_begin(1, "Repairs");
	forwarding = forwarding_new(adjacencies, MRT_LOWPOINT, deployment_policy());
	progress_end();
	peaks = peaks_find(forwarding, traffic, failure ? &outage : NULL);
	if (as_json)
		print_json(peaks);
	else
		print_text(peaks);
	peaks_free(peaks);
	forwarding_free(forwarding);
	adjacencies_free(adjacencies);
	traffic_free(traffic);
	return true;
}

const struct command load_command = {
	.name = "load",
	.summary = "Show the traffic on each link normally, during repairs and after convergence",
	.options = options,
	.shared_options = { traffic_options, policy_options, deployment_options, parallel_options },
	.run = load,
};
