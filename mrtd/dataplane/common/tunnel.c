// SPDX-License-Identifier: GPL-2.0-or-later
/* RFC 7812 options 2A and 2B with VXLAN-GPE: one device, and each route names its own endpoint. */
#include "mrtd/compat.h"

#include <linux/lwtunnel.h>

#include "mrtd/dataplane/common/backend.h"
#include "mrtd/dataplane/common/tunnel.h"

#define KIND "vxlan"
#define UDP_AND_GPE_SIZE 16
#define OUTER_TTL 255 /* a colour's path can be far longer than the shortest */
#define LEAST_IPV6_MTU 1280U
#define AREA_BITS 22

/* From headers that clash with libc's: IF_LINK_MODE_DORMANT, IF_OPER_DORMANT, TUNNEL_CSUM. */
#define LINK_MODE_DORMANT 1
#define STATE_DORMANT 5
#define WITH_CHECKSUM 1

static struct {
	struct link link; /* for jobs, as tunnel_prepare() found it */
	_Atomic uint32_t ifindex;
	_Atomic uint32_t mtu_over_ipv6;
	_Atomic uint64_t sent;	       /* packets, when last asked */
	_Atomic uint64_t sent_earlier; /* by the devices before this one */
} device;

uint32_t tunnel_overhead(int family)
{
	return (family == AF_INET ? 20 : 40) + UDP_AND_GPE_SIZE;
}

static bool is_own(const struct link *link)
{
	return link->group == OWNER_MARK && strcmp(link->kind, KIND) == 0;
}

uint32_t tunnel_ifindex(void)
{
	return device.ifindex;
}

uint64_t tunnel_sent_packets(void)
{
	const uint64_t earlier = device.sent_earlier;
	struct link link;

	if (backend.ready && link_query(backend.main_socket, device.ifindex, NULL, &link) == 0)
		device.sent = earlier + link.sent_packets;
	return device.sent;
}

static void find_own(const struct nlmsghdr *message, void *found)
{
	struct link link;

	if (link_parse(message, &link) && is_own(&link))
		*(struct link *)found = link;
}

int tunnel_remove(void)
{
	const uint32_t last = atomic_exchange(&device.ifindex, 0);
	struct link link;
	int result;

	do {
		link.ifindex = 0;
		result = link_dump(backend.socket, find_own, &link);
		if (last && link.ifindex == last)
			device.sent = device.sent_earlier + link.sent_packets;
	} while (link.ifindex && (result = link_delete(backend.socket, link.ifindex)) == 0);
	device.sent_earlier = device.sent;
	return result;
}

/*
 * A dormant device carries packets, but zebra takes it for down: its addresses make no connected
 * routes, and no IGP runs on it.
 */
static int create_device(void)
{
	union netlink_request request;
	struct nlmsghdr *message = &request.header;
	struct nlattr *info, *data;

	netlink_begin(message, RTM_NEWLINK, NLM_F_CREATE | NLM_F_EXCL, sizeof(struct ifinfomsg));
	mnl_attr_put_strz(message, IFLA_IFNAME, TUNNEL_NAME);
	mnl_attr_put_u32(message, IFLA_GROUP, OWNER_MARK);
	mnl_attr_put_u8(message, IFLA_LINKMODE, LINK_MODE_DORMANT);
	mnl_attr_put_u8(message, IFLA_OPERSTATE, STATE_DORMANT);
	info = mnl_attr_nest_start(message, IFLA_LINKINFO);
	mnl_attr_put_strz(message, IFLA_INFO_KIND, KIND);
	data = mnl_attr_nest_start(message, IFLA_INFO_DATA);
	mnl_attr_put_u8(message, IFLA_VXLAN_COLLECT_METADATA, 1);
	mnl_attr_put_u8(message, IFLA_VXLAN_LEARNING, 0);
	mnl_attr_put(message, IFLA_VXLAN_GPE, 0, "");
	mnl_attr_put_u16(message, IFLA_VXLAN_PORT, htons(backend.settings.udp_port));
	mnl_attr_nest_end(message, data);
	mnl_attr_nest_end(message, info);
	return netlink_ask(backend.socket, message, NULL, NULL);
}

static bool is_bound(const void *address, socklen_t size)
{
	int probe =
		socket(((const struct sockaddr *)address)->sa_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
	bool bound;

	if (probe < 0)
		return false;
	bound = bind(probe, address, size) < 0 && errno == EADDRINUSE;
	close(probe);
	return bound;
}

/* The kernel would let a VXLAN device of the operator's share its socket with ours. */
static bool port_is_taken(void)
{
	const struct sockaddr_in ipv4 = { AF_INET, htons(backend.settings.udp_port) };
	const struct sockaddr_in6 ipv6 = { AF_INET6, htons(backend.settings.udp_port) };

	return is_bound(&ipv4, sizeof(ipv4)) || is_bound(&ipv6, sizeof(ipv6));
}

static bool report_port_in_use(void)
{
	warn_add("portInUse", "Free it, or set \"mrt udp-port\" on all routers of the island.",
		 "UDP port %u is in use.", backend.settings.udp_port);
	return false;
}

/* Rules select the device by name, so a renamed one is of no use. */
bool tunnel_prepare(void)
{
	int result = link_query(backend.socket, 0, TUNNEL_NAME, &device.link);

	if (result == -ENODEV) {
		result = tunnel_remove() ?: port_is_taken() ? -EEXIST : create_device();
		result = result ?: link_query(backend.socket, 0, TUNNEL_NAME, &device.link);
	}
	if (result == 0 && !is_own(&device.link)) {
		warn_add("deviceInUse", "Rename or delete it.",
			 "An interface named " TUNNEL_NAME " exists that mrtd did not make.");
		return false;
	}
	if (result == -EEXIST)
		return report_port_in_use();
	if (result == -EOPNOTSUPP) {
		warn_add("noVxlan",
			 "Run \"modprobe vxlan\", or boot a kernel that has CONFIG_VXLAN.",
			 "The kernel has no VXLAN, which repairs are tunnelled with.");
		return false;
	}
	if (result == 0)
		device.ifindex = device.link.ifindex;
	return warn_unless_done(result, "create the tunnel device");
}

static struct ifinfomsg *begin_change(union netlink_request *request)
{
	struct ifinfomsg *header = netlink_begin(request, RTM_SETLINK, 0, sizeof(*header));

	header->ifi_index = device.ifindex;
	return header;
}

/* A link-local address would only have the device solicit routers. */
static int prepare_ipv6(void)
{
	union netlink_request request;
	struct nlattr *families, *ipv6;

	begin_change(&request);
	families = mnl_attr_nest_start(&request.header, IFLA_AF_SPEC);
	ipv6 = mnl_attr_nest_start(&request.header, AF_INET6);
	mnl_attr_put_u8(&request.header, IFLA_INET6_ADDR_GEN_MODE, IN6_ADDR_GEN_MODE_NONE);
	mnl_attr_nest_end(&request.header, ipv6);
	mnl_attr_nest_end(&request.header, families);
	return netlink_unless_absent(netlink_ask(backend.socket, &request.header, NULL, NULL));
}

static int configure_device(uint32_t mtu, uint32_t rp_filter)
{
	union netlink_request request;
	struct nlmsghdr *message = &request.header;
	struct ifinfomsg *header = begin_change(&request);
	struct nlattr *families, *ipv4, *settings;

	header->ifi_flags = header->ifi_change = IFF_UP;
	mnl_attr_put_u32(message, IFLA_MTU, mtu);
	families = mnl_attr_nest_start(message, IFLA_AF_SPEC);
	ipv4 = mnl_attr_nest_start(message, AF_INET);
	settings = mnl_attr_nest_start(message, IFLA_INET_CONF);
	mnl_attr_put_u32(message, IPV4_SETTING_FORWARDING, 1);
	mnl_attr_put_u32(message, IPV4_SETTING_RP_FILTER, rp_filter);
	mnl_attr_nest_end(message, settings);
	mnl_attr_nest_end(message, ipv4);
	mnl_attr_nest_end(message, families);
	return netlink_ask(backend.socket, message, NULL, NULL);
}

/*
 * The device takes any packet that a link would have taken: over IPv4 the kernel fragments the
 * outer packet, so that no flow waits for path MTU discovery. Over IPv6 it cannot, and each route
 * carries a smaller MTU.
 */
bool tunnel_open(uint32_t least_mtu, uint32_t greatest_mtu, bool all_filtered)
{
	/* Even the loose filter drops all that comes in by a device without an address. */
	static const struct net_address placeholder = { AF_INET, { 127, 39, 46, 1 } };
	uint32_t rp_filter = all_filtered ? RP_FILTER_LOOSE : 0;
	uint32_t overhead = tunnel_overhead(AF_INET6);
	uint32_t mtu = MIN(MAX(greatest_mtu, LEAST_IPV6_MTU), UINT16_MAX - overhead);
	uint32_t mtu_over_ipv6 = MIN(MAX(least_mtu, LEAST_IPV6_MTU + overhead) - overhead, mtu);
	const struct link *link = &device.link;
	int result = link->up ? 0 : prepare_ipv6();

	if (result == 0 &&
	    (!link->up || link->mtu != mtu || !link->forwarding || link->rp_filter != rp_filter))
		result = configure_device(mtu, rp_filter);
	if (result == -EADDRINUSE)
		return report_port_in_use();
	if (result == 0)
		result = link_set_address(backend.socket, device.ifindex, &placeholder, true);
	sysctl_set("ipv6/conf/" TUNNEL_NAME "/disable_ipv6", 0);

	backend.routes_lost |= !link->up || mtu_over_ipv6 != device.mtu_over_ipv6;
	device.mtu_over_ipv6 = mtu_over_ipv6;
	return warn_unless_done(result, "set the tunnel device up");
}

uint32_t tunnel_id(const struct area_key *area)
{
	uint32_t folded = (area->id ^ area->id >> AREA_BITS) & ((1U << AREA_BITS) - 1);

	return (area->igp + 1U) << AREA_BITS | folded;
}

/*
 * Linux hashes IPv4 next hops by device, metric and scope, but not by encapsulation. With one scope
 * each write would search all endpoints, under the lock that the switch needs: 1 ms at 10,000
 * routers. The scopes below "site" are unassigned, and all forward like "global".
 */
static uint8_t scope_for(const struct net_address *endpoint)
{
	return stable_hash(0, endpoint->bytes, net_address_size(endpoint)) % RT_SCOPE_SITE;
}

/* LWTUNNEL_IP6_* have the values of LWTUNNEL_IP_*. */
bool tunnel_put_route(struct nlmsghdr *route, const struct repair_action *action)
{
	const struct net_address *source = backend_own_address(&action->area, &action->endpoint);
	bool over_ipv6 = action->endpoint.family == AF_INET6;
	struct rtmsg *header = mnl_nlmsg_get_payload(route);
	struct nlattr *nest;

	if (!source)
		return false;
	if (header->rtm_family == AF_INET)
		header->rtm_scope = scope_for(&action->endpoint);
	mnl_attr_put_u32(route, RTA_OIF, device.ifindex);
	mnl_attr_put_u16(route, RTA_ENCAP_TYPE, over_ipv6 ? LWTUNNEL_ENCAP_IP6 : LWTUNNEL_ENCAP_IP);
	nest = mnl_attr_nest_start(route, RTA_ENCAP);
	mnl_attr_put_u64(route, LWTUNNEL_IP_ID, htobe64(tunnel_id(&action->area)));
	netlink_put_address(route, LWTUNNEL_IP_DST, &action->endpoint);
	netlink_put_address(route, LWTUNNEL_IP_SRC, source);
	mnl_attr_put_u8(route, LWTUNNEL_IP_TTL, OUTER_TTL);
	mnl_attr_put_u16(route, LWTUNNEL_IP_FLAGS, htons(over_ipv6 ? WITH_CHECKSUM : 0));
	mnl_attr_nest_end(route, nest);
	if (over_ipv6) {
		/* Forwarding heeds only a locked MTU. */
		nest = mnl_attr_nest_start(route, RTA_METRICS);
		mnl_attr_put_u32(route, RTAX_LOCK, 1 << RTAX_MTU);
		mnl_attr_put_u32(route, RTAX_MTU, device.mtu_over_ipv6);
		mnl_attr_nest_end(route, nest);
	}
	return true;
}

void tunnel_parse_route(const struct netlink_attributes *route, struct repair_action *action)
{
	struct netlink_attributes encapsulation, metrics;
	struct net_address source, endpoint;
	uint32_t mtu;

	netlink_parse_nested(&encapsulation, route->of[RTA_ENCAP]);
	netlink_parse_nested(&metrics, route->of[RTA_METRICS]);
	source = netlink_get_address(encapsulation.of[LWTUNNEL_IP_SRC]);
	endpoint = netlink_get_address(encapsulation.of[LWTUNNEL_IP_DST]);
	mtu = endpoint.family == AF_INET6 ? device.mtu_over_ipv6 : 0;
	if (endpoint.family == AF_UNSPEC || netlink_get_u32(metrics.of[RTAX_MTU]) != mtu ||
	    netlink_get_u32(route->of[RTA_OIF]) != device.ifindex)
		return;

	for (size_t i = 0; i < backend.wanted.area_count; i++) {
		const struct area_key *area = &backend.wanted.areas[i].area;
		const struct net_address *own = backend_own_address(area, &endpoint);

		if (own && net_address_compare(own, &source) == 0 &&
		    tunnel_id(area) == netlink_get_be64(encapsulation.of[LWTUNNEL_IP_ID])) {
			action->area = *area;
			action->endpoint = endpoint;
		}
	}
}
