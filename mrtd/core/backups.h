// SPDX-License-Identifier: GPL-2.0-or-later
/* Hands zebra each protected IGP route with its backup next hops, in a table that no rule uses. */
#ifndef MRTD_CORE_BACKUPS_H
#define MRTD_CORE_BACKUPS_H

#include "mrtd/core/state.h"

/* Interned, or NULL if the plan has no backup. */
const struct zebra_hops *backups_from_plan(struct core *core, const struct route_plan *plan,
					   uint32_t family);

/* Queues the route if zebra's copy differs from its plan, which must be current. */
void backups_queue_route(struct core *core, struct route *route);
/* Queues the routes that the kernel may have dropped while this interface was down. */
void backups_doubt_interface(struct core *core, uint32_t ifindex);
/* Returns false if nothing can be sent now. */
bool backups_send_next(struct core *core);
/* NULL withdraws the route. */
void backups_send(struct core *core, struct route *route, const struct zebra_hops *backup);

#endif
