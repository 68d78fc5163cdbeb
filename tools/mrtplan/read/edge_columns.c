// SPDX-License-Identifier: GPL-2.0-or-later
/* Works out from a table's header which columns name the routers. */
#include "tools/mrtplan/read/edge_header.h"
#include "tools/mrtplan/read/heading.h"

/* A heading joins a word and a mark, in either order: "Router A", "source_node". */
static const char *const end_words[] = {
	"",	      "router",	  "node",	"device",   "hostname",	  "host",
	"routername", "nodename", "devicename", "system",   "systemname", "routerid",
	"nodeid",     "deviceid", "end",	"endpoint", "side",	  "site",
	"pop",	      "name",	  "id",		NULL,
};
static const char *const from_marks[] = {
	"from", "source", "src", "a", "u", "1", "local", "origin", "ingress", NULL,
};
static const char *const to_marks[] = {
	"to", "target", "dst",	    "dest",	 "destination", "b",	  "z",	"v",
	"2",  "remote", "neighbor", "neighbour", "peer",	"egress", NULL,
};
/* Beside "neighbor", one of these needs no mark. */
static const char *const own_words[] = { "router", "node", "device", "hostname", "host", NULL };
static const char *const bare[] = { "", NULL };

struct header {
	struct reader *reader;
	const struct table *table;
	struct edge_columns *columns;
	unsigned int row;
	bool *has_numbers; /* for each column */
};

static bool name_joins(const char *name, const char *word, const char *const *marks)
{
	for (; *marks; marks++) {
		const char *after_word = name_after(name, word);
		const char *after_mark = name_after(name, *marks);

		if ((after_word && name_is(after_word, *marks)) ||
		    (after_mark && name_is(after_mark, word)))
			return true;
	}
	return false;
}

static bool name_joins_any(const char *name, const char *const *words, const char *const *marks)
{
	for (; *words; words++)
		if (name_joins(name, *words, marks))
			return true;
	return false;
}

static bool row_has(const struct table *table, unsigned int row, const char *const *words,
		    const char *const *marks)
{
	for (unsigned int column = 0; column < table_row(table, row)->width; column++)
		if (name_joins_any(table_cell(table, row, column), words, marks))
			return true;
	return false;
}

bool row_names_metric(const struct table *table, unsigned int row)
{
	unsigned int width = table_row(table, row)->width;

	for (unsigned int column = 0; width > 2 && column < width; column++)
		if (heading_parse(table_cell(table, row, column)).role == ROLE_METRIC)
			return true;
	return false;
}

bool row_names_ends(const struct table *table, unsigned int row)
{
	return (row_has(table, row, end_words, from_marks) ||
		row_has(table, row, own_words, bare)) &&
	       row_has(table, row, end_words, to_marks);
}

static const char *heading(const struct header *header, unsigned int column)
{
	return table_cell(header->table, header->row, column);
}

static bool is_free(const struct header *header, unsigned int column)
{
	const struct edge_columns *columns = header->columns;

	const char *name = heading(header, column), *metric = header->reader->metric;

	return *name && column != columns->from && column != columns->to &&
	       !(metric && name_is(name, metric));
}

static bool is_unknown(const struct header *header, unsigned int column)
{
	enum role role = heading_parse(heading(header, column)).role;

	return is_free(header, column) &&
	       (role == ROLE_UNKNOWN || (role == ROLE_REMARK && !header->has_numbers[column]));
}

static bool is_free_text(const struct header *header, unsigned int column)
{
	return is_unknown(header, column) && !header->has_numbers[column];
}

static bool may_be_end(const struct header *header, unsigned int column)
{
	return is_free(header, column) &&
	       heading_parse(heading(header, column)).role == ROLE_UNKNOWN &&
	       (name_joins_any(heading(header, column), end_words, from_marks) ||
		name_joins_any(heading(header, column), end_words, to_marks));
}

typedef bool column_test(const struct header *header, unsigned int column);

static unsigned int first_column(const struct header *header, column_test *test)
{
	for (unsigned int column = 0; column < header->columns->width; column++)
		if (test(header, column))
			return column;
	return NO_COLUMN;
}

/* The earlier word wins, and then the earlier column. */
static unsigned int column_headed(const struct header *header, const char *const *words,
				  const char *const *marks)
{
	for (; *words; words++)
		for (unsigned int column = 0; column < header->columns->width; column++)
			if (is_free(header, column) &&
			    name_joins(heading(header, column), *words, marks))
				return column;
	return NO_COLUMN;
}

static bool refuse(const struct header *header)
{
	g_autoptr(GString) names = g_string_new(NULL);

	for (unsigned int column = 0; column < header->columns->width; column++)
		g_string_append_printf(names, "%s%s", column ? ", " : "", heading(header, column));
	return reader_fail(
		header->reader, table_row(header->table, header->row)->line,
		"cannot tell which columns are the routers; head them \"from\" and \"to\"; the header has: %.200s",
		names->str);
}

/* A plain "from" or "to" beats any other heading, so that the user has the last word. */
static unsigned int end_column(const struct header *header, const char *const *marks)
{
	const char *const plain[] = { marks[0], NULL };
	unsigned int column = column_headed(header, bare, plain);

	return column != NO_COLUMN ? column : column_headed(header, end_words, marks);
}

static bool find_ends(const struct header *header)
{
	struct edge_columns *columns = header->columns;
	bool guessed;

	columns->from = end_column(header, from_marks);
	columns->to = end_column(header, to_marks);
	if (columns->from == NO_COLUMN && columns->to != NO_COLUMN)
		columns->from = column_headed(header, own_words, bare);
	guessed = columns->from == NO_COLUMN || columns->to == NO_COLUMN;
	if (columns->from == NO_COLUMN)
		columns->from = first_column(header, is_unknown);
	if (columns->to == NO_COLUMN)
		columns->to = first_column(header, is_unknown);
	if (columns->from == NO_COLUMN || columns->to == NO_COLUMN ||
	    (guessed && first_column(header, is_free_text) != NO_COLUMN))
		return refuse(header);
	if (first_column(header, guessed ? is_free : may_be_end) != NO_COLUMN)
		network_note(
			header->reader->network,
			"Columns \"%.60s\" and \"%.60s\" were taken as the routers. If others are, head those \"from\" and \"to\".",
			heading(header, columns->from), heading(header, columns->to));
	return true;
}

bool edge_columns_from_header(struct reader *reader, const struct table *table,
			      struct edge_columns *columns)
{
	unsigned int width = table_row(table, columns->first_row - 1)->width;
	g_autofree bool *has_numbers = g_new0(bool, width);
	struct header header = { reader, table, columns, columns->first_row - 1, has_numbers };
	double value;

	for (unsigned int row = columns->first_row; row < table->rows->len; row++)
		for (unsigned int at = 0; at < MIN(width, table_row(table, row)->width); at++)
			if (!has_numbers[at])
				has_numbers[at] = number_parse(table_cell(table, row, at), &value);
	columns->width = width;
	columns->from = columns->to = NO_COLUMN;
	return find_ends(&header);
}
