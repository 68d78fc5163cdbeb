// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading routes back, for audits. */
#ifndef MRTD_KERNEL_DUMP_H
#define MRTD_KERNEL_DUMP_H

#include <stdint.h>

/* Ends a running dump without calling its handlers. */
void dump_abandon(void);
/* A table of ours in which the last audit found someone else's route, or 0. */
uint32_t dump_shared_table(void);

#endif
