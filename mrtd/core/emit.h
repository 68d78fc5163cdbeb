// SPDX-License-Identifier: GPL-2.0-or-later
/* Queues effects for the host. */
#ifndef MRTD_CORE_EMIT_H
#define MRTD_CORE_EMIT_H

#include "mrtd/core/state.h"

/* Takes the reference to `held`, the interned value that the effect points to, or NULL. */
void emit(struct core *core, struct core_effect effect, const void *held);
void emit_entry(struct core *core, uint32_t repair, const struct net_prefix *prefix,
		const struct repair_action *action);
void emit_zebra_route(struct core *core, enum table_kind table, const struct net_prefix *prefix,
		      const struct zebra_hops *hops);
/* Fills in the payload, and the source of the area's tunnel if it takes one. */
void emit_datagram(const struct area *area, struct datagram datagram,
		   const struct core_message *message);

const struct core_effect *effect_queue_take(struct effect_queue *queue);

#endif
