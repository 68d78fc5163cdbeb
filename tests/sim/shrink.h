// SPDX-License-Identifier: GPL-2.0-or-later
/* Cuts a failing scenario down to what it needs to fail. */
#ifndef TESTS_SIM_SHRINK_H
#define TESTS_SIM_SHRINK_H

#include "tests/sim/scenario.h"

/*
 * `text` must raise this count. So does the result, which is for g_free(), loses that with any one
 * line, router or attribute less, and ends with an `expect` of its counts.
 */
char *shrink(const char *text, enum count count);

#endif
