// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads REPETITA's .graph files: a table of nodes, then one of directed edges. */
#include <string.h>

#include "tools/mrtplan/read/reader.h"

#define MOST_COLUMNS 16

struct section {
	const char *keyword;
	struct lines *lines;
	guint64 count;
	unsigned int width;
	char *header[MOST_COLUMNS];
	char *cells[MOST_COLUMNS];
};

static bool recognise_repetita(const char *content)
{
	return text_matches(content, "\\A\\s*(#.*\\n\\s*)*+NODES[ \\t]+\\d+\\s*\\n\\s*label\\s");
}

static char *next_line(struct lines *lines)
{
	char *line;

	do
		line = lines_next(lines);
	while (line && *line == '#');
	return line;
}

static bool open_section(struct reader *reader, struct section *section)
{
	char *line = next_line(section->lines);

	if (!line || text_words(line, section->cells, MOST_COLUMNS) != 2 ||
	    !name_is(section->cells[0], section->keyword) ||
	    !g_ascii_string_to_unsigned(section->cells[1], 10, 0, NO_NODE, &section->count, NULL))
		return reader_fail(reader, section->lines->number, "expected \"%s COUNT\"",
				   section->keyword);
	line = next_line(section->lines);
	section->width = line ? text_words(line, section->header, MOST_COLUMNS) : 0;
	if (section->width < 3 || section->width > MOST_COLUMNS)
		return reader_fail(reader, section->lines->number,
				   "expected the names of 3 to %d columns", MOST_COLUMNS);
	return true;
}

static bool read_row(struct reader *reader, struct section *section)
{
	char *line = next_line(section->lines);

	if (!line || text_words(line, section->cells, MOST_COLUMNS) != section->width)
		return reader_fail(reader, section->lines->number,
				   "expected %u values: %s announces %" G_GUINT64_FORMAT " rows",
				   section->width, section->keyword, section->count);
	return true;
}

static bool read_nodes(struct reader *reader, struct lines *lines)
{
	struct section nodes = { .keyword = "NODES", .lines = lines };

	if (!open_section(reader, &nodes))
		return false;
	for (uint32_t index = 0; index < nodes.count; index++) {
		double x, y;

		if (!read_row(reader, &nodes))
			return false;
		network_add_node(reader->network, nodes.cells[0], index);
		/* The origin stands for an unknown place. */
		if (number_parse(nodes.cells[1], &x) && number_parse(nodes.cells[2], &y) &&
		    (x != 0 || y != 0))
			network_place(reader->network, index, x, y);
	}
	return true;
}

static bool read_edge(struct reader *reader, struct section *edges, unsigned int metric_column)
{
	guint64 ends[2];
	uint32_t metric;

	if (!read_row(reader, edges))
		return false;
	for (int side = 0; side < 2; side++)
		if (!g_ascii_string_to_unsigned(edges->cells[1 + side], 10, 0, NO_NODE, &ends[side],
						NULL) ||
		    ends[side] >= reader->network->nodes->len)
			return reader_fail(reader, edges->lines->number,
					   "there is no node number %.40s", edges->cells[1 + side]);
	if (!metric_parse(reader, edges->lines->number, edges->cells[metric_column], &metric))
		return false;
	network_add_link(reader->network, (uint32_t)ends[0], (uint32_t)ends[1], metric, metric);
	return true;
}

static bool read_repetita(struct reader *reader)
{
	struct lines lines = { .rest = reader->text.content };
	struct section edges = { .keyword = "EDGES", .lines = &lines };
	const char *metric = reader->metric ? reader->metric : "weight";
	struct network *network = reader->network;
	unsigned int column = 3;

	if (!read_nodes(reader, &lines) || !open_section(reader, &edges))
		return false;
	while (column < edges.width && !name_is(edges.header[column], metric))
		column++;
	if (column == edges.width && reader->derives_metrics)
		column = 0; /* any will do */
	if (column == edges.width)
		return reader_fail(reader, lines.number, "no column is named \"%s\"", metric);
	for (guint64 row = 0; row < edges.count; row++)
		if (!read_edge(reader, &edges, column))
			return false;
	if (next_line(&lines))
		return reader_fail(reader, lines.number, "more rows than EDGES announces");
	ids_prefer_router_ids(network, NULL);
	pair_directions(network);
	network->self_loops = (network->self_loops + 1) / 2; /* listed twice, like every link */
	network_set_metric_source(network, "column \"%s\"", edges.header[column]);
	return true;
}

const struct format repetita_format = { "REPETITA", recognise_repetita, read_repetita };
