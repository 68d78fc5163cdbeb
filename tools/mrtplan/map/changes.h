// SPDX-License-Identifier: GPL-2.0-or-later
/* The links' loads, and how each failure changes them, for the page. */
#ifndef MRTPLAN_MAP_CHANGES_H
#define MRTPLAN_MAP_CHANGES_H

#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/load/loads.h"
#include "tools/mrtplan/map/rows.h"

/*
 * Fills an object with the `normal` loads and the `failures`, of each node and then each link. Each
 * failure has a row for each stage, with the changes from normal in units of `step`. Those of up
 * to its `blur` are left out.
 */
void map_add_loads(struct json_object *object, struct rows *rows,
		   const struct forwarding *forwarding, const struct traffic *traffic);

#endif
