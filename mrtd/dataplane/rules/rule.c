// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <linux/fib_rules.h>

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/rules/rule.h"

#define ANY_TUNNEL UINT32_MAX

/* RFC 5881, 4. Multihop BFD is not among them: it must survive as the session that it guards. */
static const struct fib_rule_port_range bfd_control_and_echo = { 3784, 3785 };

static int send_rule(struct mnl_socket *socket, uint16_t type, uint16_t flags,
		     const struct rule *rule)
{
	union netlink_request request;
	struct nlmsghdr *message = &request.header;
	struct fib_rule_hdr *header = netlink_begin(message, type, flags, sizeof(*header));

	header->family = rule->destination.address.family;
	header->dst_len = rule->destination.length;
	mnl_attr_put_u8(message, FRA_PROTOCOL, RULE_PROTOCOL);
	if (rule->priority)
		mnl_attr_put_u32(message, FRA_PRIORITY, rule->priority);
	if (rule->destination.length)
		netlink_put_address(message, FRA_DST, &rule->destination.address);
	if (rule->table) {
		header->action = FR_ACT_TO_TBL;
		mnl_attr_put_u32(message, FRA_TABLE, rule->table);
	}
	if (rule->jump) {
		header->action = FR_ACT_GOTO;
		mnl_attr_put_u32(message, FRA_GOTO, rule->jump);
	}
	if (rule->own_bfd) {
		/* Without "iif lo", the kernel would dissect each packet that it forwards. */
		mnl_attr_put_strz(message, FRA_IIFNAME, "lo");
		mnl_attr_put_u8(message, FRA_IP_PROTO, IPPROTO_UDP);
		mnl_attr_put(message, FRA_DPORT_RANGE, sizeof(bfd_control_and_echo),
			     &bfd_control_and_echo);
	}
	if (rule->except_tunnel) {
		header->flags = FIB_RULE_INVERT;
		mnl_attr_put_strz(message, FRA_IIFNAME, TUNNEL_NAME);
		if (rule->except_tunnel != ANY_TUNNEL)
			mnl_attr_put_u64(message, FRA_TUN_ID, htobe64(rule->except_tunnel));
	}
	return netlink_ask(socket, message, NULL, NULL);
}

int rule_add(struct mnl_socket *socket, const struct rule *rule)
{
	return send_rule(socket, RTM_NEWRULE, NLM_F_CREATE, rule);
}

int rule_delete(struct mnl_socket *socket, const struct rule *rule)
{
	return send_rule(socket, RTM_DELRULE, 0, rule);
}

/* What a deletion leaves out matches anything, so the protocol alone selects any rule of ours. */
int rules_delete(struct mnl_socket *socket, enum rule_kind kind)
{
	struct rule pattern = { .except_tunnel = kind == REPAIR_RULES ? ANY_TUNNEL : 0 };
	int result = 0;

	for (int i = 0; i < FAMILY_COUNT && result == 0; i++) {
		pattern.destination.address.family = backend.families[i].family;
		while (result == 0)
			result = rule_delete(socket, &pattern);
		result = netlink_unless_absent(result);
	}
	return result;
}

static struct rule parse_rule(const struct nlmsghdr *message)
{
	const struct fib_rule_hdr *header = mnl_nlmsg_get_payload(message);
	struct netlink_attributes attributes;
	const struct nlattr *protocol;

	netlink_parse_message(&attributes, message, sizeof(*header));
	protocol = attributes.of[FRA_PROTOCOL];
	return (struct rule){
		.destination =
			netlink_get_prefix(attributes.of[FRA_DST], header->family, header->dst_len),
		.priority = netlink_get_u32(attributes.of[FRA_PRIORITY]),
		.table = netlink_get_u32(attributes.of[FRA_TABLE]),
		.jump = netlink_get_u32(attributes.of[FRA_GOTO]),
		.own_bfd = attributes.of[FRA_DPORT_RANGE] != NULL,
		.except_tunnel = netlink_get_be64(attributes.of[FRA_TUN_ID]),
		.protocol = protocol ? mnl_attr_get_u8(protocol) : RTPROT_UNSPEC,
	};
}

void rule_list_append(struct growing_array *list, const struct rule *rule)
{
	if (!growing_array_append(list, rule, sizeof(*rule)))
		memory_oom(sizeof(*rule), "a rule");
}

static void append_message(const struct nlmsghdr *message, void *list)
{
	const struct rule rule = parse_rule(message);

	rule_list_append(list, &rule);
}

int rule_list_read(struct mnl_socket *socket, int family, struct growing_array *list)
{
	union netlink_request request;
	struct fib_rule_hdr *header =
		netlink_begin(&request, RTM_GETRULE, NLM_F_DUMP, sizeof(*header));

	header->family = family;
	return netlink_unless_absent(netlink_ask(socket, &request.header, append_message, list));
}

uint32_t rule_list_main_priority(const struct growing_array *list)
{
	for (uint32_t i = list->count; i-- > 0;)
		if (rule_at(list, i)->table == RT_TABLE_MAIN)
			return rule_at(list, i)->priority;
	return 0;
}

static bool are_in_place(const struct growing_array *present, const struct growing_array *wanted)
{
	size_t matched = 0;

	for (size_t i = 0; i < present->count; i++) {
		const struct rule *rule = rule_at(present, i);
		bool behind_ours = matched > 0 && rule->priority == rule_at(wanted, 0)->priority;

		if (rule->protocol != RULE_PROTOCOL && !behind_ours)
			continue;
		if (matched == wanted->count ||
		    memcmp(rule, rule_at(wanted, matched++), sizeof(*rule)) != 0)
			return false;
	}
	return matched == wanted->count;
}

int rules_replace_own(struct mnl_socket *socket, const struct growing_array *present,
		      const struct growing_array *wanted)
{
	int result = 0;

	if (are_in_place(present, wanted))
		return 0;
	for (size_t i = 0; i < wanted->count && result == 0; i++)
		result = rule_add(socket, rule_at(wanted, i));
	for (size_t i = 0; i < present->count && result == 0; i++)
		if (rule_at(present, i)->protocol == RULE_PROTOCOL)
			result = netlink_unless_absent(rule_delete(socket, rule_at(present, i)));
	return result;
}
