// SPDX-License-Identifier: GPL-2.0-or-later
/* libmrt's tests. CK_RUN_CASE=NAME runs one group; MRT_TEST_SCALE=N tries N times as many graphs.
 */
#include <stdlib.h>

#include "tests/lib/suites.h"

static const struct {
	const char *name;
	void (*add)(TCase *tests);
} groups[] = {
	{ "api", add_api_tests },	{ "trees", add_tree_tests },
	{ "order", add_order_tests },	{ "alternates", add_alternate_tests },
	{ "proxies", add_proxy_tests }, { "endpoints", add_endpoint_tests },
	{ "limits", add_limit_tests },	{ "memory", add_memory_tests },
};

int main(void)
{
	Suite *suite = suite_create("libmrt");
	SRunner *runner;
	int failed;

	for (size_t at = 0; at < COUNT_OF(groups); at++) {
		TCase *tests = tcase_create(groups[at].name);

		/* Only to end a test that hangs. */
		tcase_set_timeout(tests, 900);
		groups[at].add(tests);
		suite_add_tcase(suite, tests);
	}
	runner = srunner_create(suite);
	srunner_run_all(runner, CK_ENV);
	failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
