// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's own advert in each area, and the colour addresses that go with it. */
#ifndef MRTD_CORE_ADVERTISE_H
#define MRTD_CORE_ADVERTISE_H

#include "mrtd/core/state.h"

/* Floods the advert that fits the area's state, or withdraws it while we could not forward. */
void advertise_update(struct area *area);
void advertise_withdraw(struct area *area);

/* Strict rp_filter would drop others' repairs here, and they would hold them all the same. */
bool area_drops_repairs(const struct area *area);

#endif
