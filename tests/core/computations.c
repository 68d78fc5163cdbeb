// SPDX-License-Identifier: GPL-2.0-or-later
/* A computation that finds no memory is not taken for done, and is tried again at intervals. */
#include "tests/core/host.h"
#include "tests/core/suites.h"

static const struct net_prefix prefix = { { AF_INET, { 192, 0, 2 } }, 24 };

static void assert_protected(void)
{
	ck_assert(host_is_current());
	ck_assert_uint_eq(host_area()->trees->snapshot->digest, host_area()->snapshot->digest);
	ck_assert_uint_eq(host.advert.installed_digest, host_area()->snapshot->digest);
	ck_assert_int_eq(host_planned_protection(&prefix), PROTECTION_NODE);
}

/* The fault is there from the start, or comes with a change of the topology. */
static void run_with_fault(bool *fault, bool from_start)
{
	*fault = from_start;
	host_start();
	host_step();
	host_add_route(&prefix);
	host_run_for(LONG_MS);
	if (from_start)
		return;
	assert_protected();
	*fault = true;
	host.far_cost++;
	host_change_database();
	host_run_for(LONG_MS);
}

static void assert_retried_until_it_works(bool *fault, enum core_effect_type request)
{
	ck_assert(!host_is_current());
	ck_assert_ptr_null(host_area()->trees);
	ck_assert_uint_eq(host_area()->installed_digest, 0);
	ck_assert(!host.advertises || host.advert.installed_digest == 0);

	host.effects[request] = 0;
	host_run_for(LONG_MS);
	ck_assert_uint_eq(host.effects[request], LONG_MS / 1000);

	*fault = false;
	host_run_for(LONG_MS);
	assert_protected();
}

START_TEST(failed_trees_are_neither_installed_nor_advertised)
{
	run_with_fault(&host.trees_fail, _i);
	assert_retried_until_it_works(&host.trees_fail, EFFECT_COMPUTE_TREES);
}
END_TEST

START_TEST(a_failed_topology_leaves_no_trees_installed_or_advertised)
{
	run_with_fault(&host.topology_fails, _i);
	assert_retried_until_it_works(&host.topology_fails, EFFECT_READ_TOPOLOGY);
}
END_TEST

void add_computation_tests(TCase *tests)
{
	tcase_add_loop_test(tests, failed_trees_are_neither_installed_nor_advertised, 0, 2);
	tcase_add_loop_test(tests, a_failed_topology_leaves_no_trees_installed_or_advertised, 0, 2);
}
