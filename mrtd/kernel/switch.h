// SPDX-License-Identifier: GPL-2.0-or-later
/* The repair tables' rules. Both threads work on them, under one lock that is held only briefly. */
#ifndef MRTD_KERNEL_SWITCH_H
#define MRTD_KERNEL_SWITCH_H

#include "mrtd/feed/trigger.h"
#include "mrtd/kernel/kernel.h"

/* For the main thread. */

/* Returns a negative errno on failure. */
int switch_init(void);
void switch_finish(void);
/* Makes the kernel's rules what they should be, and keeps them so until switch_remove_rules(). */
int switch_install_rules(void);
void switch_remove_rules(void);
/* The netlink port that changes our rules. */
uint32_t switch_port(void);

/* The owner of the table with this number, or NULL. */
void *switch_table_owner(uint32_t number);
/* How many table numbers have been used at some time, counted from the first. */
uint32_t switch_tables_used(void);

/* For the switch thread; `heard` is when it woke. */

void switch_follow_carrier(uint32_t ifindex, bool carrier, const struct timespec *heard);
void switch_follow_trigger(const struct trigger_message *message, const struct timespec *heard);

#endif
