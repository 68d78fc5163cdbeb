// SPDX-License-Identifier: GPL-2.0-or-later
/* Recognises a file's format by its content, and runs that format's reader. */
#include <stdio.h>

#include "tools/mrtplan/read/reader.h"

/* The first that recognises the text reads it. */
static const struct format *const formats[] = {
	&export_format,
	&sndlib_format,
	&graphml_format,
	&repetita_format,
	&repetita_demands_format,
	&dot_format,
	&gml_format,
	&ospf_format,
	&ospf6_format,
	&junos_ospf_format,
	&mikrotik_format,
	&bird_format,
	&isis_format,
	&json_graph_format,
	&lab_format,
	&pyntm_format,
	&networkx_edges_format,
	&rocketfuel_format,
	&edge_list_format,
};

const struct format *format_recognise(const char *content)
{
	g_autofree char *plain = text_with_plain_spaces(content);
	const struct format *const *format = formats;

	while ((*format)->recognise && !(*format)->recognise(plain))
		format++;
	return *format;
}

void reader_init(struct reader *reader, struct text text, const struct read_options *options,
		 struct network *network, GError **error)
{
	const char *metric = options->metric;
	bool derives = metric && (name_is(metric, "hops") || name_is(metric, "geographic"));

	*reader = (struct reader){
		.text = text,
		.options = options,
		.metric = derives ? NULL : metric,
		.derives_metrics = derives,
		.network = network,
		.demands.decimal_mark = '.',
		.error = error,
	};
	reader->demands.rows = g_array_new(FALSE, FALSE, sizeof(struct listed_demand));
	reader->demands.texts = g_string_chunk_new(BUFSIZ);
	if (text.guessed_line)
		network_note(
			network,
			"Line %u is not UTF-8, so the file was read as Windows-1252. If names look wrong, give --encoding.",
			text.guessed_line);
}

void reader_clear(struct reader *reader)
{
	g_array_unref(reader->demands.rows);
	g_string_chunk_free(reader->demands.texts);
	g_free(reader->text.content);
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

static bool check_options(struct reader *reader)
{
	const struct read_options *options = reader->options;
	const char *format = reader->network->format;

	if (options->directed && options->undirected)
		return fail_usage(reader->error, "give --directed or --undirected, not both");
	if (options->area && !reader->has_areas)
		return reader_fail(reader, 0, "this %s file has no areas; leave --area out",
				   format);
	if ((options->capacity || options->latency) && !reader->has_attributes)
		return reader_fail(reader, 0, "this %s file has no columns; leave --%s-from out",
				   format, options->capacity ? "capacity" : "latency");
	return true;
}

/* Most commands need no demands, so a fault in them is no reason to refuse the topology. */
static void take_own_demands(struct reader *reader)
{
	g_autoptr(GError) fault = NULL;

	if (reader->demands.rows->len && !reader_resolve_demands(reader, reader->network, &fault))
		network_note(reader->network, "The file's demands were ignored: %s.",
			     fault->message);
}

static bool read_network(struct reader *reader)
{
	const struct format *format = format_recognise(reader->text.content);
	struct network *network = reader->network;

	network->format = format->name;
	if (format == &edge_list_format && !refuse_foreign_text(reader))
		return false;
	if (!format->read(reader))
		return false;
	if (!network->links->len && reader->demands.rows->len)
		return reader_fail(reader, 0, "with demands and no links, " NO_TOPOLOGY);
	if (!check_options(reader))
		return false;
	if (!network->nodes->len)
		return reader_fail(reader, 0, "this %s file holds no router", network->format);
	network_make_names_unique(network);
	take_own_demands(reader);
	if (reader->derives_metrics && name_is(reader->options->metric, "geographic"))
		return metrics_use_geography(reader);
	if (reader->derives_metrics)
		metrics_use_hops(network, "as asked");
	note_free_links(network);
	return true;
}

static struct network *read_text(struct text text, const struct read_options *options,
				 GError **error)
{
	struct network *network = network_new(text.path);
	struct reader reader;

	reader_init(&reader, text, options, network, error);
	if (!read_network(&reader))
		g_clear_pointer(&network, network_free);
	reader_clear(&reader);
	return network;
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
