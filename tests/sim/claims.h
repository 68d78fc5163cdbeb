// SPDX-License-Identifier: GPL-2.0-or-later
/* Holds routers to their word that a prefix is protected. */
#ifndef TESTS_SIM_CLAIMS_H
#define TESTS_SIM_CLAIMS_H

#include "tests/sim/walk.h"

/* Those that the last step puts to the test. */
struct claims {
	uint32_t routers[MAX_PREFIXES];
	int64_t due;	    /* by when the routers have noticed the failure, and switched */
	uint32_t stand_ins; /* if a border router fails: all that join the same areas */
	uint32_t false_count;
};

/* Replaces the claims, before the step happens. `lost` gives each prefix's routers without a path.
 */
void claims_take(struct claims *claims, struct network *network, const struct step *step,
		 const uint32_t *lost);
/* `walk` has held until now. */
void claims_test(struct claims *claims, struct network *network, uint32_t prefix,
		 const struct walk *walk);

#endif
