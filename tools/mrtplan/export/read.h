// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the format of `show mrt topology json` (doc/topology-format.md). */
#ifndef MRTPLAN_EXPORT_READ_H
#define MRTPLAN_EXPORT_READ_H

#include "mrtd/topology/export.h"

#define EXPORT_ERROR_SIZE 256

struct export_area {
	struct topology *topology;
	enum membership *membership; /* by node index */
	uint32_t self;		     /* the node that wrote it, or TOPOLOGY_NONE */
};

struct topology_export {
	size_t area_count;
	struct export_area *areas; /* in the file's order */
};

/*
 * Reads UTF-8 text. Every router that is a member has an advert, so island_build_graph() takes the
 * result. Returns NULL and a message that names the place, such as "areas[0].links[3].to: ...".
 */
struct topology_export *export_read(const char *text, size_t length, char error[EXPORT_ERROR_SIZE]);
void export_free(struct topology_export *export);

#endif
