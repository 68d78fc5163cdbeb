// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells an edge list's title and header from its links. */
#include "tools/mrtplan/read/edge_header.h"

#include <string.h>

#define TITLE_ROWS 20

static const char *const from_names[] = {
	"from",	      "source",	    "src",	    "a",    "u",     "nodea",
	"node1",      "routera",    "router1",	    "aend", "local", "fromnode",
	"sourcenode", "fromrouter", "sourcerouter", NULL,
};
static const char *const to_names[] = {
	"to",	    "target",	    "dst",    "dest",	  "destination", "b",
	"v",	    "nodeb",	    "node2",  "routerb",  "router2",	 "bend",
	"zend",	    "remote",	    "tonode", "neighbor", "neighbour",	 "targetnode",
	"torouter", "targetrouter", NULL,
};
static const char *const reverse_names[] = {
	"reversemetric", "reversecost", "reverseweight", "reverse", "revmetric",
	"metricreverse", "backmetric",	"metricba",	 "costba",  NULL,
};

static unsigned int column_named(const struct table *table, unsigned int row, const char *name)
{
	for (unsigned int column = 0; column < table_row(table, row)->width; column++)
		if (name_is(table_cell(table, row, column), name))
			return column;
	return NO_COLUMN;
}

static unsigned int column_among(const struct table *table, unsigned int row,
				 const char *const *names)
{
	unsigned int column = NO_COLUMN;

	for (; *names && column == NO_COLUMN; names++)
		column = column_named(table, row, *names);
	return column;
}

static bool is_number(const struct table *table, unsigned int row, unsigned int column)
{
	double value;

	return row < table->rows->len && number_parse(table_cell(table, row, column), &value);
}

static bool has_number(const struct table *table, unsigned int row)
{
	for (unsigned int column = 0; column < table_row(table, row)->width; column++)
		if (is_number(table, row, column))
			return true;
	return false;
}

/* Whether one of the row's first two cells is a router of another row. */
static bool ends_recur(const struct table *table, unsigned int row)
{
	for (unsigned int other = 0; other < table->rows->len; other++)
		for (unsigned int cell = 0; other != row && cell < 4; cell++)
			if (!strcmp(table_cell(table, row, cell / 2),
				    table_cell(table, other, cell % 2)))
				return true;
	return false;
}

/* "a,b" is a header, unless there is a router a or b. */
static bool is_known_header(const struct table *table, unsigned int row)
{
	if (has_number(table, row) || table_row(table, row)->width < 2)
		return false;
	if (column_among(table, row, metric_names) < table_row(table, row)->width &&
	    table_row(table, row)->width > 2)
		return true;
	return column_among(table, row, from_names) != NO_COLUMN &&
	       column_among(table, row, to_names) != NO_COLUMN && !ends_recur(table, row);
}

/* In any language: words that name no router, above numbers. */
static bool is_other_header(const struct table *table, unsigned int row)
{
	return !has_number(table, row) && !ends_recur(table, row) && row + 1 < table->rows->len &&
	       has_number(table, row + 1);
}

static void find_first_link(const struct table *table, struct edge_columns *columns)
{
	unsigned int limit = MIN(table->rows->len, TITLE_ROWS), row;

	for (row = 0; row < limit; row++) {
		if (is_known_header(table, row)) {
			columns->first_row = row + 1;
			columns->has_header = true;
			return;
		}
		if (table_row(table, row)->width > 1 && ends_recur(table, row))
			break;
	}
	for (row = 0; row + 1 < limit; row++)
		if (table_row(table, row)->width > 1 || has_number(table, row))
			break;
	columns->has_header = is_other_header(table, row);
	columns->first_row = row + columns->has_header;
}

static bool refuse_metric_column(struct reader *reader, const struct table *table,
				 unsigned int header)
{
	g_autoptr(GString) names = g_string_new(NULL);

	for (unsigned int column = 0; column < table_row(table, header)->width; column++)
		g_string_append_printf(names, "%s%s", column ? ", " : "",
				       table_cell(table, header, column));
	if (reader->metric)
		return reader_fail(reader, table_row(table, header)->line,
				   "no column is named \"%s\"; the header has: %.200s",
				   reader->metric, names->str);
	return reader_fail(
		reader, table_row(table, header)->line,
		"cannot tell which column is the metric; give --metric hops, or --metric with one of: %.200s",
		names->str);
}

static bool is_taken(const struct edge_columns *columns, unsigned int column)
{
	return column == columns->from || column == columns->to || column == columns->metric ||
	       column == columns->reverse_metric;
}

static unsigned int first_free_column(const struct table *table, const struct edge_columns *columns,
				      bool numeric)
{
	for (unsigned int column = 0; column < columns->width; column++)
		if (!is_taken(columns, column) &&
		    *table_cell(table, columns->first_row - 1, column) &&
		    (!numeric || is_number(table, columns->first_row, column)))
			return column;
	return NO_COLUMN;
}

static bool read_header(struct reader *reader, const struct table *table,
			struct edge_columns *columns)
{
	unsigned int header = columns->first_row - 1;
	bool derived = reader->options->metric && !reader->metric;

	columns->width = table_row(table, header)->width;
	columns->from = column_among(table, header, from_names);
	columns->to = column_among(table, header, to_names);
	columns->metric = reader->metric ? column_named(table, header, reader->metric)
					 : column_among(table, header, metric_names);
	columns->reverse_metric = NO_COLUMN;
	if (reader->metric && columns->metric == NO_COLUMN)
		return refuse_metric_column(reader, table, header);
	if (!reader->metric || name_is_one_of(reader->metric, metric_names))
		columns->reverse_metric = column_among(table, header, reverse_names);
	if (columns->from == NO_COLUMN)
		columns->from = first_free_column(table, columns, false);
	if (columns->to == NO_COLUMN)
		columns->to = first_free_column(table, columns, false);
	if (columns->metric == NO_COLUMN && !derived) {
		columns->metric = first_free_column(table, columns, true);
		if (first_free_column(table, columns, true) != NO_COLUMN)
			return refuse_metric_column(reader, table, header);
	}
	return true;
}

bool edge_columns_find(struct reader *reader, const struct table *table,
		       struct edge_columns *columns)
{
	*columns = (struct edge_columns){ .to = 1, .metric = 2, .reverse_metric = 3, .width = 4 };
	if (!table->rows->len)
		return reader_fail(reader, 0, "the file is empty");
	find_first_link(table, columns);
	if (columns->first_row == table->rows->len)
		return reader_fail(reader, 0, "there is a header, but no link");
	if (columns->first_row > (unsigned int)columns->has_header)
		network_note(reader->network, "Line %u was taken as a title: \"%.60s\".",
			     table_row(table, 0)->line, table_cell(table, 0, 0));
	if (columns->has_header && table_row(table, columns->first_row - 1)->width == 2 &&
	    strlen(table_cell(table, columns->first_row - 1, 0)) == 1)
		network_note(
			reader->network,
			"Line %u was taken as a header. If it is a link, put \"from,to\" above it.",
			table_row(table, columns->first_row - 1)->line);
	if (columns->has_header)
		return read_header(reader, table, columns);
	if (reader->metric)
		return reader_fail(reader, 0, "there is no header, so no column is named \"%s\"",
				   reader->metric);
	for (unsigned int row = columns->first_row; row < table->rows->len; row++)
		if (table_row(table, row)->width > 2)
			return true;
	columns->metric = NO_COLUMN;
	return true;
}
