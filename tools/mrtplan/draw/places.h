// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns the file's coordinates into places on a page. */
#ifndef MRTPLAN_DRAW_PLACES_H
#define MRTPLAN_DRAW_PLACES_H

#include "tools/mrtplan/network.h"

struct place {
	double x, y;
};

/* By node, within `size` each way, for g_free(). NULL if too few nodes have coordinates. */
struct place *places_find(const struct network *network, double size);

#endif
