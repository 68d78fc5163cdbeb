// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells a matrix from a list. */
#include "tools/mrtplan/read/matrix.h"

#define TITLE_ROWS 20

bool matrix_cell_is_blank(const char *cell)
{
	return text_matches(cell, "^(-*|x|n/?a|nan|\xe2\x80[\x93\x94])\\z");
}

/* In a list, the second cell is a router. A numbered one shows by the header's first cell. */
static bool holds_amounts(const struct table *table, unsigned int row)
{
	const char *cell = table_cell(table, row, 1);

	return g_ascii_isdigit(*cell) || *cell == '.' || matrix_cell_is_blank(cell);
}

static bool heads_matrix(const struct table *table, struct matrix *matrix)
{
	g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
	unsigned int width = table_row(table, matrix->header)->width;
	unsigned int rows = table->rows->len - matrix->header - 1, named = 0;
	bool is_numbered = g_ascii_isdigit(*table_cell(table, matrix->header, 0));

	matrix->shift = 0;
	for (unsigned int row = matrix->header + 1; row < table->rows->len; row++) {
		matrix->shift |= table_row(table, row)->width > width;
		if (!holds_amounts(table, row))
			return false;
	}
	if (is_numbered && (!matrix->shift || rows != width))
		return false;
	for (unsigned int column = !matrix->shift; column < width; column++)
		g_hash_table_add(names, (char *)table_cell(table, matrix->header, column));
	for (unsigned int row = matrix->header + 1; row < table->rows->len; row++)
		named += g_hash_table_remove(names, table_cell(table, row, 0));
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
