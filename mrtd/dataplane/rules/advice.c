// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <linux/nexthop.h>

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/common/warn.h"
#include "mrtd/dataplane/rules/advice.h"
#include "mrtd/dataplane/rules/conflicts.h"
#include "mrtd/dataplane/rules/readback.h"
#include "mrtd/dataplane/rules/rule.h"
#include "mrtd/dataplane/rules/switch_thread.h"

#define ETHERNET_MTU 1500

bool advice_summarise_links(struct link_summary *summary)
{
	int result = sysctl_get("ipv4/conf/all/rp_filter", RP_FILTER_OFF);
	const uint32_t all_rp_filter = result;
	struct link link;

	*summary = (struct link_summary){ .narrowest.mtu = ETHERNET_MTU, .all_filtered = result };
	for (size_t i = 0; i < backend.checked.interface_count && result >= 0; i++) {
		result = netlink_unless_absent(
			link_query(backend.socket, backend.checked.interfaces[i], NULL, &link));
		if (link.mtu == 0)
			continue;
		if (!summary->narrowest.ifindex || link.mtu < summary->narrowest.mtu)
			summary->narrowest = link;
		summary->greatest_mtu = MAX(summary->greatest_mtu, link.mtu);
		summary->filtered |= link.rp_filter || all_rp_filter;
		if (MAX(link.rp_filter, all_rp_filter) == RP_FILTER_STRICT)
			strlcpy(summary->strict_name, link.name, sizeof(summary->strict_name));
	}
	summary->greatest_mtu = MAX(summary->greatest_mtu, summary->narrowest.mtu);
	return warn_unless_done(result, "read the interfaces");
}

static bool has_tunnels_over(uint32_t family)
{
	for (size_t i = 0; i < backend.checked.area_count; i++)
		if (backend.checked.areas[i].address->family == family)
			return true;
	return false;
}

static void check_mtu(const struct link *narrowest)
{
	bool over_ipv6 = has_tunnels_over(AF_INET6);
	uint32_t needed = ETHERNET_MTU + tunnel_overhead(over_ipv6 ? AF_INET6 : AF_INET);

	if (narrowest->ifindex && narrowest->mtu < needed)
		warn_add("smallMtu", "Raise the MTU of the links between routers to 1600.",
			 "The MTU of %s is %u, below %u: a repair %s full-size packets.",
			 narrowest->name, narrowest->mtu, needed,
			 over_ipv6 ? "needs path MTU discovery for" : "fragments");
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
	struct rule_list list = {};
	int result = rule_list_read(backend.socket, family, &list);

	for (size_t i = 0; i < list.count; i++)
		if (bypasses_repairs(&list.rules[i]))
			warn_add(
				"ruleBypassesRepairs",
				"Delete the rule, or narrow it to traffic that needs no repair.",
				"IPv%d rule %u leads to the main table ahead of mrtd's rules, so what it matches is not repaired.",
				family == AF_INET ? 4 : 6, list.rules[i].priority);
	rule_list_free(&list);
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
	check_mtu(&summary->narrowest);
	if (!switch_thread_is_realtime())
		warn_add(
			"noRealtime", "Give mrtd CAP_SYS_NICE, and its cgroup a real-time budget.",
			"The switch thread has no real-time priority, so load can delay a repair.");
	if (readback_shared_table())
		conflicts_report_table(readback_shared_table());
	return check_earlier_rules(AF_INET) && check_earlier_rules(AF_INET6);
}
