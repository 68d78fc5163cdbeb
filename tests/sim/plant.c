// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/plant.h"

#include "mrtd/core/core.h"
#include "mrtd/core/keep.h"
#include "mrtd/core/probe.h"

/* The default blocks differ in one bit, and a router's two addresses in no other. */
#define IPV4_COLOUR_BIT 0x04
#define IPV6_COLOUR_BYTE 7

#define WRAP(function) typeof(function) __real_##function, __wrap_##function

WRAP(core_next_effect);
WRAP(core_protection);
WRAP(entry_is_held);
WRAP(probes_rely_on);
WRAP(snapshot_new);

enum plant planted;

bool __wrap_entry_is_held(const struct route *route, const struct repair_entry *entry)
{
	return planted != PLANT_NO_HOLD && __real_entry_is_held(route, entry);
}

enum verdict __wrap_probes_rely_on(struct area *area, const struct repair_action *action,
				   uint32_t family, enum reliance reliance)
{
	enum verdict verdict = __real_probes_rely_on(area, action, family, reliance);

	return planted == PLANT_BLIND_HOLD ? VERDICT_WORKS : verdict;
}

/* A change of the graph then passes for one of adverts, which waits for nothing. */
struct snapshot *__wrap_snapshot_new(struct topology *topology, const struct node_key *self)
{
	struct snapshot *snapshot = __real_snapshot_new(topology, self);

	if (snapshot && planted == PLANT_EARLY_SWAP)
		snapshot->graph_digest = 0;
	return snapshot;
}

enum protection __wrap_core_protection(const struct core *core, const struct net_prefix *prefix)
{
	return planted == PLANT_BOAST ? PROTECTION_NODE : __real_core_protection(core, prefix);
}

static bool writes(const struct core_effect *effect, enum action_kind kind)
{
	return effect->type == EFFECT_ENTRY && effect->entry.action &&
	       effect->entry.action->kind == kind;
}

static const struct core_effect *recolour(const struct core_effect *effect)
{
	static struct repair_action action;
	static struct core_effect changed;

	action = *effect->entry.action;
	if (action.endpoint.family == AF_INET)
		action.endpoint.bytes[0] ^= IPV4_COLOUR_BIT;
	else
		action.endpoint.bytes[IPV6_COLOUR_BYTE] ^= 1;
	changed = *effect;
	changed.entry.action = &action;
	return &changed;
}

const struct core_effect *__wrap_core_next_effect(struct core *core)
{
	const struct core_effect *effect;

	do
		effect = __real_core_next_effect(core);
	while (effect && ((planted == PLANT_NO_THROWS && writes(effect, ACTION_THROW)) ||
			  (planted == PLANT_NO_END && effect->type == EFFECT_TURN_OFF)));
	return effect && planted == PLANT_WRONG_COLOUR && writes(effect, ACTION_TUNNEL)
		       ? recolour(effect)
		       : effect;
}
