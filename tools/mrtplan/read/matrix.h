// SPDX-License-Identifier: GPL-2.0-or-later
/* Recognises a table whose rows and columns are both headed by routers. */
#ifndef MRTPLAN_READ_MATRIX_H
#define MRTPLAN_READ_MATRIX_H

#include "tools/mrtplan/read/table.h"

struct matrix {
	unsigned int header; /* its row */
	unsigned int shift;  /* 1 if the header has no cell above the rows' names, else 0 */
};

bool matrix_find(const struct table *table, struct matrix *matrix);

/* Whether a table is a square of numbers without names. */
bool matrix_is_bare(const struct table *table);

/* Whether a cell is empty, or a mark that stands for nothing. */
bool matrix_cell_is_blank(const char *cell);

#endif
