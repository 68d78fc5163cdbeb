// SPDX-License-Identifier: GPL-2.0-or-later
/* Asks the routers that a new path waits for whether they have caught up, and answers others. */
#ifndef MRTD_CORE_WORD_H
#define MRTD_CORE_WORD_H

#include "mrtd/core/state.h"

/* Whether the new paths to the group's prefixes may loop. If so, word is asked for. */
bool word_is_awaited(struct area *area, const struct route_group *group);
/* The area's graph or trees have changed, or no repair is held any longer. */
void word_reset(struct area *area);
/* For when area->word.ask_at has come. */
void word_ask(struct area *area);
/* The graph has changed, and the IGP has run its SPF on it. */
bool igp_has_moved_on(const struct area *area);
/* That, and no router is awaited. */
bool word_is_complete(const struct area *area);

void word_received(struct area *area, const struct core_message *message);
/* zebra has answered for a route of the backup table. */
void word_follow_zebra(struct area *area, const struct net_prefix *prefix);

#endif
