// SPDX-License-Identifier: GPL-2.0-or-later
/* Work on many routes goes in short steps, and reading the state does none of it. */
#include "mrtd/core/group.h"
#include "mrtd/core/rib.h"
#include "tests/core/host.h"
#include "tests/core/suites.h"

#define FEW_ROUTES 600
#define MOST_PER_STEP 300
/* The first audit comes within this time. */
#define AUDIT_MS 300

static uint32_t route_count;

static void protect_routes(uint32_t count)
{
	const struct net_prefix last = numbered_prefix(count - 1);

	host_start();
	host_run_for(LONG_MS);
	for (route_count = 0; route_count < count; route_count++) {
		const struct net_prefix prefix = numbered_prefix(route_count);

		host_add_route(&prefix);
	}
	host_run_for(LONG_MS);
	ck_assert(host_is_current());
	ck_assert_int_eq(host_planned_protection(&last), PROTECTION_NODE);
	memset(host.effects, 0, sizeof(host.effects));
}

static void rescan_a_repair(void)
{
	host_set_carrier(PRIMARY, false);
	host_tell(&(struct core_event){ CORE_SWITCHED, .switched.repair = host.primary_repair });
	host_run_for(LONG_MS);
	ck_assert_int_eq(host.core->repairs[host.primary_repair]->state, REPAIR_DRAINING);
}

static void doubt_an_interface(void)
{
	host_set_carrier(PRIMARY, false);
	host_set_carrier(PRIMARY, true);
	host_run_for(AUDIT_MS);
	ck_assert_uint_ge(host.effects[EFFECT_ZEBRA_ROUTE], route_count);
}

static void audit_an_empty_kernel(void)
{
	host.kernel_is_empty = true;
	host_tell(&(struct core_event){ .type = CORE_DRIFT });
	host_run_for(AUDIT_MS);
	ck_assert_uint_eq(host.effects[EFFECT_ENTRY], route_count);
}

static void change_the_plan_of_one_group(void)
{
	host.settings.policy = POLICY_MRT_ONLY;
	host_configure();
	host_run_for(LONG_MS);
	ck_assert_uint_eq(host.effects[EFFECT_ENTRY], route_count);
}

/* Routes that no repair covers need throws, lest the default route's repair capture them. */
static void add_a_default_route(void)
{
	const struct selected_route blackhole = { .source = SOURCE_OTHER };

	for (uint32_t i = 0; i < route_count; i++)
		host_tell(&(struct core_event){ CORE_ROUTE,
						.route = { numbered_prefix(i), &blackhole } });
	host_run_for(LONG_MS);
	host.effects[EFFECT_ENTRY] = 0;
	host_add_route(&(struct net_prefix){ .address.family = AF_INET });
	host_run_for(LONG_MS);
	ck_assert_uint_gt(host.effects[EFFECT_ENTRY], route_count);
}

static void lose_the_igp(void)
{
	host_tell(&(struct core_event){ CORE_IGP, .igp.igp = IGP_OSPF });
	while (core_deadline(host.core) <= host.now)
		host_tell(NULL);
	ck_assert_uint_eq(host.effects[EFFECT_ENTRY], route_count);
}

static void stop(void)
{
	host.settings.enabled = false;
	host_configure();
	host_run_for(LONG_MS);
	ck_assert_uint_eq(host.effects[EFFECT_STOP], 1);
	ck_assert_uint_eq(host.core->rib.route_count, 0);
}

static void (*const upheavals[])(void) = {
	rescan_a_repair,
	doubt_an_interface,
	audit_an_empty_kernel,
	change_the_plan_of_one_group,
	add_a_default_route,
	lose_the_igp,
	stop,
};

START_TEST(no_step_grows_with_the_routes)
{
	protect_routes(_i % 2 ? 3 * FEW_ROUTES : FEW_ROUTES);
	host.measuring = true;
	upheavals[_i / 2]();
	ck_assert_uint_ge(host.total.routes, route_count);
	ck_assert_uint_le(host.most.routes, MOST_PER_STEP);
	ck_assert_uint_le(host.most.effects, MOST_PER_STEP);
}
END_TEST

START_TEST(reading_the_state_plans_nothing)
{
	const struct net_prefix prefix = numbered_prefix(0);
	const struct route_group *group;
	uint64_t plans;

	protect_routes(1);
	group = rib_find(host.core, &prefix)->group;
	host_configure();
	while (!group_is_stale(host.core, group))
		host_step();
	plans = host.core->counters.plans;

	ck_assert_int_eq(core_protection(host.core, &prefix), PROTECTION_NONE);
	ck_assert_int_eq(group_plan(host.core, group)->reason, REASON_PLAN_PENDING);
	ck_assert(!core_is_settled(host.core));
	ck_assert(group_is_stale(host.core, group));
	ck_assert_uint_eq(host.core->counters.plans, plans);
	ck_assert_ptr_null(core_next_effect(host.core));

	while (group_is_stale(host.core, group)) {
		plans = host.core->counters.plans;
		host_step();
		ck_assert_uint_le(host.core->counters.plans, plans + 1);
	}
	ck_assert_int_eq(host_planned_protection(&prefix), PROTECTION_NODE);
}
END_TEST

void add_step_tests(TCase *tests)
{
	tcase_add_loop_test(tests, no_step_grows_with_the_routes, 0, 2 * COUNT_OF(upheavals));
	tcase_add_test(tests, reading_the_state_plans_nothing);
}
