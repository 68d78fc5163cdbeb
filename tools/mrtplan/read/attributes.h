// SPDX-License-Identifier: GPL-2.0-or-later
/* The named values of a file's nodes, or of its links: a table whose cells are text. */
#ifndef MRTPLAN_READ_ATTRIBUTES_H
#define MRTPLAN_READ_ATTRIBUTES_H

#include <glib.h>
#include <stdbool.h>

#define NO_COLUMN G_MAXUINT
#define MOST_ATTRIBUTES 256

struct attributes {
	GPtrArray *names; /* of the columns */
	GArray *rows;
	GArray *cells;
	GStringChunk *texts;
	bool overflowed; /* a column was refused for MOST_ATTRIBUTES */
};

void attributes_init(struct attributes *attributes);
void attributes_clear(struct attributes *attributes);

/* Both return the index of what they add. Names may repeat. */
unsigned int attributes_add_column(struct attributes *attributes, const char *name);
unsigned int attributes_add_row(struct attributes *attributes, unsigned int line);

/* Both copy a value to the last row, where it hides any earlier one. NULL and "" are no values. */
void attributes_put(struct attributes *attributes, unsigned int column, const char *text);
void attributes_set(struct attributes *attributes, const char *name, const char *text);

/* "" where there is no value, as in all of NO_COLUMN. */
const char *attributes_get(const struct attributes *attributes, unsigned int row,
			   unsigned int column);
unsigned int attributes_line(const struct attributes *attributes, unsigned int row);

/* The column with the earliest name of a list, compared as name_is() does; or NO_COLUMN. */
unsigned int attributes_find(const struct attributes *attributes, const char *const *names);

static inline const char *attributes_name(const struct attributes *attributes, unsigned int column)
{
	return attributes->names->pdata[column];
}

#endif
