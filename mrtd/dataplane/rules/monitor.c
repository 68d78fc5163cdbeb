// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <linux/filter.h>

#include "lib/log.h"

#include "mrtd/dataplane/common/carrier.h"
#include "mrtd/dataplane/common/route.h"
#include "mrtd/dataplane/common/tunnel.h"
#include "mrtd/dataplane/rules/monitor.h"
#include "mrtd/dataplane/rules/switch.h"

static struct {
	struct mnl_socket *socket;
	struct event *reader;
	bool overflowed;
	uint32_t zebra_port; /* learnt from the colour routes that it adds */
	void (*note_prefix)(const struct net_prefix *prefix);
} monitor;

/*
 * Has the kernel drop what comes by the million: our own writes, and changes to the main and
 * backup tables. A route's first attribute is its table; BPF loads in network order.
 */
static int attach_filter(void)
{
	const uint32_t table_offset = NLMSG_SPACE(sizeof(struct rtmsg)) + sizeof(struct nlattr);
	struct sock_filter code[] = {
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct nlmsghdr, nlmsg_pid)),
		BPF_JUMP(BPF_JMP | BPF_JEQ, htonl(mnl_socket_get_portid(backend.socket)), 8, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ, htonl(mnl_socket_get_portid(backend.write_socket)), 7,
			 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ, htonl(switch_port()), 6, 0),
		BPF_STMT(BPF_LD | BPF_H | BPF_ABS, offsetof(struct nlmsghdr, nlmsg_type)),
		BPF_JUMP(BPF_JMP | BPF_JEQ, htons(RTM_NEWROUTE), 1, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ, htons(RTM_DELROUTE), 0, 4),
		BPF_STMT(BPF_LD | BPF_W | BPF_ABS, table_offset),
		BPF_JUMP(BPF_JMP | BPF_JEQ, htonl(RT_TABLE_MAIN), 1, 0),
		BPF_JUMP(BPF_JMP | BPF_JEQ, htonl(backend.settings.backup_table), 0, 1),
		BPF_STMT(BPF_RET, 0),
		BPF_STMT(BPF_RET, UINT32_MAX),
	};
	const struct sock_fprog program = { array_size(code), code };

	if (setsockopt(mnl_socket_get_fd(monitor.socket), SOL_SOCKET, SO_ATTACH_FILTER, &program,
		       sizeof(program)) < 0)
		return -errno;
	return 0;
}

static bool concerns_us(uint32_t ifindex)
{
	return ifindex == tunnel_ifindex() || carrier_is_watched(ifindex);
}

static void take_link(const struct nlmsghdr *message)
{
	struct link link;

	if (!link_parse(message, &link) || !concerns_us(link.ifindex))
		return;
	carrier_update(&link);
	backend_check_soon();
	/* It may be up again by the time of the check, but without its routes. */
	if (link.ifindex == tunnel_ifindex() && !link.up)
		backend_routes_drifted();
}

/* An interface's IPv4 routes go, unannounced, with its last address. */
static void take_deleted_address(const struct nlmsghdr *message)
{
	const struct ifaddrmsg *address = mnl_nlmsg_get_payload(message);

	if (!concerns_us(address->ifa_index))
		return;
	backend_check_soon();
	if (address->ifa_family == AF_INET)
		backend_routes_drifted();
}

/* zebra takes an address in 240.0.0.0/4 for a martian, and tells of no route to its subnet. */
static void take_new_address(const struct nlmsghdr *message)
{
	const struct ifaddrmsg *header = mnl_nlmsg_get_payload(message);
	struct netlink_attributes attributes;
	struct net_address address;
	struct net_prefix subnet;

	netlink_parse_message(&attributes, message, sizeof(*header));
	address = netlink_get_address(attributes.of[IFA_ADDRESS]);
	subnet = net_prefix_make(&address, header->ifa_prefixlen);
	if (address.family == AF_INET && header->ifa_index != tunnel_ifindex())
		monitor.note_prefix(&subnet);
}

static void take_route(const struct nlmsghdr *message)
{
	struct route_message route;

	if (!route_parse(message, &route))
		return;

	if (backend_is_repair_table(route.table)) {
		backend_routes_drifted();
	} else if (route.header->rtm_protocol == RTPROT_KERNEL) {
		if (route_is_own(&route) || backend_is_colour_table(route.table))
			backend_check_soon();
	} else if (backend_is_colour_table(route.table)) {
		if (message->nlmsg_type == RTM_NEWROUTE && route_is_from_zebra(&route))
			monitor.zebra_port = message->nlmsg_pid;
		if (message->nlmsg_pid != monitor.zebra_port)
			backend_routes_drifted();
	}
}

static void take_message(const struct nlmsghdr *message, void *unused)
{
	switch (message->nlmsg_type) {
	case RTM_NEWLINK:
	case RTM_DELLINK:
		take_link(message);
		break;
	case RTM_NEWADDR:
		take_new_address(message);
		break;
	case RTM_DELADDR:
		take_deleted_address(message);
		break;
	case RTM_NEWROUTE:
	case RTM_DELROUTE:
		take_route(message);
		break;
	case RTM_NEWRULE:
	case RTM_DELRULE:
	case RTM_NEWNETCONF:
		backend_check_soon();
		break;
	}
}

void monitor_catch_up(void)
{
	if (monitor.socket && !netlink_drain(monitor.socket, take_message, NULL))
		monitor.overflowed = true;
	/* While not ready, a query might wait long for a job that holds the kernel's lock. */
	if (!monitor.overflowed || !backend.ready)
		return;
	zlog_info("Notifications from the kernel were lost; reading its state again");
	monitor.overflowed = false;
	carrier_refresh(NULL);
	backend_check_soon();
	backend_routes_drifted();
}

static void read_messages(struct event *event)
{
	event_add_read(backend.loop, read_messages, NULL, mnl_socket_get_fd(monitor.socket),
		       &monitor.reader);
	monitor_catch_up();
}

int monitor_start(void (*note_prefix)(const struct net_prefix *prefix))
{
	static const int groups[] = {
		RTNLGRP_LINK,	    RTNLGRP_IPV4_IFADDR,  RTNLGRP_IPV6_IFADDR,
		RTNLGRP_IPV4_ROUTE, RTNLGRP_IPV6_ROUTE,	  RTNLGRP_IPV4_RULE,
		RTNLGRP_IPV6_RULE,  RTNLGRP_IPV4_NETCONF, 0,
	};

	if (monitor.socket)
		return attach_filter();
	monitor.note_prefix = note_prefix;
	monitor.socket = netlink_open(NETLINK_ROUTE, groups);
	if (!monitor.socket)
		return -errno;
	/* IPv6 hangs its blackholes and throw routes on the loopback. */
	carrier_watch(LOOPBACK_IFINDEX);
	carrier_refresh(NULL);
	read_messages(NULL);
	return attach_filter();
}

void monitor_stop(void)
{
	event_cancel(&monitor.reader);
	netlink_close(&monitor.socket);
}
