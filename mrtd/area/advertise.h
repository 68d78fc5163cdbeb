// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's own advert in each area, and the colour addresses that go with it. */
#ifndef MRTD_AREA_ADVERTISE_H
#define MRTD_AREA_ADVERTISE_H

#include "mrtd/area/area.h"

/* Floods the advert that fits the area's state, or withdraws it while we could not forward. */
void advertise_update(struct area *area);
/* Tells the kernel the colour addresses of all areas. */
void advertise_set_addresses(void);

#endif
