// SPDX-License-Identifier: GPL-2.0-or-later
/* Recognises a file's format by its content, and runs that format's reader. */
#include <string.h>

#include "tools/mrtplan/read/reader.h"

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

static bool read_network(struct reader *reader)
{
	const struct format *format = recognise(reader->text.content);
	const char *metric = reader->options->metric;
	bool by_hops = metric && name_is(metric, "hops");
	bool by_geography = metric && name_is(metric, "geographic");
	struct network *network = reader->network;

	reader->metric = by_hops || by_geography ? NULL : metric;
	network->format = format->name;
	if (reader->text.guessed_line)
		network_note(
			network,
			"Line %u is not UTF-8, so the file was read as Windows-1252. If names look wrong, give --encoding.",
			reader->text.guessed_line);
	if (!format->read(reader))
		return false;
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
