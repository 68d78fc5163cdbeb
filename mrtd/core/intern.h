// SPDX-License-Identifier: GPL-2.0-or-later
/* Shares equal immutable values, so that a million routes cost few, and compare as pointers. */
#ifndef MRTD_CORE_INTERN_H
#define MRTD_CORE_INTERN_H

#include <stddef.h>

/* All zero is an empty table. */
struct intern_table {
	struct interned *values;
};

/* Returns a counted reference to the one copy of these bytes. */
const void *intern(struct intern_table *table, const void *bytes, size_t size);
/* The same, and frees the MEMORY_SCRATCH that they are in. */
const void *intern_scratch(struct intern_table *table, void *bytes, size_t size);

/* These take NULL too. */
const void *intern_retain(const void *value);
void intern_release(const void *value);

#endif
