// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include <linux/if_addr.h>

#include "mrtd/dataplane/common/link.h"

#define LOWER_UP (1 << 16) /* IFF_LOWER_UP, whose header clashes with libc's */
#define CARRIER_FLAGS (IFF_UP | IFF_RUNNING | LOWER_UP)

static void parse_ipv4_settings(const struct nlattr *families, struct link *link)
{
	struct netlink_attributes nested;
	const uint32_t *values;

	netlink_parse_nested(&nested, families);
	netlink_parse_nested(&nested, nested.of[AF_INET]);
	if (!nested.of[IFLA_INET_CONF])
		return;
	values = mnl_attr_get_payload(nested.of[IFLA_INET_CONF]);
	link->forwarding = values[IPV4_SETTING_FORWARDING - 1];
	link->rp_filter = values[IPV4_SETTING_RP_FILTER - 1];
}

bool link_parse(const struct nlmsghdr *message, struct link *link)
{
	const struct ifinfomsg *header = mnl_nlmsg_get_payload(message);
	struct netlink_attributes attributes, info;

	if (message->nlmsg_type != RTM_NEWLINK && message->nlmsg_type != RTM_DELLINK)
		return false;
	/* A bridge tells of its ports with the same types. */
	if (header->ifi_family != AF_UNSPEC)
		return false;

	netlink_parse_message(&attributes, message, sizeof(*header));
	*link = (struct link){
		.ifindex = header->ifi_index,
		.group = netlink_get_u32(attributes.of[IFLA_GROUP]),
		.mtu = netlink_get_u32(attributes.of[IFLA_MTU]),
		.deleted = message->nlmsg_type == RTM_DELLINK,
		.up = header->ifi_flags & IFF_UP,
		.carrier = message->nlmsg_type == RTM_NEWLINK &&
			   (header->ifi_flags & CARRIER_FLAGS) == CARRIER_FLAGS,
	};
	if (attributes.of[IFLA_IFNAME])
		strlcpy(link->name, mnl_attr_get_str(attributes.of[IFLA_IFNAME]), IFNAMSIZ);
	netlink_parse_nested(&info, attributes.of[IFLA_LINKINFO]);
	if (info.of[IFLA_INFO_KIND])
		strlcpy(link->kind, mnl_attr_get_str(info.of[IFLA_INFO_KIND]), IFNAMSIZ);
	if (attributes.of[IFLA_STATS64]) {
		const char *statistics = mnl_attr_get_payload(attributes.of[IFLA_STATS64]);

		memcpy(&link->sent_packets,
		       statistics + offsetof(struct rtnl_link_stats64, tx_packets),
		       sizeof(link->sent_packets));
	}
	parse_ipv4_settings(attributes.of[IFLA_AF_SPEC], link);
	return true;
}

static int ask(struct mnl_socket *socket, uint16_t type, uint16_t flags, uint32_t ifindex,
	       const char *name, netlink_fn *handle, void *context)
{
	union netlink_request request;
	struct ifinfomsg *header = netlink_begin(&request, type, flags, sizeof(*header));

	header->ifi_index = ifindex;
	if (name)
		mnl_attr_put_strz(&request.header, IFLA_IFNAME, name);
	return netlink_ask(socket, &request.header, handle, context);
}

static void keep_link(const struct nlmsghdr *message, void *link)
{
	link_parse(message, link);
}

int link_query(struct mnl_socket *socket, uint32_t ifindex, const char *name, struct link *link)
{
	*link = (struct link){ .ifindex = ifindex, .deleted = true };
	return ifindex || name ? ask(socket, RTM_GETLINK, 0, ifindex, name, keep_link, link)
			       : -ENODEV;
}

int link_dump(struct mnl_socket *socket, netlink_fn *handle, void *context)
{
	return ask(socket, RTM_GETLINK, NLM_F_DUMP, 0, NULL, handle, context);
}

int link_delete(struct mnl_socket *socket, uint32_t ifindex)
{
	return netlink_unless_absent(ask(socket, RTM_DELLINK, 0, ifindex, NULL, NULL, NULL));
}

int link_set_address(struct mnl_socket *socket, uint32_t ifindex, const struct net_address *address,
		     bool present)
{
	const struct ifa_cacheinfo deprecated = { .ifa_prefered = 0, .ifa_valid = UINT32_MAX };
	union netlink_request request;
	struct ifaddrmsg *header =
		netlink_begin(&request, present ? RTM_NEWADDR : RTM_DELADDR, 0, sizeof(*header));

	header->ifa_family = address->family;
	header->ifa_prefixlen = 8 * net_address_size(address);
	header->ifa_scope = RT_SCOPE_HOST; /* IPv6 ignores this, hence the deprecation */
	header->ifa_index = ifindex;
	netlink_put_address(&request.header, IFA_LOCAL, address);
	if (address->family == AF_INET6) {
		mnl_attr_put_u32(&request.header, IFA_FLAGS, IFA_F_NODAD | IFA_F_NOPREFIXROUTE);
		mnl_attr_put(&request.header, IFA_CACHEINFO, sizeof(deprecated), &deprecated);
	}
	return netlink_ensure(socket, &request.header, present);
}

static int sysctl_open(const char *name, int mode)
{
	char path[128];

	snprintf(path, sizeof(path), "/proc/sys/net/%s", name);
	return open(path, mode | O_CLOEXEC);
}

int sysctl_get(const char *name, int fallback)
{
	char text[16] = "";
	int file = sysctl_open(name, O_RDONLY);
	ssize_t length;

	if (file < 0)
		return errno == ENOENT ? fallback : -errno;
	length = read(file, text, sizeof(text) - 1);
	close(file);
	return length > 0 ? (uint16_t)strtol(text, NULL, 10) : -EIO;
}

void sysctl_set(const char *name, int value)
{
	int file = sysctl_get(name, value) == value ? -1 : sysctl_open(name, O_WRONLY);

	if (file >= 0) {
		dprintf(file, "%d", value);
		close(file);
	}
}
