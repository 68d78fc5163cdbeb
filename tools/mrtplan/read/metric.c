// SPDX-License-Identifier: GPL-2.0-or-later
/* Derives metrics from hops or from geography. */
#include <math.h>

#include "tools/mrtplan/read/reader.h"

/* Leaving a LAN costs nothing, whatever the metrics are. */
static void set_metric(const struct network *network, struct link *link, uint32_t metric)
{
	for (int side = 0; side < 2; side++)
		link->metrics[side] = network_node(network, link->ends[side])->is_lan ? 0 : metric;
}

void metrics_use_hops(struct network *network, const char *reason)
{
	for (uint32_t index = 0; index < network->links->len; index++)
		set_metric(network, network_link(network, index), 1);
	network_set_metric_source(network, "hop count (%s)", reason);
}

/* 0 where a position is unknown. */
static uint32_t length_in_km(const struct network *network, const struct link *link)
{
	double km = network_km(network, link->ends[0], link->ends[1]);

	return isnan(km) ? 0 : (uint32_t)fmax(1, round(km));
}

static gint compare_lengths(gconstpointer left, gconstpointer right)
{
	return (gint) * (const uint32_t *)left - (gint) * (const uint32_t *)right;
}

bool metrics_use_geography(struct reader *reader)
{
	struct network *network = reader->network;
	g_autoptr(GArray) known = g_array_new(FALSE, FALSE, sizeof(uint32_t));
	bool geographic = network_is_geographic(network);
	uint32_t median;

	for (uint32_t index = 0; geographic && index < network->links->len; index++) {
		uint32_t length = length_in_km(network, network_link(network, index));

		if (length)
			g_array_append_val(known, length);
	}
	if (!known->len)
		return reader_fail(
			reader, 0,
			"--metric geographic needs longitudes and latitudes, and no link has them at both ends");
	g_array_sort(known, compare_lengths);
	median = g_array_index(known, uint32_t, known->len / 2);
	for (uint32_t index = 0; index < network->links->len; index++) {
		struct link *link = network_link(network, index);
		uint32_t length = length_in_km(network, link);

		set_metric(network, link, length ? length : median);
	}
	if (known->len < network->links->len)
		network_note(
			network,
			"Links with an end of unknown position: %u. They got the median, %u km.",
			network->links->len - known->len, median);
	network_set_metric_source(network, "great-circle distance in km");
	return true;
}
