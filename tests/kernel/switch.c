// SPDX-License-Identifier: GPL-2.0-or-later
/* What turns a table on, and which packets it then takes. */
#include "tests/kernel/rig.h"

static struct kernel_table *protect(bool on_lan, uint32_t neighbour)
{
	struct kernel_table *table = new_table(rig.wan, on_lan, neighbour);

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
	struct kernel_table *table, *other;

	rig_start_ready();
	table = protect(false, 2);
	other = new_table(rig.alt, false, 3);
	ck_assert(leaves_by("10.9.0.1", "wan"));
	shell("%s", carrier_losses[_i]);
	while (!leaves_by("10.9.0.1", "mrt0") || !leaves_by("2001:db8:9::1", "mrt0"))
		usleep(10000);
	ck_assert(kernel_table_is_on(table) && !kernel_table_is_on(other) && rig.switches == 0);

	AWAIT(rig.switches == 1 && rig.carrier_losses == 1);
	ck_assert(rig.report.cause == SWITCH_CARRIER_LOSS && !kernel_has_carrier(rig.wan));
	kernel_table_turn_off(table);
	ck_assert(!leaves_by("10.9.0.1", "mrt0") && !leaves_by("2001:db8:9::1", "mrt0"));
	kernel_table_free(table);
	kernel_table_free(other);
}
END_TEST

START_TEST(a_segment_wins_once_its_last_neighbour_is_lost)
{
	struct kernel_table *first, *second, *segment;

	rig_start_ready();
	first = protect(true, 2);
	second = protect(true, 3);
	segment = protect(true, 0);
	send_trigger(rig.alt, 2);
	send_trigger(rig.wan, 9);
	send_trigger(rig.wan, 2);
	AWAIT(rig.switches == 1);
	ck_assert(rig.report.cause == SWITCH_ADJACENCY_LOSS && rig.report.loss_serial == 2);
	ck_assert(!kernel_table_is_on(second) && !kernel_table_is_on(segment));
	shell("ip route get 10.9.0.1 | grep -q 'table %u'", kernel_table_number(first));

	send_trigger(rig.wan, 3);
	AWAIT(rig.switches == 3);
	shell("ip route get 10.9.0.1 | grep -q 'table %u'", kernel_table_number(segment));
	kernel_table_free(first);
	kernel_table_free(second);
	kernel_table_free(segment);
	shell("! (ip rule; ip -6 rule) | grep 'lookup 1000'");
}
END_TEST

START_TEST(a_repair_spares_throws_bfd_and_coloured_packets)
{
	struct kernel_table *table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	write_throw(table, "10.9.1.0/24");
	write_tunnel(table, "0.0.0.0/0", FAR_RED4);
	write_tunnel(table, "::/0", FAR_RED4);
	kernel_table_turn_on(table, SWITCH_DRILL);
	ck_assert(leaves_by("10.9.0.1", "mrt0") && leaves_by("10.9.1.1", "wan"));
	ck_assert(leaves_by("10.1.0.2 ipproto udp dport 3784", "wan"));
	ck_assert(leaves_by("2001:db8:1::2 ipproto udp dport 3784", "wan"));
	ck_assert(leaves_by("10.9.0.1 ipproto udp dport 4784", "mrt0"));
	ck_assert(leaves_by("fe80::2 oif wan", "wan"));
	ck_assert(leaves_by(FAR_RED4, "alt") && leaves_by(FAR_RED6, "alt"));
	shell("! ip route get 241.0.0.2 2>/dev/null && ! ip route get fd00:2::2 2>/dev/null");
	kernel_table_free(table);
}
END_TEST

/* The switch thread would keep up, so the whole process is stopped while its sockets overflow. */
START_TEST(a_loss_is_found_after_notifications_overflow)
{
	struct kernel_table *table;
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
	kernel_table_free(table);
}
END_TEST

void add_switch_tests(TCase *tests)
{
	tcase_add_loop_test(tests, carrier_loss_switches_while_the_main_thread_is_busy, 0,
			    array_size(carrier_losses));
	tcase_add_test(tests, a_segment_wins_once_its_last_neighbour_is_lost);
	tcase_add_test(tests, a_repair_spares_throws_bfd_and_coloured_packets);
	tcase_add_test(tests, a_loss_is_found_after_notifications_overflow);
}
