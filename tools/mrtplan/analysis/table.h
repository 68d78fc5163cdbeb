// SPDX-License-Identifier: GPL-2.0-or-later
/* Tables with a cell for each pair of nodes. */
#ifndef MRTPLAN_ANALYSIS_TABLE_H
#define MRTPLAN_ANALYSIS_TABLE_H

#include "tools/mrtplan/network.h"

/* A report holds 10 bytes for each pair: 1 GB at this size. */
#define MOST_EVALUATED_NODES 10000
#define TABLE_BYTES_PER_PAIR 10

/* Whether the network is within the limit, and the memory for its tables is to be had. */
bool network_fits_tables(const struct network *network, GError **error);

/* Room that is not cleared, for g_free(). Ends the program if there is none, as GLib does. */
void *table_new(size_t size);

#endif
