// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * An alternate, or a tunnel that ends short of the prefix, leaves its packets to another router's
 * routes. The plan made sure of those on the trees' graph, but routes follow the latest.
 */
#ifndef MRTD_CORE_ONWARD_H
#define MRTD_CORE_ONWARD_H

#include "mrtd/core/state.h"

/* Whether that router's path may lead back to us, on any graph that it may be following. */
bool onward_path_may_return(const struct route_group *group, const struct repair_entry *entry);
/* Forgets the graphs that all routers have left. Returns when to do so again, or TIME_NEVER. */
int64_t onward_review(struct area *area);

#endif
