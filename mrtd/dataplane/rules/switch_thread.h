// SPDX-License-Identifier: GPL-2.0-or-later
/* The thread that hears of failures and switches, whatever the main thread is busy with. */
#ifndef MRTD_DATAPLANE_RULES_SWITCH_THREAD_H
#define MRTD_DATAPLANE_RULES_SWITCH_THREAD_H

#include <stdbool.h>

/* Does nothing if it runs already. Returns a negative errno on failure. */
int switch_thread_start(void);
void switch_thread_stop(void);
bool switch_thread_is_realtime(void);

#endif
