// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/kernel/rig.h"

#include <sched.h>
#include <sys/un.h>

#include "lib/libfrr.h"

#include "mrtd/feed/wire.h"

#define EXIT_SKIPPED 77
#define TIME_LIMIT_S 40

struct rig rig;
const struct dataplane *const dataplane = &rules_dataplane;
static struct event_loop *loop;
static char folder[] = "/tmp/mrtd-kernel-XXXXXX";

bool succeeds(const char *format, ...)
{
	char command[2048];
	int length = snprintf(command, sizeof(command),
			      "set -e; PATH=$PATH:/usr/sbin:/sbin; cd %s; "
			      "far() { nsenter --net=/proc/self/fd/%d \"$@\"; }; ",
			      folder, rig.far_namespace);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(command + length, sizeof(command) - length, format, arguments);
	va_end(arguments);
	return system(command) == 0; /* NOLINT(cert-env33-c): the commands are the tests' own */
}

static void ring(struct event *event)
{
	*(bool *)EVENT_ARG(event) = true;
}

void run_loop_for(unsigned int milliseconds)
{
	struct event event;
	bool rang = false;

	event_add_timer_msec(loop, ring, &rang, milliseconds, NULL);
	while (!rang && event_fetch(loop, &event))
		event_call(&event);
}

static void take_event(const struct core_event *event)
{
	switch (event->type) {
	case CORE_DATAPLANE:
		rig.announcements++;
		rig.ready = event->dataplane.ready;
		rig.drops_ipv4_repairs = event->dataplane.drops_ipv4_repairs;
		break;
	case CORE_INTERFACE:
		rig.carrier_losses += !event->interface.carrier;
		break;
	case CORE_SWITCHED:
		rig.switches++;
		rig.report = event->switched;
		rig.losses_before_switch = rig.carrier_losses;
		break;
	case CORE_DRIFT:
		rig.drifts++;
		break;
	default:
		rig.take_dump(event);
	}
}

void rig_start(void)
{
	const uint32_t links[] = { rig.wan, rig.alt };

	if (!loop) {
		loop = event_master_create(NULL);
		dataplane->init(loop, NULL, take_event);
	}
	rig.ready = false;
	rig.announcements = 0;
	dataplane->apply(&(struct core_effect){ EFFECT_START, .settings = &rig.settings });
	dataplane->apply(&(struct core_effect){ EFFECT_ADDRESSES, .addresses = { rig.areas, 2 } });
	dataplane->apply(&(struct core_effect){ EFFECT_INTERFACES, .interfaces = { links, 2 } });
	AWAIT(rig.announcements > 0);
}

static void tear_down(void)
{
	if (!loop)
		return;
	dataplane->finish();
	event_master_free(loop);
	loop = NULL;
}

void rig_stop(void)
{
	order(EFFECT_STOP, 0);
	rig.repair_count = 0;
	tear_down();
}

void rig_start_ready(void)
{
	rig_start();
	ck_assert(rig.ready);
	AWAIT(rig.drifts > 0);
	run_loop_for(200);
	rig.drifts = 0;
}

static char found_message[256];

static void match_warning(void *code, const struct warning *warning)
{
	if (strcmp(warning->code, code) == 0)
		strlcpy(found_message, warning->message, sizeof(found_message));
}

const char *warning_message(const char *code)
{
	found_message[0] = '\0';
	dataplane->report_warnings(match_warning, (void *)code);
	return found_message[0] ? found_message : NULL;
}

struct net_prefix prefix_of(const char *text)
{
	struct net_prefix prefix;

	ck_assert(net_prefix_parse(text, &prefix));
	return prefix;
}

static struct net_address address_of(const char *text)
{
	struct net_address address;

	ck_assert(net_address_parse(text, &address));
	return address;
}

uint32_t new_table(uint32_t ifindex, bool on_lan, uint32_t neighbour)
{
	const struct repair_key key = { rig.areas[0].area, ifindex, neighbour == 0, on_lan,
					node_key_router(neighbour) };

	dataplane->apply(&(struct core_effect){ EFFECT_ARM, .repair = { rig.repair_count, key } });
	return rig.repair_count++;
}

void order(enum core_effect_type type, uint32_t table)
{
	dataplane->apply(&(struct core_effect){ type, .repair = { table, .cause = SWITCH_DRILL } });
}

void drill(uint32_t table)
{
	order(EFFECT_TURN_ON, table);
}

bool is_on(uint32_t table)
{
	return succeeds("ip rule | grep -q 'lookup %u '", rig.settings.first_repair_table + table);
}

void write_entry(uint32_t table, const struct net_prefix *prefix,
		 const struct repair_action *action)
{
	dataplane->apply(
		&(struct core_effect){ EFFECT_ENTRY, .entry = { table, *prefix, action } });
}

void flush_entries(void)
{
	do
		dataplane->flush();
	while (dataplane->is_writing());
}

void write_tunnel(uint32_t table, const char *prefix, const char *endpoint)
{
	const struct net_prefix destination = prefix_of(prefix);
	struct repair_action action = { .kind = ACTION_TUNNEL, .endpoint = address_of(endpoint) };

	action.area = rig.areas[action.endpoint.family == AF_INET6].area;
	write_entry(table, &destination, &action);
	flush_entries();
}

void write_throw(uint32_t table, const char *prefix)
{
	const struct net_prefix destination = prefix_of(prefix);

	write_entry(table, &destination, &(struct repair_action){ .kind = ACTION_THROW });
	flush_entries();
}

bool leaves_by(const char *address, const char *device)
{
	return succeeds("ip route get %s 2>&1 | grep -q 'dev %s '", address, device);
}

uint32_t start_repair(void)
{
	uint32_t table = new_table(rig.wan, false, 2);

	write_tunnel(table, "10.9.0.0/16", FAR_RED4);
	write_tunnel(table, "2001:db8:9::/48", FAR_RED6);
	write_throw(table, "10.9.1.0/24");
	drill(table);
	return table;
}

/* Prints all that the data plane may change, without what differs from one tunnel device to the
 * next. */
#define STATE                                                                            \
	"(ip rule; ip -6 rule; ip -br link | cut -c-30; ip route show table all | sort;" \
	"nft -s list ruleset) | grep -v -e fe80 -e ff00"

void remember_state(void)
{
	shell(STATE " >state");
}

bool state_is_as_remembered(void)
{
	return succeeds(STATE " | cmp -s state");
}

void assert_state_as_remembered(void)
{
	shell(STATE " | diff state -");
}

void send_trigger(uint32_t ifindex, uint32_t neighbour)
{
	const struct trigger_message message = { TRIGGER_VERSION, ifindex, rig.areas[0].area,
						 node_key_router(neighbour), neighbour };
	struct sockaddr_un address = { AF_UNIX };
	int sender = socket(AF_UNIX, SOCK_DGRAM, 0);

	snprintf(address.sun_path, sizeof(address.sun_path), "%s/" TRIGGER_SOCKET_NAME, folder);
	ck_assert_int_gt(sendto(sender, &message, sizeof(message), 0, (struct sockaddr *)&address,
				sizeof(address)),
			 0);
	close(sender);
}

/* A veth whose index differs from its peer's reports its carrier at once. */
static void wire(const char *name, int number)
{
	shell("n=%s i=%d; ip link add $n index 1$i mtu 1600 up type veth "
	      "peer name $n index 2$i mtu 1600 netns /proc/self/fd/%d;"
	      "ip address add 10.$i.0.1/24 dev $n; ip address add 2001:db8:$i::1/64 dev $n;"
	      "far sh -ec \"ip link set $n up; ip address add 10.$i.0.2/24 dev $n;"
	      "ip address add 2001:db8:$i::2/64 dev $n\"",
	      name, number, rig.far_namespace);
}

static void enter_namespace(void)
{
	ck_assert_int_eq(unshare(CLONE_NEWNET), 0);
	shell("ip link set lo up; sysctl -qw net.ipv6.conf.default.accept_dad=0 "
	      "net.ipv4.conf.all.rp_filter=0 net.ipv4.conf.default.rp_filter=0 "
	      "net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1");
}

static void set_up(void)
{
	enter_namespace();
	rig.far_namespace = open("/proc/self/ns/net", O_RDONLY);
	enter_namespace();
	wire("wan", 1);
	wire("alt", 2);
	shell("ip route add 10.9.0.0/16 via 10.1.0.2; ip route add 2001:db8:9::/48 via 2001:db8:1::2;"
	      "ip route add " FAR_RED4 " via 10.2.0.2 table 3946 proto 194;"
	      "ip route add " FAR_RED6 " via 2001:db8:2::2 table 3946 proto 194");
	rig.wan = if_nametoindex("wan");
	rig.alt = if_nametoindex("alt");
	rig.settings = (struct dataplane_settings){
		.udp_port = 3946,
		.colour_table = { 3946, 3947 },
		.backup_table = 3948,
		.first_repair_table = 10000,
		.first_rule_priority = 32765,
		.ipv4_block = { prefix_of("240.0.0.0/8"), prefix_of("241.0.0.0/8") },
		.ipv6_block = { prefix_of("fd00:1::/64"), prefix_of("fd00:2::/64") },
	};
	rig.areas[0] =
		(struct area_addresses){ { .igp = IGP_OSPF },
					 { address_of("240.0.0.1"), address_of("241.0.0.1") } };
	rig.areas[1] =
		(struct area_addresses){ { .igp = IGP_OSPF6 },
					 { address_of("fd00:1::1"), address_of("fd00:2::1") } };
}

static TCase *new_case(Suite *suite, const char *name)
{
	TCase *tests = tcase_create(name);

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_set_timeout(tests, TIME_LIMIT_S);
	suite_add_tcase(suite, tests);
	return tests;
}

int main(void)
{
	Suite *suite;
	SRunner *runner;
	int failed;

	if (unshare(CLONE_NEWNET) < 0) {
		puts("skipped: network namespaces need root");
		return EXIT_SKIPPED;
	}
	if (!mkdtemp(folder))
		return EXIT_FAILURE;
	strlcpy(frr_runstatedir, folder, sizeof(frr_runstatedir));

	suite = suite_create("kernel");
	add_fault_tests(new_case(suite, "faults"));
	add_life_tests(new_case(suite, "life"));
	add_route_tests(new_case(suite, "routes"));
	add_switch_tests(new_case(suite, "switch"));
	runner = srunner_create(suite);
	srunner_set_fork_status(runner, CK_FORK);
	srunner_run_all(runner, CK_ENV);
	failed = srunner_ntests_failed(runner);
	srunner_free(runner);
	succeeds("rm -r %s", folder);
	return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
