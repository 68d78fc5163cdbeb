// SPDX-License-Identifier: GPL-2.0-or-later
/* The zapi client: selected routes and feed messages in, colour and backup routes out. */
#ifndef MRTD_FRR_ZEBRA_H
#define MRTD_FRR_ZEBRA_H

#include "mrtd/compat.h"

#include "mrtd/core/effect.h"

struct zebra_privs_t;

struct zclient *zebra_init(struct event_loop *loop, struct zebra_privs_t *privileges,
			   core_event_fn *report);
void zebra_finish(void);
bool zebra_is_connected(void);

/* Reports every selected route of the main table, and uses these tables; or stops, for NULL. */
void zebra_follow_routes(const struct dataplane_settings *settings);
/* Messages from zebra wait to be read. */
bool zebra_has_backlog(void);

/* Adds or replaces a route, or deletes it if `hops` is NULL. */
void zebra_send_route(enum table_kind table, const struct net_prefix *prefix,
		      const struct zebra_hops *hops);

/* The interface's name, or "unknown". */
const char *zebra_interface_name(uint32_t ifindex);

#endif
