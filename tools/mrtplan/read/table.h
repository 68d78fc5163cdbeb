// SPDX-License-Identifier: GPL-2.0-or-later
/* Splits text into rows and cells (RFC 4180), whichever separator it was saved with. */
#ifndef MRTPLAN_READ_TABLE_H
#define MRTPLAN_READ_TABLE_H

#include "tools/mrtplan/read/text.h"

struct row {
	unsigned int line;
	unsigned int first_cell;
	unsigned int width; /* up to the last cell that is not empty */
};

/* Empty rows, rules, lines that start with # and empty columns on the left are dropped. */
struct table {
	GArray *rows;	  /* of struct row */
	GPtrArray *cells; /* trimmed; they point into the text */
	char separator;
};

/* Cuts up text->content in place. Call table_clear() whatever the result. */
bool table_split(struct table *table, struct text *text, GError **error);
void table_clear(struct table *table);

static inline struct row *table_row(const struct table *table, unsigned int index)
{
	return (struct row *)(void *)table->rows->data + index;
}

/* A cell beyond the end of its row is empty. */
static inline const char *table_cell(const struct table *table, unsigned int row,
				     unsigned int column)
{
	const struct row *cells = table_row(table, row);

	return column < cells->width ? table->cells->pdata[cells->first_cell + column] : "";
}

/* Those who write a decimal comma part their cells with semicolons or tabs. 0 if it is open. */
static inline char table_decimal_mark(const struct table *table)
{
	return table->separator == ',' || table->separator == ' ' ? '.' : 0;
}

#endif
