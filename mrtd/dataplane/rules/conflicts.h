// SPDX-License-Identifier: GPL-2.0-or-later
/* The tables, colour blocks and rule priorities that others use. */
#ifndef MRTD_DATAPLANE_RULES_CONFLICTS_H
#define MRTD_DATAPLANE_RULES_CONFLICTS_H

#include "mrtd/dataplane/common/backend.h"

/* A job: reads all rules and routes, and finds the families. Returns false with warnings. */
bool conflicts_absent(void);
/* That of the rule which looks up the main table, as last read. */
uint32_t conflicts_main_priority(const struct ip_family *ip);
bool conflicts_in_block(const struct net_prefix *prefix);
void conflicts_report_table(uint32_t table);

#endif
