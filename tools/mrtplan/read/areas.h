// SPDX-License-Identifier: GPL-2.0-or-later
/* What routers' dumps and mrtd's exports share: several areas, each in the daemon's own model. */
#ifndef MRTPLAN_READ_AREAS_H
#define MRTPLAN_READ_AREAS_H

#include "mrtd/topology/island.h"
#include "tools/mrtplan/read/reader.h"

#define MOST_AREAS 1000

/* One of the databases in a file. */
struct area_choice {
	struct area_key key;
	const char *instance; /* process, tag or VRF; or NULL */
	const char *name;     /* where the file gives one in place of the area's ID; or NULL */
};

/* Picks the one that --area names, or the only one. */
bool area_choose(struct reader *reader, const struct area_choice *areas, size_t count,
		 size_t *chosen);

/* Keeps the order of nodes and links. Without `membership`, every router runs MRT. */
bool network_from_topology(struct reader *reader, const struct topology *topology,
			   const enum membership *membership);

/* The same for a new topology, which it frees; NULL means that memory ran out. */
bool network_take_topology(struct reader *reader, struct topology *topology);

#endif
