// SPDX-License-Identifier: GPL-2.0-or-later
/* Writing routes, and reading them back. */
#include "tests/kernel/rig.h"

#define MANY 20000

union action {
	struct repair_action action;
	char room[sizeof(struct repair_action) + 2 * sizeof(struct next_hop)];
};

static struct {
	struct net_prefix sought;
	unsigned int repairs, others;
	bool done;
	union action found;
} dump;

static void take_dump(const struct core_event *event)
{
	const struct fib_route *route = &event->fib;

	if (event->type == CORE_DUMP_END) {
		ck_assert(event->complete);
		dump.done = true;
		return;
	}
	if (route->table == TABLE_REPAIR)
		dump.repairs++;
	else
		dump.others++;
	if (memcmp(&route->prefix, &dump.sought, sizeof(dump.sought)) == 0)
		memcpy(&dump.found, route->action, repair_action_size(route->action));
}

static const struct repair_action *read_back(enum table_kind table, const char *prefix)
{
	memset(&dump, 0, sizeof(dump));
	dump.sought = prefix_of(prefix);
	dump.found.action.kind = UINT32_MAX;
	rig.take_dump = take_dump;
	dataplane->apply(&(struct core_effect){
		EFFECT_DUMP, .dump = table == TABLE_MAIN ? DUMP_MAIN_TABLE : DUMP_OWN_TABLES });
	AWAIT(dump.done);
	return &dump.found.action;
}

static void assert_round_trip(uint32_t table, const char *prefix,
			      const struct repair_action *action)
{
	const struct net_prefix destination = prefix_of(prefix);

	write_entry(table, &destination, action);
	ck_assert(!memcmp(read_back(TABLE_REPAIR, prefix), action, repair_action_size(action)));
	ck_assert_uint_eq(dump.repairs, 1);
}

static void assert_forwards(uint32_t table, const char *prefix, const char *by_wan,
			    const char *by_alt)
{
	union action forward = { .room = { 0 } };
	struct repair_action *action = &forward.action;

	action->kind = ACTION_FORWARD;
	action->hops[0].ifindex = rig.wan;
	action->hops[1].ifindex = rig.alt;
	ck_assert(net_address_parse(by_wan, &action->hops[0].gateway));
	ck_assert(net_address_parse(by_alt, &action->hops[1].gateway));
	for (action->hop_count = 2; action->hop_count > 0; action->hop_count--)
		assert_round_trip(table, prefix, action);
}

static const char *const prefixes[] = { "10.9.0.0/16", "0.0.0.0/0", "2001:db8:9::/48", "::/0" };

START_TEST(each_action_replaces_the_last_and_reads_back_as_written)
{
	const struct net_prefix prefix = prefix_of(prefixes[_i]);
	uint32_t table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	for (int round = 0; round < 2; round++) {
		struct repair_action tunnel = { ACTION_TUNNEL, rig.areas[round].area };

		assert_round_trip(table, prefixes[_i], &(struct repair_action){ ACTION_THROW });
		assert_forwards(table, prefixes[_i], "fe80::2", "fe80::3");
		ck_assert(net_address_parse(round ? FAR_RED6 : FAR_RED4, &tunnel.endpoint));
		assert_round_trip(table, prefixes[_i], &tunnel);
		if (prefix.address.family == AF_INET)
			assert_forwards(table, prefixes[_i], "10.1.0.2", "192.0.2.1");
		else
			assert_forwards(table, prefixes[_i], "2001:db8:1::2", "2001:db8:2::2");
	}
	write_entry(table, &prefix, NULL);
	read_back(TABLE_REPAIR, prefixes[_i]);
	ck_assert(dump.repairs == 0 && dump.others == 2);
	run_loop_for(100);
	ck_assert(dataplane->counters().refused_writes == 0 && rig.drifts == 0);
	order(EFFECT_DISARM, table);
}
END_TEST

START_TEST(large_tables_are_written_read_and_cleared)
{
	struct net_prefix both[] = { prefix_of("10.9.0.0/32"), prefix_of("2001:db8::/128") };
	uint32_t table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	for (int i = 0; i < 2 * MANY; i++) {
		both[i % 2].address.bytes[2] = i / 2 >> 8;
		both[i % 2].address.bytes[3] = i / 2;
		write_entry(table, &both[i % 2], &(struct repair_action){ ACTION_THROW });
	}
	read_back(TABLE_REPAIR, "::/0");
	ck_assert_uint_eq(dump.repairs, 2 * MANY);
	order(EFFECT_DISARM, table);
	rig_stop();
	shell("! ip route show table all | grep -q throw");
}
END_TEST

START_TEST(endpoints_spread_over_the_kernels_hash_of_next_hops)
{
	struct net_prefix prefix = prefix_of("10.9.0.0/32");
	struct repair_action tunnel = { ACTION_TUNNEL };
	uint32_t table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	tunnel.area = rig.areas[0].area;
	ck_assert(net_address_parse(FAR_RED4, &tunnel.endpoint));
	for (int i = 0; i <= UINT8_MAX; i++) {
		prefix.address.bytes[3] = tunnel.endpoint.bytes[3] = i;
		write_entry(table, &prefix, &tunnel);
	}
	flush_entries();
	shell("[ $(ip route show table 10000 | grep -o 'scope [0-9]*' | sort -u | wc -l) -gt 100 ]");
	order(EFFECT_DISARM, table);
}
END_TEST

START_TEST(the_main_table_shows_only_living_hops)
{
	shell("ip route add 10.8.0.0/16 nexthop via 10.1.0.2 nexthop via 10.2.0.2");
	rig_start_ready();
	ck_assert_uint_eq(read_back(TABLE_MAIN, "10.8.0.0/16")->hop_count, 2);
	shell("far ip link set wan down");
	AWAIT(!dataplane->has_carrier(rig.wan));
	ck_assert_uint_eq(read_back(TABLE_MAIN, "10.8.0.0/16")->hop_count, 1);
	ck_assert_uint_eq(dump.found.action.hops->ifindex, rig.alt);
	ck_assert_uint_eq(read_back(TABLE_MAIN, "10.9.0.0/16")->hop_count, 0);
	ck_assert_uint_eq(read_back(TABLE_MAIN, "2001:db8:9::/48")->hop_count, 0);
}
END_TEST

/* This kernel may lack MPLS, and any encapsulation counts alike. */
START_TEST(the_main_table_shows_source_and_encapsulation)
{
	struct repair_action tunnel = { ACTION_TUNNEL };

	shell("ip route add 10.7.0.0/16 via 10.1.0.2 src 10.2.0.1");
	shell("ip route add 10.8.0.0/16 nexthop via 10.1.0.2 nexthop encap ip dst 10.3.0.1 via 10.2.0.2");
	rig_start_ready();
	ck_assert_uint_eq(read_back(TABLE_MAIN, "10.8.0.0/16")->kind, ACTION_TUNNEL);
	ck_assert_uint_eq(read_back(TABLE_MAIN, "10.7.0.0/16")->kind, ACTION_FORWARD);
	tunnel.source = dump.found.action.source;
	ck_assert_mem_eq(&tunnel.source, &((struct net_address){ AF_INET, { 10, 2, 0, 1 } }),
			 sizeof(tunnel.source));
	tunnel.area = rig.areas[0].area;
	ck_assert(net_address_parse(FAR_RED4, &tunnel.endpoint));
	assert_round_trip(new_table(rig.wan, false, 2), "10.7.0.0/16", &tunnel);
}
END_TEST

START_TEST(areas_that_share_a_tunnel_id_are_reported)
{
	rig.areas[0].area = (struct area_key){ 10 << 24, IGP_OSPF };
	rig.areas[1].area = (struct area_key){ 40 + _i, IGP_OSPF };
	rig_start_ready();
	ck_assert_int_eq(!warning_message("areasShareTunnelId"), _i);
}
END_TEST

START_TEST(jumbo_hosts_need_room_for_the_tunnel)
{
	shell("ip link set wan mtu %d && ip link set alt mtu 9216", _i ? 9100 : 9000);
	shell("ip link add edge mtu 9000 type veth peer name host && ip link set host up");
	shell("ip address add 10.5.0.1/24 dev edge && ip link set edge up");
	AWAIT(succeeds("ip link show edge | grep -q 'state UP'"));
	rig_start_ready();
	ck_assert_int_eq(!warning_message("smallMtu"), _i);
}
END_TEST

START_TEST(changes_by_others_and_refusals_are_drifts)
{
	static const char *const changes[] = {
		"ip route flush table 10000",
		"ip route flush table 3946 proto 194",
		"ip link set mrt0 down; ip link set mrt0 up",
		"ip link del mrt0",
		"ip address flush dev mrt0",
	};
	uint32_t table;

	rig_start_ready();
	table = new_table(rig.wan, false, 2);
	for (size_t i = 0; i < array_size(changes); i++) {
		write_tunnel(table, "10.9.0.0/16", FAR_RED4);
		shell("%s", changes[i]);
		AWAIT(rig.drifts > 0);
		rig.drifts = 0;
	}
	ck_assert_uint_eq(dataplane->counters().refused_writes, 0);
	shell("ip link set mrt0 down");
	write_tunnel(table, "10.9.0.0/16", FAR_RED4);
	ck_assert_uint_eq(dataplane->counters().refused_writes, 1);
	order(EFFECT_DISARM, table);
}
END_TEST

void add_route_tests(TCase *tests)
{
	tcase_add_loop_test(tests, each_action_replaces_the_last_and_reads_back_as_written, 0,
			    array_size(prefixes));
	tcase_add_test(tests, large_tables_are_written_read_and_cleared);
	tcase_add_test(tests, endpoints_spread_over_the_kernels_hash_of_next_hops);
	tcase_add_test(tests, the_main_table_shows_only_living_hops);
	tcase_add_test(tests, the_main_table_shows_source_and_encapsulation);
	tcase_add_loop_test(tests, areas_that_share_a_tunnel_id_are_reported, 0, 2);
	tcase_add_loop_test(tests, jumbo_hosts_need_room_for_the_tunnel, 0, 2);
	tcase_add_test(tests, changes_by_others_and_refusals_are_drifts);
}
