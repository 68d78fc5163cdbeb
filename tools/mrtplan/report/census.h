// SPDX-License-Identifier: GPL-2.0-or-later
/* Counts what a network has, oddities included. */
#ifndef MRTPLAN_REPORT_CENSUS_H
#define MRTPLAN_REPORT_CENSUS_H

#include "tools/mrtplan/analysis/search.h"

struct census {
	uint32_t lans;
	uint32_t members;	 /* routers that take part in MRT */
	uint32_t parallel_links; /* beyond the first between two nodes */
	uint32_t isolated_nodes;
	uint32_t components;
};

struct census census_take(const struct network *network, const struct arcs *arcs);

#endif
