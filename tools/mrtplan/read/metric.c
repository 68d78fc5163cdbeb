// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds, reads and derives link metrics. */
#include <math.h>
#include <string.h>

#include "tools/mrtplan/read/reader.h"

#define EARTH_RADIUS_KM 6371.0
#define NAME_PUNCTUATION " _-.>()"
#define DIGITS "0123456789"

const char *const metric_names[] = {
	"metric", "igpmetric", "igpcost",    "ospfcost", "isismetric", "linkmetric",
	"cost",	  "linkcost",  "linkweight", "weight",	 NULL,
};

const char *name_after(const char *name, const char *prefix)
{
	for (;; name++, prefix++) {
		name += strspn(name, NAME_PUNCTUATION);
		prefix += strspn(prefix, NAME_PUNCTUATION);
		if (!*prefix)
			return name;
		if (g_ascii_tolower(*name) != g_ascii_tolower(*prefix))
			return NULL;
	}
}

bool name_is(const char *name, const char *other)
{
	const char *rest = name_after(name, other);

	return rest && !*rest;
}

bool name_is_one_of(const char *name, const char *const *list)
{
	for (; *list; list++)
		if (name_is(name, *list))
			return true;
	return false;
}

bool number_parse(const char *text, double *value)
{
	char plain[64], *end;

	if (!*text || text[strspn(text, DIGITS "+-.,eE")] ||
	    g_strlcpy(plain, text, sizeof(plain)) >= sizeof(plain))
		return false;
	*value = g_ascii_strtod(g_strdelimit(plain, ",", '.'), &end);
	return !*end && isfinite(*value);
}

const char *metric_from_number(struct reader *reader, double value, uint32_t *metric)
{
	if (isnan(value))
		return "is missing or not a number";
	if (value < 0)
		return "is negative";
	if (value > LARGEST_METRIC)
		return "is above 16777215, the most that an IGP can carry";
	*metric = value > 0 ? (uint32_t)fmax(1, round(value)) : 0;
	reader->rounded_metrics += *metric != value;
	return NULL;
}

/* 1,500 and 1.500 are each 1500 in some countries and 1.5 in others. */
static bool may_group_thousands(const char *text)
{
	size_t whole = strspn(text, DIGITS);

	return whole >= 1 && whole <= 3 && text[0] != '0' && strlen(text) == whole + 4 &&
	       strchr(".,", text[whole]) && strspn(text + whole + 1, DIGITS) == 3;
}

bool metric_parse(struct reader *reader, unsigned int line, const char *text, uint32_t *metric)
{
	const char *fault;
	double value;

	/* All that still matters is a 0, which marks a LAN. */
	if (reader->derives_metrics) {
		*metric = !number_parse(text, &value) || value != 0;
		return true;
	}
	if (!*text)
		return reader_fail(reader, line, "the metric is missing");
	if (may_group_thousands(text))
		return reader_fail(
			reader, line,
			"metric \"%s\" is ambiguous: its separator may mark thousands or decimals; write a whole number without one",
			text);
	if (!number_parse(text, &value))
		return reader_fail(reader, line, "metric \"%.40s\" is not a plain number", text);
	fault = metric_from_number(reader, value, metric);
	return !fault || reader_fail(reader, line, "metric %s %s", text, fault);
}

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

/* By the haversine formula; 0 where a position is unknown. */
static uint32_t length_in_km(const struct network *network, const struct link *link)
{
	const struct node *from = network_node(network, link->ends[0]);
	const struct node *to = network_node(network, link->ends[1]);
	const double radians = G_PI / 180;
	double north, east, haversine;

	if (!from->has_position || !to->has_position)
		return 0;
	north = sin((to->y - from->y) * radians / 2);
	east = sin((to->x - from->x) * radians / 2);
	haversine = north * north + cos(from->y * radians) * cos(to->y * radians) * east * east;
	return (uint32_t)fmax(1, round(2 * EARTH_RADIUS_KM * asin(sqrt(fmin(1, haversine)))));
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
