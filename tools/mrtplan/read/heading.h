// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells from its name what a column or attribute of links means. */
#ifndef MRTPLAN_READ_HEADING_H
#define MRTPLAN_READ_HEADING_H

#include <stdbool.h>

enum role {
	ROLE_UNKNOWN,
	ROLE_METRIC,
	ROLE_LENGTH,
	ROLE_LABEL,
	ROLE_CAPACITY,
	ROLE_LATENCY,
	ROLE_ROUND_TRIP,
	ROLE_RISK,
	ROLE_AREA,
	ROLE_LEVEL,
	ROLE_UP,   /* a state, where "yes" means in service */
	ROLE_DOWN, /* a state, where "yes" means out of service */
	ROLE_CIRCUIT,
	ROLE_PORT,
	ROLE_TRAFFIC,
	ROLE_REMARK, /* changes no answer */
};

struct heading {
	enum role role;
	unsigned int rank; /* lower is surer; equal for the two directions of one thing */
	bool is_reverse;   /* of the way back, or of the far end */
	char unit[16];	   /* such as "gbps" or "ms"; may be empty */
};

struct heading heading_parse(const char *name);

/* Whether a name is another with a word for the way back. The other may be "". */
bool heading_reverses(const char *name, const char *other);

#endif
