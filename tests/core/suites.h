// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef TESTS_CORE_SUITES_H
#define TESTS_CORE_SUITES_H

#include <check.h>

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof(*(array))))

void add_computation_tests(TCase *tests);
void add_step_tests(TCase *tests);
void add_survey_tests(TCase *tests);
void add_trie_tests(TCase *tests);

#endif
