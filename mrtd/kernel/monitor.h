// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns the kernel's notifications into checks and audits. */
#ifndef MRTD_KERNEL_MONITOR_H
#define MRTD_KERNEL_MONITOR_H

/* Does nothing if it runs already. Returns a negative errno on failure. */
int monitor_start(void);
void monitor_stop(void);
/* Reads what is waiting. Calls no handler. */
void monitor_catch_up(void);

#endif
