// SPDX-License-Identifier: GPL-2.0-or-later
/* Recognises a file's format by its content, and runs that format's reader. */
#include <string.h>

#include "tools/mrtplan/read/reader.h"

#define COMPLAINT_LINES 10
#define VTYSH_COMPLAINT                                                                      \
	"^(\\S+ is not running|Exiting: failed to connect|\\S+ Routing Process not enabled|" \
	"%.*(not (found|enabled|running)|(unknown|ambiguous) command|command incomplete))"

/* The first that recognises the text reads it. */
static const struct format *const formats[] = {
	&export_format, &sndlib_format, &graphml_format, &repetita_format,  &gml_format,
	&ospf_format,	&ospf6_format,	&isis_format,	 &edge_list_format,
};

static const struct format *recognise(const char *content)
{
	const struct format *const *format = formats;

	while ((*format)->recognise && !(*format)->recognise(content))
		format++;
	return *format;
}

/* A dump that failed holds what vtysh said instead, which could pass for an edge list. */
static bool refuse_vtysh_complaint(struct reader *reader)
{
	const char *at = reader->text.content;

	for (unsigned int number = 1; *at && number <= COMPLAINT_LINES; number++) {
		g_autofree char *line = g_strndup(at, strcspn(at, "\n"));

		at += strlen(line);
		at += *at == '\n';
		if (text_matches(g_strstrip(line), VTYSH_COMPLAINT))
			return reader_fail(
				reader, number,
				"vtysh gave no database, but \"%.100s\"; dump a router that runs this IGP, as a user who may run vtysh",
				line);
	}
	return true;
}

static void note_free_links(struct network *network)
{
	const struct link *example = NULL;
	uint32_t count = 0;

	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		if ((link->metrics[0] || network_node(network, link->ends[0])->is_lan) &&
		    (link->metrics[1] || network_node(network, link->ends[1])->is_lan))
			continue;
		if (!count++)
			example = link;
	}
	if (example)
		network_note(
			network,
			"Links that cost 0 from a router: %u, such as %s - %s. Shortest paths can loop over them, so coverage may fall short of 100 %%.",
			count, network_name(network, example->ends[0]),
			network_name(network, example->ends[1]));
}

static bool read_network(struct reader *reader)
{
	const struct format *format = recognise(reader->text.content);
	const char *metric = reader->options->metric;
	bool by_hops = metric && name_is(metric, "hops");
	bool by_geography = metric && name_is(metric, "geographic");
	struct network *network = reader->network;

	reader->derives_metrics = by_hops || by_geography;
	reader->metric = reader->derives_metrics ? NULL : metric;
	network->format = format->name;
	if (reader->text.guessed_line)
		network_note(
			network,
			"Line %u is not UTF-8, so the file was read as Windows-1252. If names look wrong, give --encoding.",
			reader->text.guessed_line);
	if (format == &edge_list_format && !refuse_vtysh_complaint(reader))
		return false;
	if (!format->read(reader))
		return false;
	if (reader->options->area && !reader->has_areas)
		return reader_fail(reader, 0, "this %s file has no areas; leave --area out",
				   format->name);
	if (!network->nodes->len)
		return reader_fail(reader, 0, "this %s file holds no router", format->name);
	network_make_names_unique(network);
	if (by_geography)
		return metrics_use_geography(reader);
	if (by_hops)
		metrics_use_hops(network, "as asked");
	else if (reader->rounded_metrics)
		network_note(network, "Metrics rounded to a whole number of at least 1: %u.",
			     reader->rounded_metrics);
	note_free_links(network);
	return true;
}

static struct network *read_text(struct text text, const struct read_options *options,
				 GError **error)
{
	struct reader reader = {
		.text = text,
		.options = options,
		.network = network_new(text.path),
		.error = error,
	};

	if (!read_network(&reader))
		g_clear_pointer(&reader.network, network_free);
	g_free(text.content);
	return reader.network;
}

struct network *network_read(const char *path, const struct read_options *options, GError **error)
{
	struct text text;

	if (!text_load(&text, path, options->encoding, error))
		return NULL;
	return read_text(text, options, error);
}

struct network *network_parse(const char *path, const char *bytes, size_t size,
			      const struct read_options *options, GError **error)
{
	struct text text;

	if (!text_decode(&text, path, bytes, size, options->encoding, error))
		return NULL;
	return read_text(text, options, error);
}
