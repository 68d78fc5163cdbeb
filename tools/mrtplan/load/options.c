// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns --demands and --gravity into traffic. */
#include "tools/mrtplan/load/options.h"

#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/analysis/table.h"
#include "tools/mrtplan/error.h"
#include "tools/mrtplan/load/loads.h"
#include "tools/mrtplan/prose.h"
#include "tools/mrtplan/read/demands.h"

/* Far beyond any network in any unit, and far from where sums would overflow. */
#define MOST_TRAFFIC 1e30
#define AUTO_UTILISATION 50
#define AUTO_TOTAL 1000

static char *demand_file, *gravity;

const GOptionEntry traffic_options[] = {
	{ "demands", 0, 0, G_OPTION_ARG_FILENAME, &demand_file,
	  "Traffic between routers: CSV with from,to,traffic; SNDlib; or REPETITA", "DEMANDS" },
	{ "gravity", 0, 0, G_OPTION_ARG_FILENAME, &gravity,
	  "Share this much traffic among all pairs by a gravity model; or auto", "TOTAL" },
	G_OPTION_ENTRY_NULL,
};

bool traffic_is_given(const struct network *network)
{
	return demand_file || gravity || network->demands->len;
}

/* The total that fills the fullest link to AUTO_UTILISATION, or 0 if no capacity tells. */
static double fitting_total(const struct network *network)
{
	struct adjacencies *adjacencies = adjacencies_new(network);
	struct traffic *traffic = traffic_of_gravity(network, 1);
	g_autofree double *loads = loads_normally(adjacencies, traffic).loads;
	double fullest = 0;

	for (uint32_t at = 0; at < 2 * network->links->len; at++)
		if (direction_capacity(network, at))
			fullest = MAX(fullest, loads[at] / direction_capacity(network, at));
	traffic_free(traffic);
	adjacencies_free(adjacencies);
	return fullest ? AUTO_UTILISATION / 100.0 / fullest : 0;
}

struct traffic *traffic_model(const struct network *network, GError **error)
{
	bool is_auto = !gravity || !g_ascii_strcasecmp(gravity, "auto");
	char *end = "";
	double total = is_auto ? fitting_total(network) : g_ascii_strtod(gravity, &end);
	struct traffic *traffic;

	if (!is_auto && (*end || !(total > 0))) {
		fail_usage(error, "--gravity takes a number above 0, or auto, not \"%s\"", gravity);
		return NULL;
	}
	traffic = traffic_of_gravity(network, total ? total : AUTO_TOTAL);
	traffic->source = g_strdup_printf(
		"a gravity model, in which two routers exchange traffic in proportion to the product of %s%s",
		network_has_all_capacities(network) ? "their links' capacities"
						    : "their numbers of links",
		is_auto && total ? ", scaled so that the fullest link is normally at " G_STRINGIFY(
					   AUTO_UTILISATION) " %"
				 : "");
	return traffic;
}

static struct traffic *take_demands(struct network *network, GError **error)
{
	unsigned int note = network->notes->len;
	struct traffic *traffic;

	if (demand_file && !demands_read(network, demand_file, NULL, error))
		return NULL;
	for (; note < network->notes->len; note++)
		fprintf(stderr, "mrtplan: note: %s\n", (char *)network->notes->pdata[note]);
	traffic = traffic_of_demands(network);
	traffic->source = g_strdup_printf("%u demand%s in %s", network->demands->len,
					  plural(network->demands->len), network->demand_source);
	return traffic;
}

struct traffic *traffic_choose(struct network *network, GError **error)
{
	struct traffic *traffic;

	if (demand_file && gravity) {
		fail_usage(error, "give --demands or --gravity, not both");
		return NULL;
	}
	if (!network_fits_tables(network, error))
		return NULL;
	traffic = demand_file || (network->demands->len && !gravity)
			  ? take_demands(network, error)
			  : traffic_model(network, error);
	if (!traffic || traffic->total <= MOST_TRAFFIC)
		return traffic;
	fail(error, "the traffic adds up to more than %g", MOST_TRAFFIC);
	traffic_free(traffic);
	return NULL;
}
