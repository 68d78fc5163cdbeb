// SPDX-License-Identifier: GPL-2.0-or-later
/* Reading routes back, for audits. */
#ifndef MRTD_DATAPLANE_RULES_READBACK_H
#define MRTD_DATAPLANE_RULES_READBACK_H

#include "mrtd/core/effect.h"

/* Carries out EFFECT_DUMP. Routes of disarmed repairs are erased, and not reported. */
void readback_start(enum dump_scope scope);
/* Ends a running dump without a report, and waits for its job if told to. */
void readback_stop(bool wait);

#endif
