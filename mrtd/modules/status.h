// SPDX-License-Identifier: GPL-2.0-or-later
/* The IGP's areas and adjacencies as last described, and the triggers for lost adjacencies. */
#ifndef MRTD_MODULES_STATUS_H
#define MRTD_MODULES_STATUS_H

#include "mrtd/modules/igp.h"

struct module_status {
	struct wire_status header;
	struct wire_area areas[WIRE_MAX_AREAS];
	struct wire_adjacency adjacencies[WIRE_MAX_ADJACENCIES];

	uint32_t min_arrival_ms;
	long spf_due_ms; /* until the next scheduled run, or -1 */
	/* These count the changes to what mrtd is sent, and those that mean a new database. */
	uint64_t revision;
	uint64_t incarnation;
};

extern const struct module_status *const module_status;

void status_init(void);

/* Asks the IGP again. `problems` are those that the core has found. */
void status_update(uint32_t problems);
/* Only the module that exports may send triggers. */
void status_enable_triggers(bool enable);

#endif
