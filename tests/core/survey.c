// SPDX-License-Identifier: GPL-2.0-or-later
/* What the kernel says of a route's source address and labels bears on its repair. */
#include "mrtd/core/group.h"
#include "mrtd/core/rib.h"
#include "tests/core/host.h"
#include "tests/core/suites.h"

static const struct net_prefix prefix = { { AF_INET, { 192, 0, 2 } }, 24 };
static const struct net_address own = { AF_INET, { 10, 0, 0, 1 } };

/* zebra announces the route again, and the kernel holds it with these details. */
static void install(enum action_kind kind, const struct net_address *source)
{
	struct repair_action *action = scratch_new(sizeof(*action) + sizeof(*action->hops));
	const struct fib_route route = { TABLE_MAIN, 0, prefix, action };

	*action = (struct repair_action){ kind, .source = *source, .hop_count = 1 };
	action->hops[0] = (struct next_hop){ PRIMARY, own };
	host.main_route = &route;
	host_add_route(&prefix);
	host_run_for(LONG_MS);
	host.main_route = NULL;
	scratch_free(action);
}

static void assert_left_to_the_igp(const struct net_prefix *which)
{
	const struct route *route = rib_find(host.core, which);

	ck_assert_int_eq(group_plan(host.core, route->group)->reason, REASON_LABELLED);
	ck_assert_ptr_null(route->written);
}

START_TEST(a_labelled_route_and_what_it_resolves_have_no_repair)
{
	const struct net_prefix recursive = numbered_prefix(0);
	struct selected_route *selected = scratch_new(selected_route_size(1));

	host_start();
	host_step();
	selected->source = SOURCE_OTHER;
	selected->hops[selected->hop_count++].gateway = prefix.address;
	host_tell(&(struct core_event){ CORE_ROUTE, .route = { recursive, selected } });
	scratch_free(selected);

	install(ACTION_TUNNEL, &(struct net_address){ 0 });
	assert_left_to_the_igp(&prefix);
	assert_left_to_the_igp(&recursive);
	install(ACTION_FORWARD, &(struct net_address){ 0 });
	ck_assert_ptr_nonnull(rib_find(host.core, &prefix)->written);
	ck_assert_ptr_nonnull(rib_find(host.core, &recursive)->written);
}
END_TEST

START_TEST(a_repair_has_the_source_address_while_the_router_does)
{
	host_start();
	host_step();
	install(ACTION_FORWARD, &own);
	for (int step = 1; step <= 3; step++) {
		const struct net_address expected = step % 2 ? own : (struct net_address){ 0 };

		host_tell(
			&(struct core_event){ CORE_ADDRESS, .address = { { 1, own }, step % 2 } });
		host_run_for(LONG_MS);
		ck_assert_mem_eq(&rib_find(host.core, &prefix)->written->entries->action->source,
				 &expected, sizeof(expected));
	}
}
END_TEST

void add_survey_tests(TCase *tests)
{
	tcase_add_test(tests, a_labelled_route_and_what_it_resolves_have_no_repair);
	tcase_add_test(tests, a_repair_has_the_source_address_while_the_router_does);
}
