// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What the parts of the data plane share. Its files:
 *
 *   kernel.c     life cycle: claims what it needs, sets it up, and mends it after each change
 *   survey.c     clears what an earlier mrtd left, and finds what others use
 *   advice.c     settings of the router that weaken repairs
 *   monitor.c    the kernel's notifications; carrier.c keeps the interfaces' state
 *   switch.c     repair tables going on and off; switch_thread.c hears of failures
 *   guardian.c   the process that outlives mrtd to remove its rules
 *   guard.c      the nftables table
 *   vxlan.c      the encapsulation, behind tunnel.h
 *   landing.c    our colour addresses, and the ends of the colour tables
 *   route.c      routes as netlink messages; writer.c sends them, dump.c reads them back
 *   rule.c       policy rules; link.c, interfaces; netlink.c, the transport
 */
#ifndef MRTD_KERNEL_PLANE_H
#define MRTD_KERNEL_PLANE_H

#include "lib/memory.h"

#include "mrtd/kernel/kernel.h"
#include "mrtd/kernel/netlink.h"

DECLARE_MTYPE(KERNEL);

/* The metric of our routes and the group of our device, by which a later mrtd knows them. */
#define OWNER_MARK 3946

#define FAMILY_COUNT 2

/* Where our rules stand in one family's list. */
struct rule_place {
	uint8_t family;
	bool available;
	uint32_t main_priority; /* of the rule that looks up the main table */
};

/* For the main thread. The switch thread reads `settings` and `places` while the plane is ready. */
struct plane {
	struct event_loop *master;
	struct kernel_handlers handlers;
	struct kernel_settings settings;
	struct rule_place places[FAMILY_COUNT];
	struct mnl_socket *socket; /* for requests that are answered at once */
	bool ready;

	struct kernel_area areas[KERNEL_MAX_AREAS];
	size_t area_count;
	uint32_t *interfaces; /* with IGP neighbours */
	size_t interface_count;
	char strict_interface[IFNAMSIZ];
};

extern struct plane plane;

/* Something of ours may be missing, or a warning out of date. */
void plane_check_soon(void);
/* Has the routes_drifted handler called. */
void plane_routes_drifted(void);

const struct net_prefix *plane_block(int family, enum colour colour);
/* Our address of the colour that `endpoint` has, or NULL. */
const struct net_address *plane_own_address(const struct area_key *area,
					    const struct net_address *endpoint);
bool plane_is_colour_table(uint32_t number);
bool plane_is_repair_table(uint32_t number);

#endif
