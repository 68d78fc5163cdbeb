// SPDX-License-Identifier: GPL-2.0-or-later
#ifndef TESTS_LIB_SUITES_H
#define TESTS_LIB_SUITES_H

#include <check.h>
#include <mrt.h>

/* Check's own assertions make a system call each time they pass, too slow for inner loops. */
#define require(condition, ...)                    \
	do {                                       \
		if (!(condition))                  \
			ck_abort_msg(__VA_ARGS__); \
	} while (0)

#define require_ok(call) require((call) == MRT_OK, "%s failed", #call)

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define CONSTRUCTIONS (MRT_DESTINATION_ROOTED + 1)

void add_api_tests(TCase *tests);
void add_tree_tests(TCase *tests);
void add_order_tests(TCase *tests);
void add_alternate_tests(TCase *tests);
void add_proxy_tests(TCase *tests);
void add_endpoint_tests(TCase *tests);
void add_limit_tests(TCase *tests);
void add_memory_tests(TCase *tests);

#endif
