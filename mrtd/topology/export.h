// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes and reads the format of `show mrt topology json` (doc/topology-format.md). */
#ifndef MRTD_TOPOLOGY_EXPORT_H
#define MRTD_TOPOLOGY_EXPORT_H

#include "mrtd/topology/island.h"

struct json_object;

#define EXPORT_FORMAT_VERSION 1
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

/* A document without areas, for json_object_put(). Returns NULL when out of memory. */
struct json_object *export_new_document(void);

/*
 * Appends an area, and returns its object, which the document owns and the caller may add keys to.
 * `self` may be TOPOLOGY_NONE. Returns NULL when out of memory.
 */
struct json_object *export_add_area(struct json_object *document, const struct topology *topology,
				    const enum membership *membership, uint32_t self);

/*
 * Reads UTF-8 text. Every router that is a member has an advert, so island_build_graph() takes the
 * result. Returns NULL and a message that names the place, such as "areas[0].links[3].to: ...".
 */
struct topology_export *export_read(const char *text, size_t length, char error[EXPORT_ERROR_SIZE]);
void export_free(struct topology_export *export);

#endif
