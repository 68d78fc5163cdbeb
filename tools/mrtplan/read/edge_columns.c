// SPDX-License-Identifier: GPL-2.0-or-later
/* Works out from an edge list's header what each column means, and notes what it had to guess. */
#include "tools/mrtplan/read/edge_header.h"

/* A heading joins a word and a mark, in either order: "Router A", "source_node", "return cost". */
static const char *const end_words[] = {
	"", "router", "node", "device", "hostname", "host", "end", "side", "site", NULL,
};
static const char *const from_marks[] = { "from", "source", "src", "a", "u", "1", "local", NULL };
static const char *const to_marks[] = {
	"to", "target", "dst",	  "dest",     "destination", "b",  "z",
	"v",  "2",	"remote", "neighbor", "neighbour",   NULL,
};
static const char *const forward_marks[] = { "", "ab", "az", "forward", NULL };
static const char *const reverse_marks[] = { "reverse", "rev", "return", "back", "ba", "za", NULL };
static const char *const bare[] = { "", NULL };
static const char *const no_metric_names[] = {
	"id", "linkid", "index", "bandwidth", "capacity", "speed", "mtu", "vlan", "area", NULL,
};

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
	return table_row(table, row)->width > 2 && row_has(table, row, metric_names, forward_marks);
}

bool row_names_ends(const struct table *table, unsigned int row)
{
	return row_has(table, row, end_words, from_marks) &&
	       row_has(table, row, end_words, to_marks);
}

static const char *heading(const struct header *header, unsigned int column)
{
	return table_cell(header->table, header->row, column);
}

static bool is_free(const struct header *header, unsigned int column)
{
	const struct edge_columns *columns = header->columns;

	return *heading(header, column) && column != columns->from && column != columns->to &&
	       column != columns->metric && column != columns->reverse_metric;
}

static bool is_free_text(const struct header *header, unsigned int column)
{
	return is_free(header, column) && !header->has_numbers[column];
}

static bool may_be_metric(const struct header *header, unsigned int column)
{
	return is_free(header, column) && header->has_numbers[column] &&
	       !name_is_one_of(heading(header, column), no_metric_names);
}

static bool may_be_end(const struct header *header, unsigned int column)
{
	return is_free(header, column) &&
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

/* The headings of the columns that pass the test, or of all, as new text. */
static char *list_headings(const struct header *header, column_test *test)
{
	GString *names = g_string_new(NULL);

	for (unsigned int column = 0; column < header->columns->width; column++)
		if (!test || test(header, column))
			g_string_append_printf(names, "%s%s", names->len ? ", " : "",
					       heading(header, column));
	return g_string_free(names, FALSE);
}

static bool refuse(const struct header *header, const char *reason)
{
	g_autofree char *names = list_headings(header, NULL);

	return reader_fail(header->reader, table_row(header->table, header->row)->line,
			   "%s; the header has: %.200s", reason, names);
}

static void find_reverse_metric(const struct header *header)
{
	struct edge_columns *columns = header->columns;
	const char *name = heading(header, columns->metric);
	const char *const own[] = { name, NULL };

	columns->reverse_metric = column_headed(header, own, reverse_marks);
	if (header->reader->metric && !name_joins_any(name, metric_names, forward_marks))
		return;
	if (columns->reverse_metric == NO_COLUMN)
		columns->reverse_metric = column_headed(header, metric_names, reverse_marks);
	if (columns->reverse_metric == NO_COLUMN)
		columns->reverse_metric = column_headed(header, bare, reverse_marks);
}

static bool find_named_metric(const struct header *header)
{
	const char *const asked[] = { header->reader->metric, NULL };
	g_autofree char *reason = NULL;

	header->columns->metric = *asked ? column_headed(header, asked, bare)
					 : column_headed(header, metric_names, forward_marks);
	if (header->columns->metric != NO_COLUMN) {
		find_reverse_metric(header);
		return true;
	}
	if (!*asked)
		return true;
	reason = g_strdup_printf("no column is named \"%s\"", *asked);
	return refuse(header, reason);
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
	guessed = columns->from == NO_COLUMN || columns->to == NO_COLUMN;
	if (columns->from == NO_COLUMN)
		columns->from = first_column(header, is_free);
	if (columns->to == NO_COLUMN)
		columns->to = first_column(header, is_free);
	if (guessed && first_column(header, is_free_text) != NO_COLUMN)
		return refuse(
			header,
			"cannot tell which columns are the routers; head them \"from\" and \"to\"");
	if (first_column(header, guessed ? is_free : may_be_end) != NO_COLUMN)
		network_note(
			header->reader->network,
			"Columns \"%.60s\" and \"%.60s\" were taken as the routers. If others are, head those \"from\" and \"to\".",
			heading(header, columns->from), heading(header, columns->to));
	return true;
}

static bool guess_metric(const struct header *header)
{
	struct edge_columns *columns = header->columns;
	g_autofree char *others = list_headings(header, is_free);

	columns->metric = first_column(header, may_be_metric);
	if (columns->metric == NO_COLUMN) {
		if (*others)
			network_note(
				header->reader->network,
				"Each link counts as one hop. If the metric is among these columns, give --metric: %.200s.",
				others);
		return true;
	}
	find_reverse_metric(header);
	if (first_column(header, may_be_metric) != NO_COLUMN)
		return refuse(
			header,
			"cannot tell which column is the metric; give --metric with its name, or --metric hops");
	network_note(header->reader->network,
		     "Column \"%.60s\" was taken as the metric. If it is none, give --metric hops.",
		     heading(header, columns->metric));
	return true;
}

static void note_unread_numbers(const struct header *header)
{
	g_autofree char *unread = list_headings(header, may_be_metric);
	const char *metric = heading(header, header->columns->metric);

	if (*unread)
		network_note(
			header->reader->network,
			"The metric is \"%.60s\", and these columns were not read: %.200s. If one is the metric of the way back, head it \"reverse %.60s\".",
			metric, unread, metric);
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
	columns->from = columns->to = columns->metric = columns->reverse_metric = NO_COLUMN;
	if (!find_named_metric(&header) || !find_ends(&header))
		return false;
	if (reader->derives_metrics)
		return true;
	if (columns->metric == NO_COLUMN)
		return guess_metric(&header);
	note_unread_numbers(&header);
	return true;
}
