// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells an edge list's title and header from its links. */
#include "tools/mrtplan/read/edge_header.h"

#include <string.h>

#define TITLE_ROWS 20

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
	return row_names_metric(table, row) ||
	       (row_names_ends(table, row) && !ends_recur(table, row));
}

/* In any language: words that name no router, above numbers. "1O" is a slip, not a word. */
static bool is_other_header(const struct table *table, unsigned int row)
{
	return !has_number(table, row) && !g_ascii_isdigit(*table_cell(table, row, 2)) &&
	       !ends_recur(table, row) && row + 1 < table->rows->len && has_number(table, row + 1);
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

/* Nobody calls a router "from", but "a" and "router1" are common. */
static bool is_sure_header(const struct table *table, unsigned int row)
{
	static const char *const sure_names[] = { "from", "source", "src", NULL };

	for (unsigned int column = 0; column < table_row(table, row)->width; column++)
		if (name_is_one_of(table_cell(table, row, column), sure_names))
			return true;
	return row_names_metric(table, row);
}

static void note_first_rows(struct network *network, const struct table *table,
			    const struct edge_columns *columns)
{
	unsigned int row = columns->first_row - columns->has_header;
	unsigned int line = table_row(table, row)->line;

	for (unsigned int title = 0; title < row; title++)
		network_note(network, "Line %u was taken as a title: \"%.60s\".",
			     table_row(table, title)->line, table_cell(table, title, 0));
	if (columns->has_header && !is_sure_header(table, row))
		network_note(
			network,
			"Line %u was taken as a header. If it is a link, put \"from,to\" above it.",
			line);
	if (!columns->has_header && row + 1 < table->rows->len && !has_number(table, row) &&
	    !ends_recur(table, row))
		network_note(
			network,
			"Line %u was taken as a link, though no other names its routers. If it is a header, write \"from,to\" there.",
			line);
}

bool edge_columns_find(struct reader *reader, const struct table *table,
		       struct edge_columns *columns)
{
	*columns = (struct edge_columns){ .to = 1, .width = 4 };
	if (!table->rows->len)
		return reader_fail(reader, 0, "the file is empty");
	find_first_link(table, columns);
	if (columns->first_row == table->rows->len)
		return reader_fail(reader, 0, "there is a header, but nothing below it");
	note_first_rows(reader->network, table, columns);
	return !columns->has_header || edge_columns_from_header(reader, table, columns);
}

static bool row_repeats_header(const struct table *table, const struct edge_columns *columns,
			       unsigned int row)
{
	for (unsigned int column = 0; columns->has_header && column < columns->width; column++)
		if (strcmp(table_cell(table, row, column),
			   table_cell(table, columns->first_row - 1, column)) != 0)
			return false;
	return columns->has_header;
}

bool cell_is_total(const char *cell)
{
	return !g_ascii_strcasecmp(cell, "total") || !g_ascii_strcasecmp(cell, "grand total");
}

bool row_is_entry(const struct table *table, const struct edge_columns *columns, unsigned int row)
{
	const char *from = table_cell(table, row, columns->from);
	const char *to = table_cell(table, row, columns->to);

	return !row_repeats_header(table, columns, row) && !(!*to && cell_is_total(from)) &&
	       !(!*from && cell_is_total(to));
}

char *cell_to_name(const char *cell)
{
	bool is_guarded = *cell == '\'' && strspn(cell + strspn(cell, "'"), FORMULA_MARKS);

	return printable(cell + is_guarded);
}
