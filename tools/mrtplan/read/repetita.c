// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads REPETITA's .graph files, which list nodes and directed edges, and its .demands. */
#include <string.h>

#include "tools/mrtplan/read/listing.h"

#define MOST_COLUMNS 16
#define FIRST_ATTRIBUTE 3 /* after the label and the two ends */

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

static bool read_nodes(struct listing *listing, struct lines *lines)
{
	struct section nodes = { .keyword = "NODES", .lines = lines };

	if (!open_section(listing->reader, &nodes))
		return false;
	for (uint32_t index = 0; index < nodes.count; index++) {
		g_autofree char *key = g_strdup_printf("%u", index);
		double x, y;

		if (!read_row(listing->reader, &nodes) ||
		    !listing_add_node(listing, lines->number, key))
			return false;
		attributes_set(&listing->node_attributes, "label", nodes.cells[0]);
		/* The origin stands for an unknown place. */
		if (number_parse(nodes.cells[1], &x) && number_parse(nodes.cells[2], &y) &&
		    (x != 0 || y != 0)) {
			attributes_set(&listing->node_attributes, "x", nodes.cells[1]);
			attributes_set(&listing->node_attributes, "y", nodes.cells[2]);
		}
	}
	return true;
}

static bool read_edges(struct listing *listing, struct lines *lines)
{
	struct section edges = { .keyword = "EDGES", .lines = lines };
	struct reader *reader = listing->reader;

	if (!open_section(reader, &edges))
		return false;
	for (guint64 row = 0; row < edges.count; row++) {
		if (!read_row(reader, &edges) ||
		    !listing_add_link(listing, lines->number, edges.cells[1], edges.cells[2]))
			return false;
		for (unsigned int at = FIRST_ATTRIBUTE; at < edges.width; at++)
			attributes_set(&listing->link_attributes, edges.header[at],
				       edges.cells[at]);
	}
	return !next_line(lines) ||
	       reader_fail(reader, lines->number, "more rows than EDGES announces");
}

/* Delays are in microseconds. But the maps from Rocketfuel, which have no places, keep its ms. */
static const char *delay_unit(const struct listing *listing)
{
	static const char *const delay_names[] = { "delay", NULL };
	unsigned int delay = attributes_find(&listing->link_attributes, delay_names);
	double value;

	for (unsigned int row = 0; row < listing->links->len; row++)
		if (number_parse(attributes_get(&listing->link_attributes, row, delay), &value) &&
		    value >= 1000)
			return "us";
	return listing->node_attributes.names->len > 1 ? "us" : "ms";
}

static bool read_repetita(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	struct lines lines = { .rest = reader->text.content };

	if (!read_nodes(listing, &lines) || !read_edges(listing, &lines))
		return false;
	listing->is_table = true;
	listing->directions = DIRECTIONS_APART;
	listing->capacity_unit = "kbit/s";
	listing->latency_unit = delay_unit(listing);
	if (!listing_build(listing))
		return false;
	/* They are listed twice, like every link. */
	reader->network->self_loops = (reader->network->self_loops + 1) / 2;
	return true;
}

static bool recognise_demands(const char *content)
{
	return text_matches(content, "\\A\\s*(#.*\\n\\s*)*+DEMANDS[ \\t]+\\d+\\s*\\n\\s*label\\s");
}

static bool read_demands(struct reader *reader)
{
	struct lines lines = { .rest = reader->text.content };
	struct section demands = { .keyword = "DEMANDS", .lines = &lines };

	if (!open_section(reader, &demands))
		return false;
	reader->demands.unit = "kbit/s";
	reader->demands.are_numbered = true;
	for (guint64 row = 0; row < demands.count; row++) {
		if (!read_row(reader, &demands))
			return false;
		reader_add_demand(reader, lines.number, demands.cells[1], demands.cells[2],
				  demands.width > FIRST_ATTRIBUTE ? demands.cells[FIRST_ATTRIBUTE]
								  : "");
	}
	return !next_line(&lines) ||
	       reader_fail(reader, lines.number, "more rows than DEMANDS announces");
}

const struct format repetita_format = { "REPETITA", recognise_repetita, read_repetita };
const struct format repetita_demands_format = { "REPETITA", recognise_demands, read_demands };
