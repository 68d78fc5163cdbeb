// SPDX-License-Identifier: GPL-2.0-or-later
/* The Red and Blue routes to the other routers of each island, installed through zebra. */
#ifndef MRTD_INSTALL_COLOUR_ROUTES_H
#define MRTD_INSTALL_COLOUR_ROUTES_H

#include "mrtd/kernel/kernel.h"

struct prefix;

void colour_routes_invalidate(void);
/* Sends zebra what has changed since the last call. */
void colour_routes_update(void);
bool colour_routes_are_sent(void);
void colour_routes_withdraw_all(void);

/* An address that routers of two of our areas both use, or NULL. */
const struct net_address *colour_routes_clash(void);

/* zebra could not install a route of ours, in this or any other table. */
void colour_route_refused(uint32_t table, const struct prefix *prefix);

/* An audit reports each route that the kernel has, then has the others sent again. */
void colour_routes_begin_audit(void);
void colour_route_seen(const struct kernel_route *seen);
/* Returns how many differed. */
size_t colour_routes_end_audit(void);

#endif
