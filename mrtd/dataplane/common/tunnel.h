// SPDX-License-Identifier: GPL-2.0-or-later
/* The encapsulation: the one part that knows how a packet is carried to a colour address. */
#ifndef MRTD_DATAPLANE_COMMON_TUNNEL_H
#define MRTD_DATAPLANE_COMMON_TUNNEL_H

#include "mrtd/core/action.h"
#include "mrtd/dataplane/common/link.h"

#define TUNNEL_NAME "mrt0"

/* The bytes that a tunnel over this family adds. */
uint32_t tunnel_overhead(int family);

/* Returns 0 while there is no device. */
uint32_t tunnel_ifindex(void);
uint64_t tunnel_sent_packets(void);

/* These three are jobs. */
/* Makes the device, or mends it, without yet letting packets in. Returns false with a warning. */
bool tunnel_prepare(void);
/* Lets packets in and out. The MTUs are those of the IGP's links. */
bool tunnel_open(uint32_t least_mtu, uint32_t greatest_mtu, bool all_filtered);
/* Deletes the devices of any mrtd. */
int tunnel_remove(void);

/* Adds the next hop of an ACTION_TUNNEL to a route. Returns false if we have no source address. */
bool tunnel_put_route(struct nlmsghdr *route, const struct repair_action *action);
/* The reverse. The endpoint is left unset if tunnel_put_route() would not write this route now. */
void tunnel_parse_route(const struct netlink_attributes *route, struct repair_action *action);

/* Marks the packets that come through an area's tunnels; the same on all routers, and never 0. */
uint32_t tunnel_id(const struct area_key *area);

#endif
