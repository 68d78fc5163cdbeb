// SPDX-License-Identifier: GPL-2.0-or-later
/* The repair tables' rules. Both threads work on them, under one lock that is held only briefly. */
#ifndef MRTD_DATAPLANE_RULES_SWITCH_H
#define MRTD_DATAPLANE_RULES_SWITCH_H

#include "mrtd/dataplane/dataplane.h"
#include "mrtd/feed/wire.h"

/* For the main thread. */

/* The event loop calls `switched` when a repair has gone on. Returns a negative errno. */
int switch_init(void (*switched)(void));
void switch_finish(void);
/* Jobs: the first makes the kernel's rules what they should be, and keeps them so until the last.
 */
int switch_install_rules(void);
int switch_remove_rules(void);
/* The netlink port that changes our rules. */
uint32_t switch_port(void);

/* These do what the effects of their names ask. */
void switch_arm(uint32_t repair, const struct repair_key *key);
void switch_disarm(uint32_t repair);
void switch_turn_on(uint32_t repair, enum switch_cause cause);
void switch_turn_off(uint32_t repair);
bool switch_is_armed(uint32_t repair);
/* All repairs that were ever armed have lower numbers. */
uint32_t switch_tables_used(void);

/* A repair that has gone on and is not reported yet, or -1. Makes no system call. */
int switch_unreported(void);
/* Tells the core of it, unless it has gone off since. */
void switch_report(uint32_t repair);

/* For the switch thread; `heard_us` is when it woke. */

void switch_follow_carrier(uint32_t ifindex, bool carrier, int64_t heard_us);
void switch_follow_trigger(const struct trigger_message *message, int64_t heard_us);

#endif
