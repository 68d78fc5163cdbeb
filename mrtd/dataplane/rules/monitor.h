// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns the kernel's notifications into checks and audits. */
#ifndef MRTD_DATAPLANE_RULES_MONITOR_H
#define MRTD_DATAPLANE_RULES_MONITOR_H

#include "mrtd/topology/identity.h"

/* If it runs already, takes up new settings. Returns a negative errno on failure. */
int monitor_start(void (*note_prefix)(const struct net_prefix *prefix));
void monitor_stop(void);
/* Reads what is waiting. */
void monitor_catch_up(void);

#endif
