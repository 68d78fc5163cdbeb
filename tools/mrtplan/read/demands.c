// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads a file of demands: a list, a matrix, or any format of topology that carries them. */
#include "tools/mrtplan/read/demands.h"

#include <string.h>

#include "tools/mrtplan/read/edge_header.h"
#include "tools/mrtplan/read/heading.h"
#include "tools/mrtplan/read/matrix.h"

static void add_cell(struct reader *reader, const struct table *table, unsigned int row,
		     const char *from, const char *to, unsigned int column)
{
	/* The cells outlive the list, which may be long, so they are not copied. */
	struct listed_demand demand = { from, to, table_cell(table, row, column),
					table_row(table, row)->line };

	g_array_append_val(reader->demands.rows, demand);
}

/* A title or the corner cell may name the unit: "Traffic (Gbit/s)". */
static void find_matrix_unit(struct reader *reader, const struct table *table, unsigned int header)
{
	for (unsigned int row = 0; row <= header; row++) {
		g_auto(GStrv) words =
			text_capture(table_cell(table, row, 0), "\\b[kmgt]?b(ps|(it)?/s)\\b");

		if (words && rate_unit_find(words[0]))
			reader->demands.unit = rate_unit_find(words[0])->name;
	}
}

static void read_matrix(struct reader *reader, const struct table *table,
			const struct matrix *matrix)
{
	unsigned int width = table_row(table, matrix->header)->width + matrix->shift;
	g_autofree bool *is_aside = g_new0(bool, width + 1);

	for (unsigned int column = 1; column < width; column++)
		is_aside[column] =
			text_matches(table_cell(table, matrix->header, column - matrix->shift),
				     "^((grand )?total|remarks?|notes?|comments?)$");
	find_matrix_unit(reader, table, matrix->header);
	for (unsigned int row = matrix->header + 1; row < table->rows->len; row++) {
		const char *from = table_cell(table, row, 0);

		for (unsigned int column = 1; column < table_row(table, row)->width; column++) {
			const char *to = table_cell(table, matrix->header, column - matrix->shift);

			if (!matrix_cell_is_blank(table_cell(table, row, column)) &&
			    !cell_is_total(from) && !is_aside[MIN(column, width)])
				add_cell(reader, table, row, from, to, column);
		}
	}
	network_note(reader->network, "In the matrix of demands, rows were taken as the sources.");
}

static void read_bare_matrix(struct reader *reader, const struct table *table)
{
	const struct network *network = reader->network;

	for (unsigned int row = 0; row < table->rows->len; row++)
		for (unsigned int column = 0; column < table->rows->len; column++)
			reader_add_demand(reader, table_row(table, row)->line,
					  network_name(network, row), network_name(network, column),
					  table_cell(table, row, column));
	network_note(
		reader->network,
		"The matrix of demands names no routers. Its rows were taken as the sources, in the topology's order: %s first.",
		network_name(network, 0));
}

/* How surely a column is the traffic; 0 if it is not. */
static int traffic_score(const char *name, const char *first_value)
{
	switch (heading_parse(name).role) {
	case ROLE_TRAFFIC:
		return 3;
	case ROLE_CAPACITY:
		return 2;
	case ROLE_UNKNOWN:
		return g_ascii_isdigit(*first_value);
	default:
		return name_is(name, "weight");
	}
}

static bool find_traffic(struct reader *reader, const struct table *table,
			 const struct edge_columns *columns, unsigned int *traffic)
{
	g_autoptr(GString) others = g_string_new(NULL);
	unsigned int header = columns->first_row - 1, rivals = 0;
	const struct rate_unit *unit;
	int best = 0;

	for (unsigned int column = 0; column < columns->width; column++) {
		const char *name = table_cell(table, header, column);
		int score = traffic_score(name, table_cell(table, header + 1, column));

		if (column == columns->from || column == columns->to)
			continue;
		g_string_append_printf(others, "%s%.60s", others->len ? ", " : "", name);
		rivals = score > best ? 0 : rivals + (score == best);
		*traffic = score > best ? column : *traffic;
		best = MAX(best, score);
	}
	if (!best || rivals)
		return reader_fail(
			reader, table_row(table, header)->line,
			"cannot tell which column is the traffic; head one \"traffic\". Besides the routers there are: %.200s",
			others->len ? others->str : "none");
	if (columns->width > 3)
		network_note(reader->network, "Of the columns %.200s, only \"%.60s\" was read.",
			     others->str, table_cell(table, header, *traffic));
	unit = rate_unit_find(heading_parse(table_cell(table, header, *traffic)).unit);
	reader->demands.unit = unit ? unit->name : NULL;
	return true;
}

static bool read_list(struct reader *reader, const struct table *table)
{
	struct edge_columns columns;
	unsigned int traffic = 2;

	if (!edge_columns_find(reader, table, &columns) ||
	    (columns.has_header && !find_traffic(reader, table, &columns, &traffic)))
		return false;
	for (unsigned int row = columns.first_row; row < table->rows->len; row++) {
		const char *from = table_cell(table, row, columns.from);
		const char *to = table_cell(table, row, columns.to);

		if (table_row(table, row)->width > (columns.has_header ? columns.width : 3))
			return reader_fail(
				reader, table_row(table, row)->line,
				"more cells than FROM,TO,TRAFFIC; quote values that hold the separator, and name further columns in a header");
		if (row_is_entry(table, &columns, row))
			add_cell(reader, table, row, from, to, traffic);
	}
	return true;
}

static bool read_table(struct reader *reader)
{
	struct table table = { 0 };
	struct matrix matrix;
	bool good =
		refuse_foreign_text(reader) && table_split(&table, &reader->text, reader->error);

	reader->demands.decimal_mark = table_decimal_mark(&table);
	if (good && table.rows->len == reader->network->nodes->len && matrix_is_bare(&table))
		read_bare_matrix(reader, &table);
	else if (good && matrix_find(&table, &matrix))
		read_matrix(reader, &table, &matrix);
	else if (good)
		good = read_list(reader, &table);
	table_clear(&table);
	return good;
}

/* Only the demands are wanted, so the file's own network is thrown away. */
static bool read_topology(struct reader *reader, const struct format *format)
{
	struct network *network = reader->network;
	bool good;

	reader->network = network_new(reader->text.path);
	reader->network->format = format->name;
	good = format->read(reader);
	network_free(reader->network);
	reader->network = network;
	return good;
}

static bool read_demands(struct network *network, struct text text, GError **error)
{
	const struct read_options options = { .metric = "hops" };
	const struct format *format = format_recognise(text.content);
	struct reader reader;
	bool good;

	reader_init(&reader, text, &options, network, error);
	good = format == &edge_list_format ? read_table(&reader) : read_topology(&reader, format);
	if (good && !reader.demands.rows->len)
		good = reader_fail(&reader, 0, "this file holds no demands");
	good = good && reader_resolve_demands(&reader, network, error);
	reader_clear(&reader);
	return good;
}

bool demands_read(struct network *network, const char *path, const char *encoding, GError **error)
{
	struct text text;

	return text_load(&text, path, encoding, error) && read_demands(network, text, error);
}

bool demands_parse(struct network *network, const char *path, const char *bytes, size_t size,
		   GError **error)
{
	struct text text;

	return text_decode(&text, path, bytes, size, NULL, error) &&
	       read_demands(network, text, error);
}
