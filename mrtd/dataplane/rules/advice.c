// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <linux/nexthop.h>

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/rules/advice.h"
#include "mrtd/dataplane/rules/rule.h"
#include "mrtd/dataplane/rules/switch_thread.h"

/* IEEE 802.3as: frames up to this size make room for headers, not for larger packets. */
#define ENVELOPE_MTU 2000

static void report_table(uint32_t table)
{
	warn_add("tableInUse", "Free it, or choose other numbers with \"mrt tables\".",
		 "Routing table %u is in use.", table);
}

static bool is_our_table(uint32_t table)
{
	return backend_is_zebra_table(table) || backend_is_repair_table(table);
}

/* An exemption sends its packets on to the main table, and so suits no other. */
static void check_blocks(const struct net_prefix *prefix, const char *user, bool may_exempt)
{
	char prefix_text[IDENTITY_TEXT_SIZE], block_text[IDENTITY_TEXT_SIZE];
	const int colour = backend_block_of(prefix);

	if (colour < 0 || (may_exempt && backend_exempt(&backend.checked.exemptions, prefix)))
		return;
	warn_add("blockInUse", "Free it, or set \"mrt blocks\" on all routers of the island.",
		 "The %s block %s is in use: there is %s for %s.", colour_name(colour),
		 net_prefix_format(backend_block(prefix->address.family, colour), block_text), user,
		 net_prefix_format(prefix, prefix_text));
}

static void check_route(const struct nlmsghdr *message, void *unused)
{
	struct route_message route;

	if (!route_parse(message, &route))
		return;
	if (is_our_table(route.table)) {
		if (backend_is_repair_table(route.table) || !route_is_from_zebra(&route))
			report_table(route.table);
	} else if (route.header->rtm_type == RTN_UNICAST) {
		/* The guard drops whichever table routes a packet. Former colour tables aside. */
		if (route.table == RT_TABLE_MAIN || !route_is_from_zebra(&route))
			check_blocks(&route.prefix, "a route", route.table == RT_TABLE_MAIN);
	} else if (route.header->rtm_type == RTN_LOCAL) {
		check_blocks(&route.prefix, "an address", true);
	}
}

/* The last priority before the main table's is shared: there ours can stand behind all others. */
static void check_priority(const struct rule *rule, uint32_t main_priority)
{
	uint32_t ours = backend.settings.first_rule_priority;

	if (rule->priority >= ours && rule->priority < main_priority && ours + 1 != main_priority)
		warn_add(
			"rulePriorityInUse",
			"Set \"mrt rule-priority\" to one less than that of the main table's rule.",
			"Rule priority %u is in use, and mrtd's rules at %u must come after it.",
			rule->priority, ours);
}

static void check_rules(struct ip_family *ip)
{
	struct growing_array list = {};
	int result = rule_list_read(backend.socket, ip->family, &list);
	const uint32_t main_priority = rule_list_main_priority(&list);

	warn_unless_done(result, "read the rules");
	ip->available = result == 0 && list.count > 0;
	if (result == 0 && !ip->available && ip->family == AF_INET)
		warn_add("noPolicyRouting", "Boot a kernel that has CONFIG_IP_MULTIPLE_TABLES.",
			 "The kernel has no policy rules, which turn repairs on.");
	if (ip->available && main_priority <= backend.settings.first_rule_priority)
		warn_add(
			"rulePriorityTooLate",
			"Set \"mrt rule-priority\" to one less than that of the main table's rule.",
			"No rule after priority %u looks up the main table.",
			backend.settings.first_rule_priority);

	for (size_t i = 0; i < list.count; i++) {
		const struct rule *rule = rule_at(&list, i);

		if (is_our_table(rule->table))
			report_table(rule->table);
		if (rule->table)
			check_blocks(&rule->destination, "a rule", false);
		check_priority(rule, main_priority);
	}
	free(list.items);
}

bool advice_check_conflicts(void)
{
	for (int i = 0; i < FAMILY_COUNT; i++) {
		union netlink_request request;

		check_rules(&backend.families[i]);
		route_put_dump(&request, backend.families[i].family, 0, 0);
		if (backend.families[i].available)
			warn_unless_done(
				netlink_ask(backend.socket, &request.header, check_route, NULL),
				"read the routing tables");
	}
	return !warn_any();
}

static bool is_igp_link(uint32_t ifindex)
{
	for (size_t i = 0; i < backend.checked.interface_count; i++)
		if (backend.checked.interfaces[i] == ifindex)
			return true;
	return false;
}

static void collect_edge(const struct nlmsghdr *message, void *ifindexes)
{
	const struct ifaddrmsg *address = mnl_nlmsg_get_payload(message);

	/* A loopback's address has no subnet. */
	if (address->ifa_scope == RT_SCOPE_UNIVERSE && address->ifa_index != LOOPBACK_IFINDEX &&
	    address->ifa_prefixlen != (address->ifa_family == AF_INET ? 32 : 128) &&
	    !is_igp_link(address->ifa_index) &&
	    !growing_array_append(ifindexes, &address->ifa_index, sizeof(uint32_t)))
		memory_oom(sizeof(uint32_t), "an interface");
}

/* Hosts are taken to be on the subnets that have no IGP neighbour. */
static int find_host_mtu(uint32_t *mtu)
{
	struct growing_array edges = {};
	union netlink_request request;
	struct link link;
	int result;

	netlink_begin(&request, RTM_GETADDR, NLM_F_DUMP, sizeof(struct ifaddrmsg));
	result = netlink_ask(backend.socket, &request.header, collect_edge, &edges);
	*mtu = ETHERNET_MTU;
	for (uint32_t i = 0; i < edges.count && result >= 0; i++) {
		result = netlink_unless_absent(
			link_query(backend.socket, ((uint32_t *)edges.items)[i], NULL, &link));
		if (link.carrier && link.mtu > ENVELOPE_MTU)
			*mtu = MAX(*mtu, MIN(link.mtu, JUMBO_MTU));
	}
	free(edges.items);
	return result;
}

bool advice_summarise_links(struct link_summary *summary)
{
	int result = sysctl_get("ipv4/conf/all/rp_filter", RP_FILTER_OFF);
	const uint32_t all_rp_filter = result;
	struct link link;

	*summary = (struct link_summary){ .narrowest.mtu = ETHERNET_MTU, .all_filtered = result };
	for (size_t i = 0; i < backend.checked.interface_count && result >= 0; i++) {
		result = netlink_unless_absent(
			link_query(backend.socket, backend.checked.interfaces[i], NULL, &link));
		if (link.deleted)
			continue;
		if (!summary->narrowest.ifindex || link.mtu < summary->narrowest.mtu)
			summary->narrowest = link;
		summary->greatest_mtu = MAX(summary->greatest_mtu, link.mtu);
		summary->filtered |= link.rp_filter || all_rp_filter;
		if (MAX(link.rp_filter, all_rp_filter) == RP_FILTER_STRICT)
			strlcpy(summary->strict_name, link.name, sizeof(summary->strict_name));
	}
	summary->greatest_mtu = MAX(summary->greatest_mtu, summary->narrowest.mtu);
	return warn_unless_done(result < 0 ? result : find_host_mtu(&summary->host_mtu),
				"read the interfaces");
}

static bool has_tunnels_over(uint32_t family)
{
	for (size_t i = 0; i < backend.checked.area_count; i++)
		if (backend.checked.areas[i].address->family == family)
			return true;
	return false;
}

static void check_mtu(const struct link *narrowest, uint32_t host_mtu)
{
	bool over_ipv6 = has_tunnels_over(AF_INET6);
	uint32_t needed = host_mtu + tunnel_overhead(over_ipv6 ? AF_INET6 : AF_INET);

	if (narrowest->ifindex && narrowest->mtu < needed)
		warn_add(
			"smallMtu",
			host_mtu == ETHERNET_MTU
				? "Raise the MTU of the links between routers to 1600."
				: "Raise the MTU of the links between routers to 100 more than that of the hosts.",
			"The MTU of %s is %u, below %u: a repair %s full-size packets.",
			narrowest->name, narrowest->mtu, needed,
			over_ipv6 ? "needs path MTU discovery for" : "fragments");
}

/* Other releases expect these IDs, so they cannot be made distinct. */
static void check_tunnel_ids(void)
{
	const struct area_addresses *areas = backend.checked.areas;
	char first[IDENTITY_TEXT_SIZE], second[IDENTITY_TEXT_SIZE];

	for (size_t i = 0; i < backend.checked.area_count; i++)
		for (size_t j = 0; j < i; j++)
			if (tunnel_id(&areas[i].area) == tunnel_id(&areas[j].area))
				warn_add(
					"areasShareTunnelId",
					"Renumber one of them. Area IDs below 0.64.0.0 never share one.",
					"Areas %s and %s have the same tunnel ID, so a packet that was repaired in one is not repaired in the other.",
					area_key_format(&areas[j].area, first),
					area_key_format(&areas[i].area, second));
}

static bool bypasses_repairs(const struct rule *rule)
{
	const uint32_t ours = backend.settings.first_rule_priority;

	return rule->protocol != RULE_PROTOCOL && rule->priority <= ours &&
	       (rule->table == RT_TABLE_MAIN || rule->jump > ours);
}

/* Such traffic follows the IGP's routes, so it would seem to be protected. wg-quick adds one. */
static bool check_earlier_rules(uint8_t family)
{
	struct growing_array list = {};
	int result = rule_list_read(backend.socket, family, &list);

	for (size_t i = 0; i < list.count; i++)
		if (bypasses_repairs(rule_at(&list, i)))
			warn_add(
				"ruleBypassesRepairs",
				"Delete the rule, or narrow it to traffic that needs no repair.",
				"IPv%d rule %u leads to the main table ahead of mrtd's rules, so what it matches is not repaired.",
				family == AF_INET ? 4 : 6, rule_at(&list, i)->priority);
	free(list.items);
	return warn_unless_done(result, "read the rules");
}

static void note_zebra_nexthop(const struct nlmsghdr *message, void *found)
{
	const struct nhmsg *nexthop = mnl_nlmsg_get_payload(message);

	*(bool *)found |= nexthop->nh_protocol == RTPROT_ZEBRA;
}

bool advice_check_nexthops(void)
{
	int compat_mode = sysctl_get("ipv4/nexthop_compat_mode", 1);
	union netlink_request request;
	bool found = false;
	int result;

	netlink_begin(&request, RTM_GETNEXTHOP, NLM_F_DUMP, sizeof(struct nhmsg));
	result = netlink_ask(backend.socket, &request.header, note_zebra_nexthop, &found);
	if (found && compat_mode == 0) {
		warn_add(
			"nexthopCompatMode", "Run \"sysctl net.ipv4.nexthop_compat_mode=1\".",
			"The kernel lists routes without their next hops, so mrtd could not tell when to end a repair.");
		return false;
	}
	if (found)
		warn_add(
			"nexthopObjects",
			"Configure \"no zebra nexthop kernel enable\", and restart zebra.",
			"zebra uses kernel next-hop objects, so the kernel reports a lost carrier only after it has deleted the link's routes.");
	return warn_unless_done(netlink_unless_absent(result) ?: compat_mode, "read the next hops");
}

bool advice_give(const struct link_summary *summary)
{
	check_mtu(&summary->narrowest, summary->host_mtu);
	check_tunnel_ids();
	if (!switch_thread_is_realtime())
		warn_add(
			"noRealtime", "Give mrtd CAP_SYS_NICE, and its cgroup a real-time budget.",
			"The switch thread has no real-time priority, so load can delay a repair.");
	if (backend.shared_table)
		report_table(backend.shared_table);
	return check_earlier_rules(AF_INET) && check_earlier_rules(AF_INET6);
}
