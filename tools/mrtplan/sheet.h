// SPDX-License-Identifier: GPL-2.0-or-later
/* A table for people to read. */
#ifndef MRTPLAN_SHEET_H
#define MRTPLAN_SHEET_H

#include <glib.h>
#include <stdbool.h>

struct sheet {
	const char *alignment; /* a letter for each column: l, r, or b for per cent with a bar */
	GPtrArray *cells;      /* row by row */
	bool has_header;
};

/* `header` has the columns' names, with | between them; it may be empty. */
struct sheet *sheet_new(const char *alignment, const char *header);
void sheet_free(struct sheet *sheet);

/* Each adds the next cell. NAN is shown as a dash. */
void sheet_add(struct sheet *sheet, const char *format, ...) G_GNUC_PRINTF(2, 3);
void sheet_take(struct sheet *sheet, char *text); /* and frees it later */
void sheet_add_real(struct sheet *sheet, double number, int decimals);
void sheet_add_percent(struct sheet *sheet, double percent);

/* For printing with one decimal: never rounds to 0 or 100 what is not quite that. */
double honest_percent(double percent);

void sheet_print(const struct sheet *sheet);

#endif
