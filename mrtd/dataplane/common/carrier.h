// SPDX-License-Identifier: GPL-2.0-or-later
/* The main thread's view of the carrier of each interface that the daemon has asked about. */
#ifndef MRTD_DATAPLANE_COMMON_CARRIER_H
#define MRTD_DATAPLANE_COMMON_CARRIER_H

#include "mrtd/dataplane/common/backend.h"

/* Returns its carrier. */
bool carrier_watch(uint32_t ifindex);
bool carrier_is_watched(uint32_t ifindex);
/* Takes a watched interface's new state, and tells the core. */
void carrier_update(const struct link *link);
/* Asks the kernel about each, after notifications were lost. */
void carrier_refresh(struct event *event);
void carrier_forget_all(void);

#endif
