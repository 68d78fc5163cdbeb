// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/plant.h"

#include "mrtd/core/core.h"
#include "mrtd/plan/trust.h"

/* The default blocks differ in one bit, and a router's two addresses in no other. */
#define IPV4_COLOUR_BIT 0x04
#define IPV6_COLOUR_BYTE 7

#define WRAP(function) typeof(function) __real_##function, __wrap_##function

WRAP(core_next_effect);
WRAP(core_protection);
WRAP(snapshot_new);
WRAP(trust_after_changes);

enum plant planted;

trust_t __wrap_trust_after_changes(const struct trees *trees, const struct snapshot *now,
				   const struct mrt_failure *failure)
{
	if (planted == PLANT_NO_HOLD || planted == PLANT_BLIND_HOLD)
		return planted == PLANT_NO_HOLD ? TRUST_NONE : TRUST_ALL;
	return __real_trust_after_changes(trees, now, failure);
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
