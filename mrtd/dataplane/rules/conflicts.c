// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/warn.h"
#include "mrtd/dataplane/rules/conflicts.h"
#include "mrtd/dataplane/rules/rule.h"

static uint32_t main_priorities[FAMILY_COUNT];

uint32_t conflicts_main_priority(const struct ip_family *ip)
{
	return main_priorities[ip - backend.families];
}

void conflicts_report_table(uint32_t table)
{
	warn_add("tableInUse", "Free it, or choose other numbers with \"mrt tables\".",
		 "Routing table %u is in use.", table);
}

static bool is_our_table(uint32_t table)
{
	return backend_is_zebra_table(table) || backend_is_repair_table(table);
}

/* A prefix that covers a block, such as a default route, does not use it. */
static bool uses_block(const struct net_prefix *prefix, enum colour colour)
{
	const struct net_prefix *block = backend_block(prefix->address.family, colour);

	return prefix->length >= block->length && net_prefix_contains(block, &prefix->address);
}

bool conflicts_in_block(const struct net_prefix *prefix)
{
	return uses_block(prefix, COLOUR_RED) || uses_block(prefix, COLOUR_BLUE);
}

static void check_blocks(const struct net_prefix *prefix, const char *user)
{
	char prefix_text[IDENTITY_TEXT_SIZE], block_text[IDENTITY_TEXT_SIZE];

	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		const struct net_prefix *block = backend_block(prefix->address.family, colour);

		if (uses_block(prefix, colour))
			warn_add("blockInUse",
				 "Free it, or set \"mrt blocks\" on all routers of the island.",
				 "The %s block %s is in use: there is %s for %s.",
				 colour_name(colour), net_prefix_format(block, block_text), user,
				 net_prefix_format(prefix, prefix_text));
	}
}

static void check_route(const struct nlmsghdr *message, void *unused)
{
	struct route_message route;

	if (!route_parse(message, &route))
		return;
	if (is_our_table(route.table)) {
		if (backend_is_repair_table(route.table) || !route_is_from_zebra(&route))
			conflicts_report_table(route.table);
	} else if (route.header->rtm_type == RTN_UNICAST) {
		/* The guard drops whichever table routes a packet. Former colour tables aside. */
		if (route.table == RT_TABLE_MAIN || !route_is_from_zebra(&route))
			check_blocks(&route.prefix, "a route");
	} else if (route.header->rtm_type == RTN_LOCAL) {
		check_blocks(&route.prefix, "an address");
	}
}

/* Earlier rules for the main table are exceptions; the last one is for all the rest. */
static uint32_t find_main_priority(const struct rule_list *list)
{
	uint32_t priority = 0;

	for (size_t i = 0; i < list->count; i++)
		if (list->rules[i].table == RT_TABLE_MAIN)
			priority = list->rules[i].priority;
	return priority;
}

/* The last priority before the main table's is shared: there ours can stand behind all others. */
static void check_priority(const struct rule *rule, const struct ip_family *ip)
{
	uint32_t ours = backend.settings.first_rule_priority;

	if (rule->priority >= ours && rule->priority < conflicts_main_priority(ip) &&
	    ours + 1 != conflicts_main_priority(ip))
		warn_add(
			"rulePriorityInUse",
			"Set \"mrt rule-priority\" to one less than that of the main table's rule.",
			"Rule priority %u is in use, and mrtd's rules at %u must come after it.",
			rule->priority, ours);
}

static void check_rules(struct ip_family *ip)
{
	struct rule_list list = {};
	int result = rule_list_read(backend.socket, ip->family, &list);

	warn_unless_done(result, "read the rules");
	ip->available = result == 0 && list.count > 0;
	main_priorities[ip - backend.families] = find_main_priority(&list);
	if (result == 0 && !ip->available && ip->family == AF_INET)
		warn_add("noPolicyRouting", "Boot a kernel that has CONFIG_IP_MULTIPLE_TABLES.",
			 "The kernel has no policy rules, which turn repairs on.");
	if (ip->available && conflicts_main_priority(ip) <= backend.settings.first_rule_priority)
		warn_add(
			"rulePriorityTooLate",
			"Set \"mrt rule-priority\" to one less than that of the main table's rule.",
			"No rule after priority %u looks up the main table.",
			backend.settings.first_rule_priority);

	for (size_t i = 0; i < list.count; i++) {
		const struct rule *rule = &list.rules[i];

		if (is_our_table(rule->table))
			conflicts_report_table(rule->table);
		if (rule->table)
			check_blocks(&rule->destination, "a rule");
		check_priority(rule, ip);
	}
	rule_list_free(&list);
}

bool conflicts_absent(void)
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
