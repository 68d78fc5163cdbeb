// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Rows of whole numbers, packed small for the page; web/rows.js unpacks them. A row is its size in
 * bytes, then pairs of a run's length and its zigzag-coded value, each in LEB128.
 */
#ifndef MRTPLAN_MAP_ROWS_H
#define MRTPLAN_MAP_ROWS_H

#include <glib.h>
#include <stdint.h>

struct rows {
	GByteArray *bytes;
	uint32_t count;
};

struct rows rows_new(void);
/* Returns the new row's index. */
uint32_t rows_add(struct rows *rows, const int32_t *numbers, uint32_t count);
/* Appends other rows, and frees them. */
void rows_move(struct rows *rows, struct rows *others);
/* Frees the rows, and returns them as base64 of a zlib stream, for g_free(). */
char *rows_finish(struct rows *rows);

#endif
