// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the format of `show mrt topology json` (doc/topology-format.md). */
#ifndef MRTD_TOPOLOGY_EXPORT_H
#define MRTD_TOPOLOGY_EXPORT_H

#include "mrtd/topology/island.h"

struct json_object;

#define EXPORT_FORMAT_VERSION 1

/* A document without areas, for json_object_put(). Returns NULL when out of memory. */
struct json_object *export_new_document(void);

/*
 * Appends an area, and returns its object, which the document owns and the caller may add keys to.
 * `self` may be TOPOLOGY_NONE. Returns NULL when out of memory.
 */
struct json_object *export_add_area(struct json_object *document, const struct topology *topology,
				    const enum membership *membership, uint32_t self);

#endif
