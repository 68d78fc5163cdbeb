// SPDX-License-Identifier: GPL-2.0-or-later
/* The life of a repair. hold.c decides when its time has come. */
#ifndef MRTD_CORE_REPAIR_H
#define MRTD_CORE_REPAIR_H

#include "mrtd/core/state.h"

/* Returns NULL when no number is left. */
struct repair *repair_new(struct area *area, const struct repair_key *key);
/* Frees the retired repairs that are empty. No plan may be stale, as it could name one. */
void repairs_collect(struct core *core);

/* The only way to change its state. An event that means nothing in this state is ignored. */
void repair_handle(struct repair *repair, enum repair_event event);
void repair_switched(struct core *core, const struct switch_report *report);

bool repair_is_on(const struct repair *repair);
bool repair_serves(const struct repair *repair, const struct neighbour *neighbour);
/* The neighbour whose loss it answers. For a segment, its only neighbour, or else NULL. */
const struct neighbour *repair_neighbour(const struct repair *repair);
/* The earliest time since which a neighbour that it serves has worked, or TIME_NEVER. */
int64_t repair_restored_time(const struct repair *repair);
/* None of the neighbours that it serves works. */
bool repair_has_failed(const struct repair *repair);
/* More has changed than this link. Another link of the neighbour is enough to break its repairs. */
bool repair_is_in_doubt(const struct repair *repair);
/* Nothing passes its link. After a flap that is not so, though the IGP has yet to know. */
bool repair_hop_is_dead(const struct repair *repair);
/* It is in doubt and the carrier is back, so the link is the better bet. */
bool repair_yields(const struct repair *repair);

/* The area's topology is at rest: its trees are current, and no repair is being held. */
bool area_is_quiet(const struct area *area);

#endif
