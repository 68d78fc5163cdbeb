// SPDX-License-Identifier: GPL-2.0-or-later
/* Splits text into rows and cells. */
#include "tools/mrtplan/read/table.h"

#include <string.h>

#include "tools/mrtplan/error.h"

#define SAMPLED_LINES 50
#define RULE_MARKS "-=+:"

struct scanner {
	char *at;
	unsigned int line;
	char separator;
};

/* Counts the first lines that hold the separator, outside quotes and between two values. */
static unsigned int lines_split_by(const char *at, char separator)
{
	unsigned int split = 0;

	for (unsigned int sampled = 0; *at && sampled < SAMPLED_LINES; at += *at == '\n') {
		bool quoted = false, begun = false, separated = false, splits = false;
		bool is_comment = *at == '#';

		for (; *at && *at != '\n'; at++) {
			quoted ^= *at == '"';
			/* Rocketfuel's names have a plus for a space: "Paris,+France". */
			if (*at == separator && !quoted &&
			    !(at[1] == '+' && g_ascii_isalpha(at[2]))) {
				separated = begun;
			} else if (!g_ascii_isspace(*at)) {
				splits |= separated;
				begun = true;
			}
		}
		sampled += begun && !is_comment;
		split += splits && !is_comment;
	}
	return split;
}

static void choose_separator(struct scanner *scanner)
{
	unsigned int most = 0;

	/* Excel's own way to name the separator. */
	if (!g_ascii_strncasecmp(scanner->at, "sep=", 4) && scanner->at[4] &&
	    strchr("\t;,| ", scanner->at[4]) && scanner->at[5] == '\n') {
		scanner->separator = scanner->at[4];
		scanner->at += 5;
		return;
	}
	/* On a tie the earlier wins: a value more likely holds a comma than a tab. */
	for (const char *candidate = "\t;,|"; *candidate; candidate++) {
		unsigned int split = lines_split_by(scanner->at, *candidate);

		if (split > most) {
			most = split;
			scanner->separator = *candidate;
		}
	}
	if (2 * most < lines_split_by(scanner->at, ' '))
		scanner->separator = ' ';
}

static bool is_padding(const struct scanner *scanner)
{
	return *scanner->at == ' ' || (*scanner->at == '\t' && scanner->separator != '\t');
}

static bool ends_cell(const struct scanner *scanner)
{
	return !*scanner->at || *scanner->at == '\n' || *scanner->at == scanner->separator ||
	       (scanner->separator == ' ' && *scanner->at == '\t');
}

/* Copies a quoted value down to *to. False if the quote is never closed. */
static bool unquote(struct scanner *scanner, char **to)
{
	for (scanner->at++; *scanner->at; scanner->at++) {
		if (*scanner->at == '"' && *++scanner->at != '"')
			return true;
		scanner->line += *scanner->at == '\n';
		*(*to)++ = *scanner->at;
	}
	return false;
}

/* Returns the next cell, or NULL for an open quote. *ending is the character after it. */
static char *scan_cell(struct scanner *scanner, char *ending)
{
	char *cell, *to;

	while (is_padding(scanner))
		scanner->at++;
	cell = to = scanner->at;
	if (*scanner->at == '"' && !unquote(scanner, &to))
		return NULL;
	while (!ends_cell(scanner))
		*to++ = *scanner->at++;
	*ending = *scanner->at;
	scanner->at += *ending != '\0';
	*to = '\0';
	return text_trim(cell);
}

/* The line under a header in Markdown, and in what database clients print. */
static bool is_rule(const struct table *table, const struct row *row)
{
	const char *cell = table->cells->pdata[row->first_cell + row->width - 1];
	const char *first = table->cells->pdata[row->first_cell];

	return !first[strspn(first, RULE_MARKS)] && !cell[strspn(cell, RULE_MARKS)] &&
	       strlen(cell) > 2;
}

static bool scan_row(struct scanner *scanner, struct table *table)
{
	struct row row = { .line = scanner->line, .first_cell = table->cells->len };
	char ending;

	if (*scanner->at == '#')
		scanner->at += strcspn(scanner->at, "\n");
	do {
		char *cell = scan_cell(scanner, &ending);

		if (!cell)
			return false;
		g_ptr_array_add(table->cells, cell);
		if (*cell)
			row.width = table->cells->len - row.first_cell;
	} while (ending && ending != '\n');
	scanner->line++;
	g_ptr_array_set_size(table->cells, (gint)(row.first_cell + row.width));
	if (row.width && !is_rule(table, &row))
		g_array_append_val(table->rows, row);
	return true;
}

static void drop_left_margin(struct table *table)
{
	unsigned int margin = G_MAXUINT;

	for (unsigned int row = 0; row < table->rows->len; row++) {
		unsigned int empty = 0;

		while (!*table_cell(table, row, empty))
			empty++;
		margin = MIN(margin, empty);
	}
	for (unsigned int row = 0; row < table->rows->len; row++) {
		table_row(table, row)->first_cell += margin;
		table_row(table, row)->width -= margin;
	}
}

bool table_split(struct table *table, struct text *text, GError **error)
{
	struct scanner scanner = { .at = text->content, .line = 1, .separator = ',' };

	choose_separator(&scanner);
	table->rows = g_array_new(FALSE, FALSE, sizeof(struct row));
	table->cells = g_ptr_array_new();
	table->separator = scanner.separator;
	while (*scanner.at) {
		unsigned int line = scanner.line;

		if (!scan_row(&scanner, table))
			return fail_at(error, text->path, line, "a quotation mark is never closed");
	}
	drop_left_margin(table);
	return true;
}

void table_clear(struct table *table)
{
	g_clear_pointer(&table->rows, g_array_unref);
	g_clear_pointer(&table->cells, g_ptr_array_unref);
}
