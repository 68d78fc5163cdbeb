// SPDX-License-Identifier: GPL-2.0-or-later
/* A link as a command line gives it: A,B[,METRIC[,REVERSE]][,capacity=N][,latency=MS] */
#ifndef MRTPLAN_ADVICE_LINK_SPEC_H
#define MRTPLAN_ADVICE_LINK_SPEC_H

#include "tools/mrtplan/network.h"

struct link_spec {
	uint32_t ends[2];
	uint32_t metrics[2];	  /* 0 if not given */
	double capacity, latency; /* NAN if not given */
};

bool link_spec_parse(const struct network *network, const char *text, struct link_spec *spec,
		     GError **error);

#endif
