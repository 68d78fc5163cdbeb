// SPDX-License-Identifier: GPL-2.0-or-later
/* Runs the Check suite of mrtd/core. */
#include <stdlib.h>

#include "tests/core/host.h"
#include "tests/core/suites.h"

#define TIMEOUT_S 120

int main(void)
{
	static const struct {
		const char *name;
		void (*add)(TCase *tests);
	} cases[] = {
		{ "computations", add_computation_tests },
		{ "steps", add_step_tests },
		{ "survey", add_survey_tests },
		{ "trie", add_trie_tests },
	};
	Suite *suite = suite_create("core");
	SRunner *runner = srunner_create(suite);
	int failures;

	for (int i = 0; i < COUNT_OF(cases); i++) {
		TCase *tests = tcase_create(cases[i].name);

		tcase_add_checked_fixture(tests, host_set_up, host_tear_down);
		tcase_set_timeout(tests, TIMEOUT_S);
		cases[i].add(tests);
		suite_add_tcase(suite, tests);
	}
	srunner_run_all(runner, CK_ENV);
	failures = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
