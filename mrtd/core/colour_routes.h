// SPDX-License-Identifier: GPL-2.0-or-later
/* The Red and Blue routes to the other routers of each island, installed through zebra. */
#ifndef MRTD_CORE_COLOUR_ROUTES_H
#define MRTD_CORE_COLOUR_ROUTES_H

#include "mrtd/core/state.h"

/* Begins an update afresh. */
void colour_routes_invalidate(struct core *core);
/* Sends zebra some of what has changed. Returns false if no update is running. */
bool colour_routes_step(struct core *core);

/* An audit reports each route that the kernel has, then has the others sent again. */
void colour_routes_begin_audit(struct core *core);
void colour_route_seen(struct core *core, const struct fib_route *seen);
/* Returns how many differed. */
size_t colour_routes_end_audit(struct core *core);

#endif
