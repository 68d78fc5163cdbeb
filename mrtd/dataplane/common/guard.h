// SPDX-License-Identifier: GPL-2.0-or-later
/* The nftables table that keeps the tunnel and the colour addresses to the IGP's links. */
#ifndef MRTD_DATAPLANE_COMMON_GUARD_H
#define MRTD_DATAPLANE_COMMON_GUARD_H

#include <stdbool.h>

/* Writes the table unless it is known to be right. Returns false with a warning. */
bool guard_install(void);
/* Removes the table, even one that an earlier mrtd left. */
void guard_remove(void);

#endif
