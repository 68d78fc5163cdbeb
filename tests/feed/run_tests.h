// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef TESTS_FEED_RUN_TESTS_H
#define TESTS_FEED_RUN_TESTS_H

#include <check.h>

/* Returns the exit status. */
static inline int run_tests(TCase *tests)
{
	Suite *suite = suite_create("feed");
	SRunner *runner = srunner_create(suite);
	int failed;

	tcase_set_timeout(tests, 120);
	suite_add_tcase(suite, tests);
	srunner_run_all(runner, CK_ENV);
	failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed != 0;
}

#endif
