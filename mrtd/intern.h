// SPDX-License-Identifier: GPL-2.0-or-later
/* Shares equal immutable values, so that a million routes cost few, and compare as pointers. */
#ifndef MRTD_INTERN_H
#define MRTD_INTERN_H

#include <stddef.h>

#include "lib/memory.h"

DECLARE_MGROUP(MRTD);

/* Returns a counted reference to the one copy of these bytes. */
const void *intern(const void *bytes, size_t size);

/* These take NULL too. */
const void *intern_retain(const void *value);
void intern_release(const void *value);

#endif
