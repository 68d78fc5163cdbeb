// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading routes back, for audits. */
#ifndef MRTD_DATAPLANE_RULES_READBACK_H
#define MRTD_DATAPLANE_RULES_READBACK_H

#include <stdbool.h>
#include <stdint.h>

/* Carries out EFFECT_DUMP. Routes of disarmed repairs are erased, and not reported. */
void readback_start(bool main_table);
/* Ends a running dump without a report. */
void readback_abandon(void);
void readback_finish(void);
/* A table of ours in which the last audit found someone else's route, or 0. */
uint32_t readback_shared_table(void);

#endif
