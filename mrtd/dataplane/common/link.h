// SPDX-License-Identifier: GPL-2.0-or-later
/* Interfaces, as the kernel describes them. */
#ifndef MRTD_DATAPLANE_COMMON_LINK_H
#define MRTD_DATAPLANE_COMMON_LINK_H

#include "mrtd/dataplane/common/netlink.h"

#define LOOPBACK_IFINDEX 1
#define ETHERNET_MTU 1500U
#define JUMBO_MTU 9000U

/* IPV4_DEVCONF_*, whose header clashes with libc's. */
#define IPV4_SETTING_FORWARDING 1
#define IPV4_SETTING_RP_FILTER 8

enum rp_filter {
	RP_FILTER_OFF,
	RP_FILTER_STRICT,
	RP_FILTER_LOOSE,
};

struct link {
	uint32_t ifindex;
	char name[IFNAMSIZ];
	char kind[IFNAMSIZ];
	uint32_t group;
	uint32_t mtu;
	bool deleted;
	bool up;
	bool carrier;
	bool forwarding;    /* IPv4 */
	uint32_t rp_filter; /* its own setting; the kernel uses the greater of this and "all" */
	uint64_t sent_packets;
};

/* Returns false unless the message tells of an interface. A deleted one has no carrier. */
bool link_parse(const struct nlmsghdr *message, struct link *link);
/* By its index, or else its name. -ENODEV comes with a deleted link. */
int link_query(struct mnl_socket *socket, uint32_t ifindex, const char *name, struct link *link);
/* Passes each interface's message to `handle`. */
int link_dump(struct mnl_socket *socket, netlink_fn *handle, void *context);
int link_delete(struct mnl_socket *socket, uint32_t ifindex);
/* A host address that is usable at once, makes no prefix route and is chosen as no source. */
int link_set_address(struct mnl_socket *socket, uint32_t ifindex, const struct net_address *address,
		     bool present);

/* `name` is a path below /proc/sys/net; `fallback` is for a kernel that lacks it. */
int sysctl_get(const char *name, int fallback);
/* For a job, which has the privileges. Each check tries again. */
void sysctl_set(const char *name, int value);

#endif
