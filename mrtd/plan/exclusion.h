// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds where the IGP's own paths run over what repairs are to keep off. */
#ifndef MRTD_PLAN_EXCLUSION_H
#define MRTD_PLAN_EXCLUSION_H

#include "mrtd/topology/topology.h"

/*
 * For each node, whether a shortest path to it from `source` takes a drained or ineligible link or
 * crosses a drained router. Returns an array for free(), or NULL when out of memory.
 */
bool *exclusion_find_crossings(const struct topology *topology, uint32_t source,
			       const uint64_t *distances);

#endif
