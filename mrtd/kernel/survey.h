// SPDX-License-Identifier: GPL-2.0-or-later
/* What mrtd finds when it starts: its own leftovers, and the things that others use. */
#ifndef MRTD_KERNEL_SURVEY_H
#define MRTD_KERNEL_SURVEY_H

#include "mrtd/topology/identity.h"

/* Makes this the only mrtd to program its network namespace. Returns false with a finding. */
bool survey_claim_namespace(void);
void survey_release_namespace(void);

/* Deletes the tunnel devices of earlier daemons. */
void survey_delete_old_devices(void);

/* Reads all rules and routes, and finds our rules' places. Returns false with findings. */
bool survey_finds_room(void);
bool survey_block_holds(const struct net_prefix *prefix);
void survey_report_table(uint32_t table);

#endif
