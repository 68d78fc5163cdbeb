// SPDX-License-Identifier: GPL-2.0-or-later
/* Starting, stopping, sharing the router, and mending what others break. */
#include "tests/kernel/rig.h"

#include <sys/wait.h>

static void add_operators_things(void)
{
	shell("ip rule add from 10.7.0.0/16 lookup 7; ip route add default dev alt table 7;"
	      "ip route add throw 10.8.0.0/16 table 7 metric 3946;"
	      "ip address add 10.6.0.1/24 dev alt metric 3946;"
	      "ip link add theirs type vxlan id 1 dstport 4789; nft add table inet filter");
}

START_TEST(stopping_leaves_the_router_as_it_was)
{
	add_operators_things();
	remember_state();
	rig_start_ready();
	order(EFFECT_DISARM, start_repair());
	ck_assert(!state_is_as_remembered());
	rig_stop();
	assert_state_as_remembered();
}
END_TEST

/* A daemon in mid-repair, in a process of its own. */
static pid_t start_other_daemon(void)
{
	pid_t pid = fork();

	if (pid == 0) {
		rig_start_ready();
		start_repair();
		run_loop_for(60000);
		_exit(EXIT_FAILURE);
	}
	while (!leaves_by("2001:db8:9::1", "mrt0"))
		usleep(20000);
	return pid;
}

static void end_other_daemon(pid_t pid)
{
	kill(pid, SIGKILL);
	waitpid(pid, NULL, 0);
}

START_TEST(the_guardian_removes_the_rules_of_a_dead_or_stopped_daemon)
{
	pid_t pid = start_other_daemon();

	kill(pid, SIGSTOP);
	while (succeeds("(ip rule; ip -6 rule) | grep -q 'lookup 10000'"))
		usleep(20000);
	ck_assert(leaves_by("10.9.0.1", "wan"));
	shell("ip rule | grep -q 'lookup 3946' && ip -6 rule | grep -q 'lookup 3947'");
	kill(pid, SIGCONT);
	while (!leaves_by("10.9.0.1", "mrt0"))
		usleep(20000);
	end_other_daemon(pid);
	while (succeeds(HAS_RULES))
		usleep(20000);
}
END_TEST

START_TEST(a_daemon_waits_for_another_and_then_clears_its_leftovers)
{
	pid_t pid;

	add_operators_things();
	remember_state();
	pid = start_other_daemon();
	rig.settings.first_repair_table = 20000;
	rig_start();
	ck_assert(warning_message("anotherMrtd") && leaves_by("10.9.0.1", "mrt0"));
	end_other_daemon(pid);
	AWAIT(rig.ready);
	shell("! ip route show table all | grep 'table 10000'");
	rig_stop();
	assert_state_as_remembered();
}
END_TEST

static const struct {
	const char *command, *code, *named;
} occupations[] = {
	{ "ip route add 10.8.0.0/16 dev alt table 3947", "tableInUse", "3947" },
	{ "ip route add 2001:db8:8::/48 dev alt table 14095", "tableInUse", "14095" },
	{ "ip rule add pref 5 lookup 3948", "tableInUse", "3948" },
	{ "ip route add 241.1.0.0/16 dev alt", "blockInUse", "241.1.0.0/16" },
	{ "ip route add 241.1.0.0/16 dev alt table 7", "blockInUse", "241.1.0.0/16" },
	{ "ip nexthop add id 9 dev alt protocol zebra; sysctl -qw net.ipv4.nexthop_compat_mode=0",
	  "nexthopCompatMode", "next hops" },
	{ "for i in $(seq 17); do ip address add fd00:1::$i dev lo; done", "blockInUse",
	  "fd00:1::" },
	{ "ip route add 241.1.0.0/24 dev alt table 7", "blockInUse", "241.1.0.0/24" },
	{ "ip rule del pref 32766; ip rule add pref 9 lookup main", "rulePriorityTooLate",
	  "32765" },
	{ "ip link add theirs up type vxlan id 1 dstport 3946", "portInUse", "3946" },
	{ "ip link add theirs up type vxlan id 1 local 2001:db8:1::1 dstport 3946", "portInUse",
	  "3946" },
	{ "ip link add mrt0 type bridge", "deviceInUse", "mrt0" },
};

START_TEST(what_others_use_is_reported_and_left_alone)
{
	shell("%s", occupations[_i].command);
	remember_state();
	rig_start();
	ck_assert(!rig.ready);
	ck_assert_ptr_nonnull(warning_message(occupations[_i].code));
	ck_assert(strstr(warning_message(occupations[_i].code), occupations[_i].named));
	assert_state_as_remembered();
}
END_TEST

START_TEST(the_operators_rules_stay_in_front)
{
	uint32_t table;

	add_operators_things();
	rig_start_ready();
	table = start_repair();
	shell("ip rule add pref 32765 to 10.9.2.0/24 lookup 7");
	AWAIT(leaves_by("10.9.2.1", "alt"));
	ck_assert(leaves_by("10.9.0.1", "mrt0"));
	order(EFFECT_DISARM, table);
}
END_TEST

START_TEST(what_is_broken_by_hand_is_mended)
{
	static const char *const vandals[] = {
		"ip rule del to 240.0.0.0/8",
		"while ip -6 rule del proto 221; do :; done 2>/dev/null",
		"ip rule add pref 32765 lookup 10001 proto 221",
		"ip route del default table 3947",
		"ip route del local 240.0.0.1 table local",
		"ip address del fd00:1::1/128 dev mrt0",
		"ip address flush dev mrt0",
		"ip link set mrt0 down",
		"ip link set mrt0 down; ip link set mrt0 name other",
		"ip link del mrt0",
		"nft flush ruleset",
		"nft flush chain inet mrtd coloured",
		"nft add element inet mrtd igp_links { lo }",
		"nft add table inet mrtd '{ flags dormant; }'",
	};
	uint32_t table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	drill(table);
	remember_state();
	for (size_t i = 0; i < array_size(vandals); i++) {
		shell("%s", vandals[i]);
		ck_assert_msg(!state_is_as_remembered(), "no effect: %s", vandals[i]);
		/* Well short of the routine check, which would hide a missed notification. */
		for (int tries = 0; tries < 20 && !state_is_as_remembered(); tries++)
			run_loop_for(50 + 10 * tries);
		ck_assert_msg(state_is_as_remembered(), "not mended: %s", vandals[i]);
	}
	order(EFFECT_DISARM, table);
}
END_TEST

START_TEST(warnings_come_and_go_with_their_causes)
{
	rig_start_ready();
	ck_assert(!warning_message("smallMtu") && !dataplane->strict_interface());
	shell("ip link set alt mtu 1555; sysctl -qw net.ipv4.conf.wan.rp_filter=1");
	AWAIT(warning_message("smallMtu") && dataplane->strict_interface());
	ck_assert(strstr(warning_message("smallMtu"), "alt"));
	ck_assert(rig.drops_ipv4_repairs);
	ck_assert_str_eq(dataplane->strict_interface(), "wan");
	shell("ip link set alt mtu 1556; sysctl -qw net.ipv4.conf.all.rp_filter=2");
	AWAIT(!warning_message("smallMtu") && !dataplane->strict_interface());
}
END_TEST

static const struct {
	const char *ip, *rule, *message;
} bypasses[] = {
	{ "ip", "pref 32764 lookup main suppress_prefixlength 0", "IPv4 rule 32764 " },
	{ "ip -6", "pref 32765 fwmark 7 lookup main", "IPv6 rule 32765 " },
	{ "ip", "pref 100 to 10.0.0.0/8 goto 32766", "IPv4 rule 100 " },
};

START_TEST(a_rule_that_bypasses_repairs_is_named)
{
	shell("ip rule add pref 50 fwmark 9 lookup 7");
	rig_start_ready();
	ck_assert(!warning_message("ruleBypassesRepairs"));
	shell("%s rule add %s", bypasses[_i].ip, bypasses[_i].rule);
	AWAIT(warning_message("ruleBypassesRepairs"));
	ck_assert(strstr(warning_message("ruleBypassesRepairs"), bypasses[_i].message));
	ck_assert(rig.ready);
	shell("%s rule del %s", bypasses[_i].ip, bypasses[_i].rule);
	AWAIT(!warning_message("ruleBypassesRepairs"));
}
END_TEST

void add_life_tests(TCase *tests)
{
	tcase_add_loop_test(tests, a_rule_that_bypasses_repairs_is_named, 0, array_size(bypasses));
	tcase_add_test(tests, stopping_leaves_the_router_as_it_was);
	tcase_add_test(tests, the_guardian_removes_the_rules_of_a_dead_or_stopped_daemon);
	tcase_add_test(tests, a_daemon_waits_for_another_and_then_clears_its_leftovers);
	tcase_add_loop_test(tests, what_others_use_is_reported_and_left_alone, 0,
			    array_size(occupations));
	tcase_add_test(tests, the_operators_rules_stay_in_front);
	tcase_add_test(tests, what_is_broken_by_hand_is_mended);
	tcase_add_test(tests, warnings_come_and_go_with_their_causes);
}
