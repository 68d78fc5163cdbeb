// SPDX-License-Identifier: GPL-2.0-or-later
/* What turns a table on, and which packets it then takes. */
#include "tests/kernel/rig.h"

static uint32_t protect(bool on_lan, uint32_t neighbour)
{
	uint32_t table = new_table(rig.wan, on_lan, neighbour);

	write_tunnel(table, "10.9.0.0/16", FAR_RED4);
	write_tunnel(table, "2001:db8:9::/48", FAR_RED4);
	return table;
}

static const char *const carrier_losses[] = {
	"far ip link set wan down",
	"ip link set wan down",
	"ip link del wan",
};

START_TEST(carrier_loss_switches_while_the_main_thread_is_busy)
{
	uint32_t table, other;

	rig_start_ready();
	table = protect(false, 2);
	other = new_table(rig.alt, false, 3);
	ck_assert(leaves_by("10.9.0.1", "wan"));
	shell("%s", carrier_losses[_i]);
	while (!leaves_by("10.9.0.1", "mrt0") || !leaves_by("2001:db8:9::1", "mrt0"))
		usleep(10000);
	ck_assert(is_on(table) && !is_on(other) && rig.switches == 0);

	AWAIT(rig.switches == 1 && rig.carrier_losses == 1);
	ck_assert(rig.report.cause == SWITCH_CARRIER_LOSS && !dataplane->has_carrier(rig.wan));
	ck_assert(rig.report.repair == table && rig.losses_before_switch == 1);
	order(EFFECT_TURN_OFF, table);
	ck_assert(!leaves_by("10.9.0.1", "mrt0") && !leaves_by("2001:db8:9::1", "mrt0"));
	order(EFFECT_DISARM, table);
	order(EFFECT_DISARM, other);
}
END_TEST

START_TEST(catching_up_reports_an_ordered_switch_at_once_and_only_once)
{
	uint32_t table;

	rig_start_ready();
	new_table(rig.alt, false, 3);
	table = protect(false, 2);
	drill(table);
	dataplane->catch_up();
	ck_assert(rig.switches == 1 && rig.report.repair == table);
	ck_assert(rig.report.cause == SWITCH_DRILL);
	run_loop_for(1);
	ck_assert_uint_eq(rig.switches, 1);
}
END_TEST

START_TEST(a_segment_wins_once_its_last_neighbour_is_lost)
{
	uint32_t first, second, segment;

	rig_start_ready();
	first = protect(true, 2);
	second = protect(true, 3);
	segment = protect(true, 0);
	send_trigger(rig.alt, 2);
	send_trigger(rig.wan, 9);
	send_trigger(rig.wan, 2);
	AWAIT(rig.switches == 1);
	ck_assert(rig.report.cause == SWITCH_ADJACENCY_LOSS && rig.report.loss_serial == 2);
	ck_assert(!is_on(second) && !is_on(segment));
	shell("ip route get 10.9.0.1 | grep -q 'table %u'",
	      rig.settings.first_repair_table + first);

	send_trigger(rig.wan, 3);
	AWAIT(rig.switches == 3);
	shell("ip route get 10.9.0.1 | grep -q 'table %u'",
	      rig.settings.first_repair_table + segment);
	order(EFFECT_DISARM, first);
	order(EFFECT_DISARM, second);
	order(EFFECT_DISARM, segment);
	shell("! (ip rule; ip -6 rule) | grep 'lookup 1000'");
}
END_TEST

START_TEST(a_repair_spares_throws_bfd_and_coloured_packets)
{
	uint32_t table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	write_throw(table, "10.9.1.0/24");
	write_tunnel(table, "0.0.0.0/0", FAR_RED4);
	write_tunnel(table, "::/0", FAR_RED4);
	drill(table);
	ck_assert(leaves_by("10.9.0.1", "mrt0") && leaves_by("10.9.1.1", "wan"));
	ck_assert(leaves_by("10.1.0.2 ipproto udp dport 3784", "wan"));
	ck_assert(leaves_by("2001:db8:1::2 ipproto udp dport 3784", "wan"));
	ck_assert(leaves_by("10.9.0.1 ipproto udp dport 4784", "mrt0"));
	ck_assert(leaves_by("fe80::2 oif wan", "wan"));
	ck_assert(leaves_by(FAR_RED4, "alt") && leaves_by(FAR_RED6, "alt"));
	shell("! ip route get 241.0.0.2 2>/dev/null && ! ip route get fd00:2::2 2>/dev/null");
	order(EFFECT_DISARM, table);
}
END_TEST

/* The switch thread would keep up, so the whole process is stopped while its sockets overflow. */
START_TEST(a_loss_is_found_after_notifications_overflow)
{
	uint32_t table;
	pid_t pid;

	rig_start_ready();
	table = protect(false, 2);
	pid = getpid();
	shell("trap 'kill -CONT %d' EXIT; kill -STOP %d;"
	      "seq 1601 4600 | sed 's/^/link set alt mtu /' | ip -batch -;"
	      "far ip link set wan down; ip link show wan >/dev/null;"
	      "test $(awk 'NR > 1 && $9 > 0' /proc/net/netlink | wc -l) = 2",
	      pid, pid);
	AWAIT(rig.switches == 1 && rig.carrier_losses == 1 && rig.drifts > 0);
	AWAIT(leaves_by("10.9.0.1", "mrt0"));
	order(EFFECT_DISARM, table);
}
END_TEST

void add_switch_tests(TCase *tests)
{
	tcase_add_loop_test(tests, carrier_loss_switches_while_the_main_thread_is_busy, 0,
			    array_size(carrier_losses));
	tcase_add_test(tests, catching_up_reports_an_ordered_switch_at_once_and_only_once);
	tcase_add_test(tests, a_segment_wins_once_its_last_neighbour_is_lost);
	tcase_add_test(tests, a_repair_spares_throws_bfd_and_coloured_packets);
	tcase_add_test(tests, a_loss_is_found_after_notifications_overflow);
}
