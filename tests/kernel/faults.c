// SPDX-License-Identifier: GPL-2.0-or-later
/* Netlink calls that fail, once or for good. The linker sends the data plane's through here. */
#include "tests/kernel/rig.h"

#include <sys/prctl.h>

#include "mrtd/dataplane/common/backend.h"

ssize_t __real_mnl_socket_sendto(const struct mnl_socket *socket, const void *bytes, size_t size);
ssize_t __wrap_mnl_socket_sendto(const struct mnl_socket *socket, const void *bytes, size_t size);
ssize_t __real_mnl_socket_recvfrom(const struct mnl_socket *socket, void *bytes, size_t size);
ssize_t __wrap_mnl_socket_recvfrom(const struct mnl_socket *socket, void *bytes, size_t size);

enum call {
	SEND,
	RECEIVE
};

static atomic_int countdown[2]; /* to the one call that fails */
static atomic_int refused_type; /* of the requests that all fail */
static atomic_int slow_calls;	/* made by the main thread, and as long as the tables */
static atomic_bool jobs_only;

static bool is_in_job(void)
{
	char name[16] = "";

	prctl(PR_GET_NAME, name);
	return gettid() != getpid() && strcmp(name, "mrtd-switch") != 0;
}

static bool is_due(enum call call)
{
	errno = ENOMEM;
	if (jobs_only && !is_in_job())
		return false;
	return countdown[call] > 0 && --countdown[call] == 0;
}

ssize_t __wrap_mnl_socket_sendto(const struct mnl_socket *socket, const void *bytes, size_t size)
{
	const int type = ((const struct nlmsghdr *)bytes)->nlmsg_type;

	if (gettid() == getpid())
		slow_calls += type == RTM_GETROUTE || type == RTM_DELROUTE || type == RTM_DELLINK ||
			      type == RTM_SETLINK || type == RTM_NEWRULE || type == RTM_NEWROUTE;
	if (is_due(SEND) || type == refused_type)
		return -1;
	return __real_mnl_socket_sendto(socket, bytes, size);
}

ssize_t __wrap_mnl_socket_recvfrom(const struct mnl_socket *socket, void *bytes, size_t size)
{
	return is_due(RECEIVE) ? -1 : __real_mnl_socket_recvfrom(socket, bytes, size);
}

/* Only a check that has passed is followed by so long a pause. */
static void check_until_passed(void)
{
	backend_check_within(0);
	while (!backend.check_timer || event_timer_remain_msec(backend.check_timer) < 5000)
		run_loop_for(1);
}

START_TEST(no_single_failure_in_a_check_changes_anything)
{
	int call = 0;

	shell("sysctl -qw net.ipv4.conf.wan.rp_filter=1; ip rule add pref 9 fwmark 1 lookup main");
	rig_start_ready();
	start_repair();
	remember_state();
	rig.announcements = 0;
	jobs_only = true;
	do {
		countdown[_i] = ++call;
		check_until_passed();
		ck_assert_msg(rig.announcements + rig.drifts == 0, "upset by call %d", call);
	} while (countdown[_i] == 0);
	countdown[_i] = 0;
	ck_assert_int_gt(call, 10);
	assert_state_as_remembered();
}
END_TEST

START_TEST(no_single_failure_in_the_teardown_leaves_anything)
{
	int call = 0;

	remember_state();
	do {
		countdown[SEND] = 0;
		rig_start();
		ck_assert(rig.ready);
		start_repair();
		countdown[SEND] = ++call;
		rig_stop();
		ck_assert_msg(state_is_as_remembered(), "left over after call %d", call);
	} while (countdown[SEND] == 0);
	ck_assert_int_gt(call, 10);
}
END_TEST

START_TEST(a_lasting_failure_removes_all_and_is_named_until_it_ends)
{
	remember_state();
	rig_start_ready();
	start_repair();
	refused_type = RTM_NEWADDR;
	backend_check_soon();
	AWAIT(!rig.ready && state_is_as_remembered());
	ck_assert(strstr(warning_message("kernelRefused"), strerror(ENOMEM)));
	refused_type = 0;
	AWAIT(rig.ready && rig.drifts > 0);
	ck_assert(!warning_message("kernelRefused") && is_on(0));
}
END_TEST

START_TEST(a_failed_query_is_no_lost_carrier)
{
	uint32_t spare;

	shell("ip link add spare up type veth peer name other; ip link set other up");
	spare = if_nametoindex("spare");
	rig_start_ready();
	countdown[SEND] = 1;
	ck_assert(dataplane->has_carrier(spare));
	ck_assert_int_eq(countdown[SEND], 0);

	/* One that fails to read its notifications asks about each interface. */
	refused_type = RTM_GETLINK;
	countdown[RECEIVE] = 1;
	shell("ip -6 route add unreachable default table 7");
	AWAIT(rig.drifts > 0);
	refused_type = 0;
	check_until_passed();
	ck_assert_uint_eq(rig.carrier_losses, 0);
	shell("ip link set other down");
	AWAIT(rig.carrier_losses == 1);
}
END_TEST

START_TEST(a_rule_that_was_refused_at_the_switch_is_added)
{
	uint32_t table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	countdown[SEND] = 1;
	drill(table);
	ck_assert(!is_on(table));
	run_loop_for(1);
	ck_assert_uint_le(event_timer_remain_msec(backend.check_timer), 20);
	AWAIT(is_on(table));
}
END_TEST

static void count_dump(const struct core_event *event)
{
	rig.dumps += event->type == CORE_DUMP_END && event->complete;
}

START_TEST(the_main_thread_walks_no_routing_table)
{
	rig_start_ready();
	write_tunnel(new_table(rig.wan, false, 2), "10.9.0.0/16", FAR_RED4);
	rig.take_dump = count_dump;
	order(EFFECT_DUMP, 0);
	AWAIT(rig.dumps == 1);
	dataplane->disown_zebra();
	order(EFFECT_STOP, 0);
	rig.settings.first_repair_table = 20000;
	rig_start();
	ck_assert(rig.ready);
	shell("! ip route show table all | grep -e 'table 10000' -e 'via .* table 3946'");
	ck_assert_int_eq(slow_calls, 0);
}
END_TEST

void add_fault_tests(TCase *tests)
{
	tcase_add_loop_test(tests, no_single_failure_in_a_check_changes_anything, SEND,
			    RECEIVE + 1);
	tcase_add_test(tests, no_single_failure_in_the_teardown_leaves_anything);
	tcase_add_test(tests, a_lasting_failure_removes_all_and_is_named_until_it_ends);
	tcase_add_test(tests, a_failed_query_is_no_lost_carrier);
	tcase_add_test(tests, a_rule_that_was_refused_at_the_switch_is_added);
	tcase_add_test(tests, the_main_thread_walks_no_routing_table);
}
