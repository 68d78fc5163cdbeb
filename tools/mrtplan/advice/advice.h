// SPDX-License-Identifier: GPL-2.0-or-later
/* What the commands that advise have in common. */
#ifndef MRTPLAN_ADVICE_ADVICE_H
#define MRTPLAN_ADVICE_ADVICE_H

#include "tools/mrtplan/network.h"

/* Scenarios as the report counts them, of router and link failures together. */
struct score {
	uint64_t scenarios, protectable;
	uint64_t protected; /* by mrtd */
};

bool score_count(const struct network *network, struct score *score, GError **error);

/* "SUBJECT for FILE" */
void advice_print_title(const char *subject, const struct network *network);

/* Names with commas between, for g_free(). After `most`, only the number of the others. */
char *names_join(const struct network *network, const uint32_t *nodes, uint32_t count,
		 uint32_t most);

#endif
