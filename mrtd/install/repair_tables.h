// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides what each repair table holds for one prefix, and writes what differs. */
#ifndef MRTD_INSTALL_REPAIR_TABLES_H
#define MRTD_INSTALL_REPAIR_TABLES_H

#include "mrtd/rib/rib.h"

/* May queue the route again, and those within it. */
void repair_tables_update(struct route *route);
/* Drops the route's entries without telling the kernel. */
void repair_tables_forget(struct route *route);

#endif
