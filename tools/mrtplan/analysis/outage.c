// SPDX-License-Identifier: GPL-2.0-or-later
/* Names the failure of one router, LAN or link. */
#include "tools/mrtplan/analysis/outage.h"

#include <string.h>

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/read/text.h"

GArray *outages_list(const struct network *network)
{
	GArray *outages = g_array_new(FALSE, FALSE, sizeof(struct outage));

	for (uint32_t link = 0; link < network->links->len; link++)
		g_array_append_vals(outages, &(struct outage){ NO_NODE, link }, 1);
	for (uint32_t node = 0; node < network->nodes->len; node++)
		g_array_append_vals(outages, &(struct outage){ node, NO_LINK }, 1);
	return outages;
}

uint32_t outage_cheapest_link(const struct network *network, uint32_t from, uint32_t to)
{
	uint32_t best = NO_LINK;

	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		if ((link->ends[0] == from || link->ends[1] == from) &&
		    link_far_end(link, from) == to &&
		    (best == NO_LINK ||
		     link_metric_from(link, from) <
			     link_metric_from(network_link(network, best), from)))
			best = index;
	}
	return best;
}

/* Names may hold the separators too, so each one is tried. Returns how many split two names. */
static unsigned int find_links(const struct network *network, const char *text,
			       const char *separators, uint32_t *link)
{
	unsigned int found = 0;

	for (const char *at = text; (at = strpbrk(at, separators)); at++) {
		g_autofree char *left = g_strndup(text, (gsize)(at - text));
		g_autofree char *right = g_strdup(at + 1);
		uint32_t from = network_find(network, text_trim(left), NULL);
		uint32_t to = network_find(network, text_trim(right), NULL);

		if (from != NO_NODE && to != NO_NODE &&
		    outage_cheapest_link(network, from, to) != NO_LINK) {
			*link = outage_cheapest_link(network, from, to);
			found++;
		}
	}
	return found;
}

bool outage_parse(const struct network *network, const char *text, struct outage *outage,
		  GError **error)
{
	g_autofree char *name = printable(text);
	unsigned int found;

	*outage = (struct outage){ network_find(network, name, NULL), NO_LINK };
	if (outage->node != NO_NODE)
		return true;
	found = find_links(network, name, ",", &outage->link);
	if (!found)
		found = find_links(network, name, "-", &outage->link);
	if (found > 1)
		return fail(error, "\"%s\" could mean several links; write it as A,B", name);
	return found || fail(error, "%s has no router, LAN or link \"%s\"; write a link as A,B",
			     network->path, name);
}

char *outage_describe(const struct network *network, const struct outage *outage)
{
	const struct link *link;

	if (outage->node != NO_NODE)
		return g_strdup_printf(
			"%s %s", network_node(network, outage->node)->is_lan ? "LAN" : "router",
			network_name(network, outage->node));
	link = network_link(network, outage->link);
	return g_strdup_printf("link %s - %s", network_name(network, link->ends[0]),
			       network_name(network, link->ends[1]));
}
