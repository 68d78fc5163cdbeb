// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"

struct queued_effect {
	struct core_effect effect;
	const void *held;
};

void emit(struct core *core, struct core_effect effect, const void *held)
{
	struct effect_queue *queue = &core->effects;

	if (queue->count == queue->capacity)
		queue->items = array_extend(MEMORY_ROUTER, queue->items, queue->capacity++,
					    sizeof(*queue->items));
	queue->items[queue->count++] = (struct queued_effect){ effect, held };
}

void emit_entry(struct core *core, uint32_t repair, const struct net_prefix *prefix,
		const struct repair_action *action)
{
	emit(core, (struct core_effect){ EFFECT_ENTRY, .entry = { repair, *prefix, action } },
	     intern_retain(action));
}

void emit_zebra_route(struct core *core, enum table_kind table, const struct net_prefix *prefix,
		      const struct zebra_hops *hops)
{
	emit(core, (struct core_effect){ EFFECT_ZEBRA_ROUTE, .route = { table, *prefix, hops } },
	     intern_retain(hops));
	if (table == TABLE_BACKUP)
		core->counters.backup_writes++;
	else
		core->counters.colour_writes++;
	core->unanswered++;
	core->answered_at = core->now;
}

void emit_datagram(const struct area *area, struct datagram datagram,
		   const struct core_message *message)
{
	const bool red =
		net_prefix_contains(&area->advert.block[COLOUR_RED], &datagram.via.gateway);

	if (!datagram.via.ifindex)
		datagram.tunnel_source = area->advert.address[red ? COLOUR_RED : COLOUR_BLUE];
	message_encode(message, datagram.bytes);
	emit(area->core, (struct core_effect){ EFFECT_SEND, .datagram = datagram }, NULL);
}

const struct core_effect *effect_queue_take(struct effect_queue *queue)
{
	intern_release(queue->held);
	queue->held = NULL;
	if (queue->taken == queue->count) {
		queue->taken = queue->count = 0;
		return NULL;
	}
	queue->current = queue->items[queue->taken].effect;
	queue->held = queue->items[queue->taken++].held;
	return &queue->current;
}
