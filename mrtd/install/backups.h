// SPDX-License-Identifier: GPL-2.0-or-later
/* Hands zebra each protected IGP route with its backup next hops, in a table that no rule uses. */
#ifndef MRTD_INSTALL_BACKUPS_H
#define MRTD_INSTALL_BACKUPS_H

#include "mrtd/rib/route_plan.h"

void backups_init(void);

/* Interned, or NULL if the plan has no backup or backups are turned off. */
const struct zebra_hops *backup_from_plan(const struct route_plan *plan, uint32_t family);

/* Queues the route if zebra's copy differs from its plan. */
void backups_queue_route(struct route *route);
/* Queues the routes that the kernel may have dropped while this interface was down. */
void backups_doubt_interface(uint32_t ifindex);
/* Returns false if nothing can be sent now. */
bool backups_send_next(void);
bool backups_are_sent(void);
void backups_withdraw_all(void);

#endif
