// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells a matrix from a list. */
#include "tools/mrtplan/read/matrix.h"

#include "tools/mrtplan/read/number.h"

#define TITLE_ROWS 20
#define MOST_SLIPS 3
#define WIDEST_LIST 4 /* without a header */

bool matrix_cell_is_blank(const char *cell)
{
	return !g_ascii_isdigit(*cell) && text_matches(cell, "^(-*|x|n/?a|nan|\\p{Pd})\\z");
}

/* In a list, the second cell is a router. A numbered one shows by the header's first cell. */
static bool holds_amounts(const struct table *table, unsigned int row)
{
	const char *cell = table_cell(table, row, 1);

	return g_ascii_isdigit(*cell) || *cell == '.' || matrix_cell_is_blank(cell);
}

static bool heads_matrix(const struct table *table, struct matrix *matrix)
{
	g_autoptr(GHashTable) names = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	unsigned int width = table_row(table, matrix->header)->width;
	unsigned int rows = table->rows->len - matrix->header - 1, named = 0;
	unsigned int slips = 0;
	bool is_numbered = g_ascii_isdigit(*table_cell(table, matrix->header, 0));

	matrix->shift = 0;
	for (unsigned int row = matrix->header + 1; row < table->rows->len; row++) {
		matrix->shift |= table_row(table, row)->width > width;
		slips += !holds_amounts(table, row);
		if (slips > MIN(rows / 2, MOST_SLIPS))
			return false;
	}
	if (is_numbered && (!matrix->shift || rows != width || slips))
		return false;
	for (unsigned int column = !matrix->shift; column < width; column++)
		g_hash_table_add(names,
				 g_utf8_casefold(table_cell(table, matrix->header, column), -1));
	for (unsigned int row = matrix->header + 1; row < table->rows->len; row++) {
		g_autofree char *name = g_utf8_casefold(table_cell(table, row, 0), -1);

		named += g_hash_table_remove(names, name);
	}
	return named > 1 && (is_numbered ? named == rows : 2 * named > rows);
}

bool matrix_find(const struct table *table, struct matrix *matrix)
{
	for (matrix->header = 0; matrix->header < MIN(table->rows->len, TITLE_ROWS);
	     matrix->header++) {
		if (heads_matrix(table, matrix))
			return true;
		/* A title has no number in its second cell. */
		if (g_ascii_isdigit(*table_cell(table, matrix->header, 1)))
			break;
	}
	return false;
}

/* A small one could be a list, unless its diagonal is zero. */
bool matrix_is_bare(const struct table *table)
{
	unsigned int size = table->rows->len;
	double value;

	for (unsigned int row = 0; row < size; row++)
		if (table_row(table, row)->width != size ||
		    !number_parse(table_cell(table, row, 0), &value) ||
		    !number_parse(table_cell(table, row, row), &value) ||
		    (size <= WIDEST_LIST && value != 0))
			return false;
	return size > 2;
}
