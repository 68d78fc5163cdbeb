// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Turns what a router prints of its OSPF database back into LSAs. The daemon's own code then builds
 * the graph from those, so the planner and the daemon cannot disagree.
 */
#ifndef MRTPLAN_READ_LSAS_H
#define MRTPLAN_READ_LSAS_H

#include "mrtd/topology/identity.h"
#include "tools/mrtplan/read/rules.h"

enum lsa_field {
	/* Numbers of the current LSA, */
	LSA_ID,
	LSA_ROUTER,
	LSA_LINK_COUNT,
	/* and of its current link. */
	LINK_METRIC,
	LINK_ID,
	LINK_DATA,
	LINK_INTERFACE,
	LINK_NEIGHBOUR_INTERFACE,
	LINK_NEIGHBOUR,
	LSA_NUMBERS,

	LSA_INSTANCE = LSA_NUMBERS,
	LSA_SECTION, /* ends the area; the text starts with the kind of LSA that follows, if one */
	LSA_AREA,
	LSA_SUMMARY, /* shows that the dump has a list without details */
	LSA_START,
	LSA_AGE,
	LSA_KIND,
	LSA_OPTIONS,
	LSA_ATTACHED,
	LINK_START, /* the text names its kind */
};

/* How one kind of router prints one version of OSPF. */
struct dialect {
	enum igp igp;
	const struct rule *rules;
	const char *commands;  /* that give all that is needed */
	bool has_bare_headers; /* its summary is its details, cut short */
	bool names_areas;      /* by words of the user's choice */
};

bool lsas_read(struct reader *reader, const struct dialect *dialect);

#endif
