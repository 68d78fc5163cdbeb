// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/topology/array.h"

#define MAX_ERASE_PASSES 8

/* zebra keeps a copy of every route but those of protocol "kernel", so a metric marks ours. */
static struct rtmsg *begin(void *buffer, uint16_t type, uint16_t flags, uint8_t protocol,
			   uint32_t table, const struct net_prefix *prefix)
{
	struct rtmsg *header = netlink_begin(buffer, type, flags, sizeof(*header));

	header->rtm_family = prefix->address.family;
	header->rtm_dst_len = prefix->length;
	header->rtm_protocol = protocol;
	mnl_attr_put_u32(buffer, RTA_TABLE, table);
	if (protocol == RTPROT_KERNEL)
		mnl_attr_put_u32(buffer, RTA_PRIORITY, OWNER_MARK);
	netlink_put_address(buffer, RTA_DST, &prefix->address);
	return header;
}

void route_begin_add(void *buffer, uint16_t flags, uint8_t type, uint32_t table,
		     const struct net_prefix *prefix)
{
	struct rtmsg *header =
		begin(buffer, RTM_NEWROUTE, NLM_F_CREATE | flags, RTPROT_KERNEL, table, prefix);

	header->rtm_type = type;
	header->rtm_scope = type == RTN_LOCAL ? RT_SCOPE_HOST : RT_SCOPE_UNIVERSE;
}

void route_put_delete(void *buffer, uint8_t protocol, uint32_t table,
		      const struct net_prefix *prefix)
{
	begin(buffer, RTM_DELROUTE, 0, protocol, table, prefix)->rtm_scope = RT_SCOPE_NOWHERE;
}

/* Returns the hop's flags. An IGP neighbour is on its link, whatever address it has. */
static uint8_t put_gateway(struct nlmsghdr *message, uint32_t family,
			   const struct net_address *gateway)
{
	struct {
		uint16_t family;
		uint8_t bytes[sizeof(gateway->bytes)];
	} via = { .family = gateway->family };

	if (gateway->family == AF_UNSPEC)
		return 0;
	if (gateway->family == family) {
		netlink_put_address(message, RTA_GATEWAY, gateway);
	} else {
		memcpy(via.bytes, gateway->bytes, sizeof(via.bytes));
		mnl_attr_put(message, RTA_VIA, sizeof(via.family) + net_address_size(gateway),
			     &via);
	}
	return RTNH_F_ONLINK;
}

static void put_hops(struct nlmsghdr *message, const struct repair_action *action)
{
	struct rtmsg *header = mnl_nlmsg_get_payload(message);
	struct nlattr *nest;

	if (action->hop_count == 1) {
		mnl_attr_put_u32(message, RTA_OIF, action->hops->ifindex);
		header->rtm_flags =
			put_gateway(message, header->rtm_family, &action->hops->gateway);
		return;
	}
	nest = mnl_attr_nest_start(message, RTA_MULTIPATH);
	for (uint32_t i = 0; i < action->hop_count; i++) {
		struct rtnexthop *hop = mnl_nlmsg_put_extra_header(message, sizeof(*hop));

		hop->rtnh_ifindex = action->hops[i].ifindex;
		hop->rtnh_flags =
			put_gateway(message, header->rtm_family, &action->hops[i].gateway);
		hop->rtnh_len = (char *)mnl_nlmsg_get_payload_tail(message) - (char *)hop;
	}
	mnl_attr_nest_end(message, nest);
}

bool route_put_repair(void *buffer, uint32_t table, const struct net_prefix *prefix,
		      const struct repair_action *action)
{
	uint8_t type = action->kind == ACTION_THROW ? RTN_THROW : RTN_UNICAST;

	route_begin_add(buffer, NLM_F_REPLACE, type, table, prefix);
	if (action->source.family != AF_UNSPEC)
		netlink_put_address(buffer, RTA_PREFSRC, &action->source);
	if (action->kind == ACTION_TUNNEL)
		return tunnel_put_route(buffer, action);
	if (action->kind == ACTION_FORWARD) {
		if (action->hop_count == 0 || action->hop_count > ROUTE_MAX_HOPS)
			return false;
		put_hops(buffer, action);
	}
	return true;
}

void route_put_dump(void *buffer, int family, uint32_t table, uint8_t protocol)
{
	struct rtmsg *header = netlink_begin(buffer, RTM_GETROUTE, NLM_F_DUMP, sizeof(*header));

	header->rtm_family = family;
	header->rtm_protocol = protocol;
	if (table)
		mnl_attr_put_u32(buffer, RTA_TABLE, table);
}

bool route_parse(const struct nlmsghdr *message, struct route_message *route)
{
	const struct rtmsg *header = mnl_nlmsg_get_payload(message);

	if (message->nlmsg_type != RTM_NEWROUTE && message->nlmsg_type != RTM_DELROUTE)
		return false;
	if (header->rtm_family != AF_INET && header->rtm_family != AF_INET6)
		return false;
	if (header->rtm_flags & RTM_F_CLONED)
		return false;
	route->header = header;
	netlink_parse_message(&route->attributes, message, sizeof(*header));
	route->table = netlink_get_u32(route->attributes.of[RTA_TABLE]);
	route->prefix = netlink_get_prefix(route->attributes.of[RTA_DST], header->rtm_family,
					   header->rtm_dst_len);
	return true;
}

bool route_is_own(const struct route_message *route)
{
	const struct nlattr *const *attribute = route->attributes.of;
	/* An address with this metric makes a plain route in the main table, or in its VRF's. */
	bool from_address = route->header->rtm_type == RTN_UNICAST && !attribute[RTA_GATEWAY] &&
			    !attribute[RTA_VIA] && !attribute[RTA_MULTIPATH] &&
			    !attribute[RTA_ENCAP] && !backend_is_repair_table(route->table);

	return route->header->rtm_protocol == RTPROT_KERNEL &&
	       netlink_get_u32(attribute[RTA_PRIORITY]) == OWNER_MARK && !from_address;
}

bool route_is_from_zebra(const struct route_message *route)
{
	return route->header->rtm_protocol == RTPROT_ZEBRA ||
	       route->header->rtm_protocol == ZEBRA_PROTOCOL_SHARP;
}

struct route_key {
	uint32_t table;
	struct net_prefix prefix;
};

static void collect_erasable(const struct nlmsghdr *message, void *keys)
{
	struct route_message route;

	if (!route_parse(message, &route))
		return;
	if (route.header->rtm_protocol == RTPROT_KERNEL ? !route_is_own(&route)
							: !backend_is_zebra_table(route.table))
		return;
	if (!growing_array_append(keys, &(struct route_key){ route.table, route.prefix },
				  sizeof(struct route_key)))
		memory_oom(sizeof(struct route_key), "a route to erase");
}

/* Returns how many. A dump of IPv6 routes skips some when others are deleted under it. */
static int erase_dumped(int family, uint8_t protocol)
{
	struct growing_array found = {};
	union netlink_request request;
	int result;

	route_put_dump(&request, family, 0, protocol);
	result = netlink_unless_absent(
		netlink_ask(backend.socket, &request.header, collect_erasable, &found));
	for (uint32_t i = 0; i < found.count && result == 0; i++) {
		const struct route_key *key = (struct route_key *)found.items + i;

		route_put_delete(&request, protocol, key->table, &key->prefix);
		result = netlink_ensure(backend.socket, &request.header, false);
	}
	free(found.items);
	return result < 0 ? result : (int)found.count;
}

int routes_erase(uint8_t protocol)
{
	int result = 0;

	for (int i = 0; i < FAMILY_COUNT && result >= 0; i++)
		for (int pass = 0; pass == 0 || (result > 0 && pass < MAX_ERASE_PASSES); pass++)
			result = erase_dumped(backend.families[i].family, protocol);
	return MIN(result, 0);
}

static void add_hop(struct repair_action *action, uint32_t ifindex,
		    const struct netlink_attributes *attributes)
{
	const struct nlattr *via = attributes->of[RTA_VIA];
	struct next_hop hop = { ifindex, netlink_get_address(attributes->of[RTA_GATEWAY]) };

	if (via) {
		const struct rtvia *gateway = mnl_attr_get_payload(via);

		hop.gateway.family = gateway->rtvia_family;
		memcpy(hop.gateway.bytes, gateway->rtvia_addr, net_address_size(&hop.gateway));
	}
	if (attributes->of[RTA_ENCAP])
		action->kind = ACTION_TUNNEL;
	if (ifindex && action->hop_count < ROUTE_MAX_HOPS)
		action->hops[action->hop_count++] = hop;
}

static void add_multipath(struct repair_action *action, const struct nlattr *multipath,
			  unsigned int unwanted_flags)
{
	const struct rtnexthop *hop = mnl_attr_get_payload(multipath);
	int left = mnl_attr_get_payload_len(multipath);
	struct netlink_attributes attributes;

	for (; left >= (int)sizeof(*hop) && RTNH_OK(hop, left); hop = RTNH_NEXT(hop)) {
		netlink_parse(&attributes, RTNH_DATA(hop), hop->rtnh_len - sizeof(*hop));
		if (!(hop->rtnh_flags & unwanted_flags))
			add_hop(action, hop->rtnh_ifindex, &attributes);
		left -= RTNH_ALIGN(hop->rtnh_len);
	}
}

static int compare_hops(const void *left, const void *right)
{
	const struct next_hop *a = left, *b = right;

	if (a->ifindex != b->ifindex)
		return a->ifindex < b->ifindex ? -1 : 1;
	return net_address_compare(&a->gateway, &b->gateway);
}

void route_get_action(const struct route_message *route, bool live_hops_only,
		      union route_action *result)
{
	const struct netlink_attributes *attributes = &route->attributes;
	unsigned int unwanted_flags = live_hops_only ? RTNH_F_DEAD | RTNH_F_LINKDOWN : 0;
	struct repair_action *action = &result->action;

	*action = (struct repair_action){
		.kind = ACTION_FORWARD, .source = netlink_get_address(attributes->of[RTA_PREFSRC])
	};
	if (route->header->rtm_type == RTN_THROW) {
		action->kind = ACTION_THROW;
	} else if (attributes->of[RTA_ENCAP] && route_is_own(route)) {
		action->kind = ACTION_TUNNEL;
		tunnel_parse_route(attributes, action);
	} else if (attributes->of[RTA_MULTIPATH]) {
		add_multipath(action, attributes->of[RTA_MULTIPATH], unwanted_flags);
		qsort(action->hops, action->hop_count, sizeof(action->hops[0]), compare_hops);
	} else if (!(route->header->rtm_flags & unwanted_flags)) {
		add_hop(action, netlink_get_u32(attributes->of[RTA_OIF]), attributes);
	}
}
