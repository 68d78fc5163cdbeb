// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps the routes in step with zebra's choices and the IGPs' claims. */
#ifndef MRTD_CORE_RIB_UPDATE_H
#define MRTD_CORE_RIB_UPDATE_H

#include "mrtd/core/state.h"

/* NULL means that zebra has no route. */
void rib_select(struct core *core, const struct net_prefix *prefix,
		const struct selected_route *selected);
void rib_change_claim(struct core *core, const struct net_prefix *prefix,
		      const struct scoped_claim *claim, bool added);
/* zebra never tells of link-local and multicast routes, yet a default's repair must spare them. */
void rib_reserve_local_ranges(struct core *core);

#endif
