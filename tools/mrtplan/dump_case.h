// SPDX-License-Identifier: GPL-2.0-or-later
/* The files that RFC 7811, appendix A, keeps beside an edge list: NAME.profile and NAME.prefix. */
#ifndef MRTPLAN_DUMP_CASE_H
#define MRTPLAN_DUMP_CASE_H

#include "tools/mrtplan/network.h"

/* If NAME.profile exists, only the nodes that it lists with profile 0 run MRT. */
bool case_apply_profiles(struct network *network, GError **error);

/* Maps the name of each prefix, such as "p2001", to a GArray of struct mrt_owner. NULL on error. */
GHashTable *case_read_prefixes(const struct network *network, GError **error);

#endif
