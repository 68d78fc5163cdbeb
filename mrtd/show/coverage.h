// SPDX-License-Identifier: GPL-2.0-or-later
/* Counts routes by how well they are protected. The work grows with groups, not routes. */
#ifndef MRTD_SHOW_COVERAGE_H
#define MRTD_SHOW_COVERAGE_H

#include "mrtd/core/route_plan.h"
#include "mrtd/core/status.h"
#include "mrtd/show/json.h"

/* Whether the group's routes have a next hop in the area or, if it is NULL, run over any IGP. */
bool coverage_counts(const struct route_group *group, const struct area *area);
/* `family` may be AF_UNSPEC, for both. */
void coverage_describe(struct json_object *json, const struct area *area, uint32_t family);

/* "node", "link" or "none" */
const char *protection_name(enum protection protection);

#endif
