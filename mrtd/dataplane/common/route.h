// SPDX-License-Identifier: GPL-2.0-or-later
/* Routes as netlink messages. */
#ifndef MRTD_DATAPLANE_COMMON_ROUTE_H
#define MRTD_DATAPLANE_COMMON_ROUTE_H

#include "mrtd/core/action.h"
#include "mrtd/dataplane/common/netlink.h"

#define ZEBRA_PROTOCOL_SHARP 194

/* As many next hops as fit one message of a dump. */
#define ROUTE_MAX_HOPS 900
#define ROUTE_MAX_SIZE 32768

struct route_message {
	const struct rtmsg *header;
	struct netlink_attributes attributes;
	uint32_t table;
	struct net_prefix prefix;
};

/* Room for the action of any route. */
union route_action {
	struct repair_action action;
	char bytes[sizeof(struct repair_action) + ROUTE_MAX_HOPS * sizeof(struct next_hop)];
};

/* Begins a message about one route of ours; `type` is an RTN_ value. */
void route_begin_add(void *buffer, uint16_t flags, uint8_t type, uint32_t table,
		     const struct net_prefix *prefix);
/* A whole message, which matches only a route of ours: RTPROT_KERNEL, or zebra's for us. */
void route_put_delete(void *buffer, uint8_t protocol, uint32_t table,
		      const struct net_prefix *prefix);
/* A whole message, in ROUTE_MAX_SIZE bytes. Returns false if the action cannot be expressed. */
bool route_put_repair(void *buffer, uint32_t table, const struct net_prefix *prefix,
		      const struct repair_action *action);
/* A request for a family's routes. Table and protocol may be 0, for any. */
void route_put_dump(void *buffer, int family, uint32_t table, uint8_t protocol);
/* A job: erases all that any mrtd wrote (RTPROT_KERNEL), or all that zebra wrote in our tables. */
int routes_erase(uint8_t protocol);

/* Returns false unless the message tells of an IPv4 or IPv6 route. */
bool route_parse(const struct nlmsghdr *message, struct route_message *route);
/* Whether an mrtd wrote it. */
bool route_is_own(const struct route_message *route);
/* Whether zebra wrote it for an mrtd. */
bool route_is_from_zebra(const struct route_message *route);
void route_get_action(const struct route_message *route, bool live_hops_only,
		      union route_action *result);

#endif
