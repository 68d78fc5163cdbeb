// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps the areas those of the IGPs, and reviews each after any news or deadline. */
#ifndef MRTD_CORE_AREA_H
#define MRTD_CORE_AREA_H

#include "mrtd/core/state.h"

struct area *area_find(const struct core *core, const struct area_key *key);

void areas_follow_igp(struct core *core, const struct igp_status *status);
void areas_remove_all(struct core *core);

/* Looks at neighbours, snapshot, advert, trees and repairs, and sets area->review_at. */
void area_review(struct area *area);
void area_take_trees(struct area *area, enum mrt_status status, struct trees *trees,
		     uint32_t duration_us);

#endif
