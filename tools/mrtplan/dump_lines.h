// SPDX-License-Identifier: GPL-2.0-or-later
/* The text that mrtplan dump prints (doc/rfc7811.md). */
#ifndef MRTPLAN_DUMP_LINES_H
#define MRTPLAN_DUMP_LINES_H

#include <mrt.h>

#include "tools/mrtplan/network.h"

/* Prints the whole island of a computed workspace. `prefixes` is from case_read_prefixes(). */
void dump_print(const struct network *network, struct mrt_workspace *workspace,
		GHashTable *prefixes);

#endif
