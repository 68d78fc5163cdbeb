// SPDX-License-Identifier: GPL-2.0-or-later
/* Every router's colour next hops and repairs, for the page. */
#ifndef MRTPLAN_MAP_CHOICES_H
#define MRTPLAN_MAP_CHOICES_H

#include "tools/mrtplan/analysis/atlas.h"
#include "tools/mrtplan/analysis/forwarding.h"
#include "tools/mrtplan/json_output.h"
#include "tools/mrtplan/map/rows.h"

/*
 * Adds `hops` and `repairKinds` to a model that has its `nodes`. Each row has a number for each
 * destination: a place in some list, counted from 1, or 0 for none.
 *
 * A router's `row` and the next hold its first Blue and Red next hops. A hop's `row` and the next
 * two hold the repairs for its loss where it is primary: the kind, the first exit, and a tunnel's
 * endpoint if that is not the destination. `segmentRow` is the same for the loss of the hop's LAN.
 */
void map_add_choices(struct json_object *model, struct rows *rows, const struct atlas *atlas,
		     const struct forwarding *forwarding);

#endif
