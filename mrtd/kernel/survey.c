// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <sys/un.h>

#include "lib/log.h"

#include "mrtd/kernel/finding.h"
#include "mrtd/kernel/plane.h"
#include "mrtd/kernel/route.h"
#include "mrtd/kernel/rule.h"
#include "mrtd/kernel/survey.h"
#include "mrtd/kernel/tunnel.h"

/* An abstract socket belongs to its network namespace, and vanishes with its process. */
static const struct sockaddr_un claim_address = { AF_UNIX, "\0mrtd" };
static int claim = -1;

/* Any user can take the name, so only a holder like ourselves counts. */
static bool is_held_by_mrtd(int probe)
{
	struct ucred holder;
	socklen_t size = sizeof(holder);

	if (connect(probe, (const struct sockaddr *)&claim_address, sizeof(claim_address)) < 0)
		return false;
	return getsockopt(probe, SOL_SOCKET, SO_PEERCRED, &holder, &size) == 0 &&
	       (holder.uid == 0 || holder.uid == geteuid());
}

static struct event *doorman;

/* Callers only want our credentials, but would fill the backlog. */
static void turn_caller_away(struct event *event)
{
	int caller = accept(claim, NULL, NULL);

	if (caller >= 0)
		close(caller);
	event_add_read(plane.master, turn_caller_away, NULL, claim, &doorman);
}

bool survey_claim_namespace(void)
{
	if (claim >= 0)
		return true;
	claim = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
	if (claim < 0)
		return finding_unless_done(-errno, "open a socket");
	if (bind(claim, (const struct sockaddr *)&claim_address, sizeof(claim_address)) == 0) {
		listen(claim, SOMAXCONN);
		turn_caller_away(NULL);
	} else if (is_held_by_mrtd(claim)) {
		survey_release_namespace();
		finding_add("anotherMrtd", "Run one mrtd in each network namespace.",
			    "Another mrtd programs this network namespace.");
	}
	return claim >= 0;
}

void survey_release_namespace(void)
{
	event_cancel(&doorman);
	if (claim >= 0)
		close(claim);
	claim = -1;
}

static void find_old_device(const struct nlmsghdr *message, void *ifindex)
{
	struct link link;

	if (link_parse(message, &link) && tunnel_is_own(&link))
		*(uint32_t *)ifindex = link.ifindex;
}

void survey_delete_old_devices(void)
{
	uint32_t ifindex;

	do {
		ifindex = 0;
		link_dump(plane.socket, find_old_device, &ifindex);
	} while (ifindex && link_delete(plane.socket, ifindex) == 0);
}

void survey_report_table(uint32_t table)
{
	finding_add("tableInUse", "Free it, or choose other numbers with \"mrt tables\".",
		    "Routing table %u is in use.", table);
}

static bool is_our_table(uint32_t table)
{
	return plane_is_colour_table(table) || plane_is_repair_table(table) ||
	       table == plane.settings.backup_table;
}

/* A prefix that covers a block, such as a default route, does not use it. */
static bool uses_block(const struct net_prefix *prefix, enum colour colour)
{
	const struct net_prefix *block = plane_block(prefix->address.family, colour);

	return prefix->length >= block->length && net_prefix_contains(block, &prefix->address);
}

bool survey_block_holds(const struct net_prefix *prefix)
{
	return uses_block(prefix, COLOUR_RED) || uses_block(prefix, COLOUR_BLUE);
}

static void check_blocks(const struct net_prefix *prefix, const char *user)
{
	char prefix_text[IDENTITY_TEXT_SIZE], block_text[IDENTITY_TEXT_SIZE];

	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		const struct net_prefix *block = plane_block(prefix->address.family, colour);

		if (uses_block(prefix, colour))
			finding_add("blockInUse",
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
		if (plane_is_repair_table(route.table) || !route_is_from_zebra(&route))
			survey_report_table(route.table);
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
static void check_priority(const struct rule *rule, const struct rule_place *place)
{
	uint32_t ours = plane.settings.first_rule_priority;

	if (rule->priority < ours || rule->priority >= place->main_priority)
		return;
	if (ours + 1 == place->main_priority)
		zlog_info("Rule priority %u is in use; mrtd's rules will stand behind the others",
			  ours);
	else
		finding_add(
			"rulePriorityInUse",
			"Set \"mrt rule-priority\" to one less than that of the main table's rule.",
			"Rule priority %u is in use, and mrtd's rules at %u must come after it.",
			rule->priority, ours);
}

static void check_rules(struct rule_place *place)
{
	struct rule_list list = {};
	int result = rule_list_read(plane.socket, place->family, &list);

	place->available = result == 0 && list.count > 0;
	place->main_priority = find_main_priority(&list);
	if (!place->available && place->family == AF_INET)
		finding_add("noPolicyRouting", "Boot a kernel that has CONFIG_IP_MULTIPLE_TABLES.",
			    "The kernel has no policy rules, which turn repairs on.");
	if (place->available && place->main_priority <= plane.settings.first_rule_priority)
		finding_add(
			"rulePriorityTooLate",
			"Set \"mrt rule-priority\" to one less than that of the main table's rule.",
			"No rule after priority %u looks up the main table.",
			plane.settings.first_rule_priority);

	for (size_t i = 0; i < list.count; i++) {
		const struct rule *rule = &list.rules[i];

		if (is_our_table(rule->table))
			survey_report_table(rule->table);
		if (rule->table)
			check_blocks(&rule->destination, "a rule");
		check_priority(rule, place);
	}
	rule_list_free(&list);
}

bool survey_finds_room(void)
{
	for (int i = 0; i < FAMILY_COUNT; i++) {
		union netlink_request request;

		check_rules(&plane.places[i]);
		route_put_dump(&request, plane.places[i].family, 0, 0);
		if (plane.places[i].available)
			finding_unless_done(
				netlink_ask(plane.socket, &request.header, check_route, NULL),
				"read the routing tables");
	}
	return !findings_exist();
}
