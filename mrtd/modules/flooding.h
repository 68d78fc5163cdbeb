// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps each area's database in line with the advert that mrtd wants there, or with none. */
#ifndef MRTD_MODULES_FLOODING_H
#define MRTD_MODULES_FLOODING_H

#include "mrtd/modules/igp.h"

/* A length of 0 withdraws the area's advert. */
void flooding_want(uint32_t area, const uint8_t *bytes, size_t length);
void flooding_want_none(void);

/*
 * Originates and flushes what is due; without `vouched`, no advert may stay. Returns the
 * milliseconds until a change that has to wait, or -1.
 */
long flooding_work(bool vouched);
/* FEED_CANNOT_ADVERTISE or 0. */
uint32_t flooding_problems(void);

#endif
