// SPDX-License-Identifier: GPL-2.0-or-later
/* One route's protection, or the reason that it has none. */
#ifndef MRTD_SHOW_ROUTE_H
#define MRTD_SHOW_ROUTE_H

#include "mrtd/core/rib.h"
#include "mrtd/show/text.h"

struct json_object *route_describe(const struct route *route);

/* A listing is printed as it is made, so its columns have a fixed width for each family. */
void route_print_heading(struct vty *vty, uint32_t family);
void route_print_rows(struct vty *vty, struct json_object *route, uint32_t family);
void route_print_detail(struct vty *vty, struct json_object *route);

#endif
