// SPDX-License-Identifier: GPL-2.0-or-later
/* The nftables table that keeps the tunnel and the colour addresses to the IGP's links. */
#ifndef MRTD_DATAPLANE_COMMON_GUARD_H
#define MRTD_DATAPLANE_COMMON_GUARD_H

#include <stdbool.h>

/* A job: writes the table unless it is known to be right. Returns false with a warning. */
bool guard_install(void);
/* A job: removes the table, even one that an earlier mrtd left. Returns false with a warning. */
bool guard_remove(void);
/* Has the event loop watch for changes to it, which it must not do during a job. */
void guard_watch(bool watch);

/* libnftables exits if it cannot open a socket, so this comes before each use of it. */
bool guard_listen(void);

#endif
