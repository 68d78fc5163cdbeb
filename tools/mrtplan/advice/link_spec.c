// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a link from the command line. */
#include "tools/mrtplan/advice/link_spec.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "tools/mrtplan/error.h"

static uint32_t find_node(const struct network *network, const char *start, const char *end,
			  GError **error)
{
	g_autofree char *name = g_strndup(start, (gsize)(end - start));

	return network_find(network, g_strstrip(name), error);
}

static bool parse_amount(const char *field, double *amount, GError **error)
{
	const char *number = strchr(field, '=') + 1;
	char *end;

	*amount = g_ascii_strtod(number, &end);
	return (end != number && !*end && *amount >= 0 && *amount < FLT_MAX) ||
	       fail(error, "\"%s\" needs a plain number, of 0 or more", field);
}

static bool parse_field(const char *field, struct link_spec *spec, GError **error)
{
	guint64 metric;

	if (g_str_has_prefix(field, "capacity="))
		return parse_amount(field, &spec->capacity, error);
	if (g_str_has_prefix(field, "latency="))
		return parse_amount(field, &spec->latency, error);
	if (!g_ascii_string_to_unsigned(field, 10, 1, LARGEST_METRIC, &metric, NULL))
		return fail(error, "\"%s\" is not a metric from 1 to %u, capacity=N or latency=MS",
			    field, LARGEST_METRIC);
	if (spec->metrics[1])
		return fail(error, "a link has two metrics at most");
	spec->metrics[spec->metrics[0] > 0] = (uint32_t)metric;
	return true;
}

/* Takes the names to end at `comma` and at `rest`. */
static bool parse_split(const struct network *network, const char *text, const char *comma,
			const char *rest, struct link_spec *spec, GError **error)
{
	g_auto(GStrv) fields = g_strsplit(rest + (*rest == ','), ",", 0);

	*spec = (struct link_spec){ .capacity = NAN, .latency = NAN };
	if ((spec->ends[0] = find_node(network, text, comma, error)) == NO_NODE ||
	    (spec->ends[1] = find_node(network, comma + 1, rest, error)) == NO_NODE)
		return false;
	if (spec->ends[0] == spec->ends[1])
		return fail(error, "a link needs two different ends");
	for (char **field = fields; *field; field++)
		if (!parse_field(g_strstrip(*field), spec, error))
			return false;
	spec->metrics[1] = spec->metrics[1] ?: spec->metrics[0];
	return true;
}

/* Names may hold commas too, so each way to split the text is tried. */
bool link_spec_parse(const struct network *network, const char *text, struct link_spec *spec,
		     GError **error)
{
	const char *first = strchr(text, ',');
	unsigned int readings = 0;
	struct link_spec reading;

	if (!first)
		return fail(error, "write a link as A,B");
	for (const char *comma = first; comma; comma = strchr(comma + 1, ',')) {
		for (const char *rest = comma; *rest;) {
			rest = strchrnul(rest + 1, ',');
			if (parse_split(network, text, comma, rest, &reading, NULL) && !readings++)
				*spec = reading;
		}
	}
	if (readings > 1)
		return fail(error, "this could mean several links");
	return readings ||
	       parse_split(network, text, first, strchrnul(first + 1, ','), spec, error);
}
