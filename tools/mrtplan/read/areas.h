// SPDX-License-Identifier: GPL-2.0-or-later
/* What FRR's dumps and mrtd's exports share: several areas, each in the daemon's own model. */
#ifndef MRTPLAN_READ_AREAS_H
#define MRTPLAN_READ_AREAS_H

#include "mrtd/topology/island.h"
#include "tools/mrtplan/read/reader.h"

/* Picks the one that --area names, or the only one. */
bool area_choose(struct reader *reader, const struct area_key *areas, size_t count, size_t *chosen);

/* Keeps the order of nodes and links. Without `membership`, every router runs MRT. */
bool network_from_topology(struct reader *reader, const struct topology *topology,
			   const enum membership *membership);

#endif
