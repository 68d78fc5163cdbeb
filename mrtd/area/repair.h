// SPDX-License-Identifier: GPL-2.0-or-later
/* One failure that this router is ready for: its table, and the life of the repair. */
#ifndef MRTD_AREA_REPAIR_H
#define MRTD_AREA_REPAIR_H

#include "mrtd/area/area.h"
#include "mrtd/kernel/kernel.h"
#include "mrtd/plan/trust.h"

enum repair_state {
	REPAIR_ARMED,	 /* off; the table follows zebra's routes */
	REPAIR_DRILL,	 /* on, though nothing has failed */
	REPAIR_HOLDING,	 /* on; entries stay although routes move, to cover micro-loops */
	REPAIR_DRAINING, /* on; entries go as zebra's routes leave the adjacency */
	REPAIR_RETIRED,	 /* off for good; freed with its last entry */
};

enum repair_end {
	END_CONVERGED,
	END_RESTORED,
	END_DRILL_OVER,
	END_SHUTDOWN,
};

struct repair {
	struct repair_list_item item;
	struct area *area; /* NULL once retired */
	struct kernel_table_key key;
	struct kernel_table *table;
	enum repair_state state;

	struct switch_report switched; /* the last time that it went on */
	int64_t switched_at;
	int64_t drill_until;
	trust_t trust;
	bool restoring; /* the adjacency is back, and the kernel's routes are awaited */

	size_t entry_count;	/* in its table, throws included */
	size_t prefix_count;	/* those that repair */
	size_t confirmed_count; /* of those, how many the main table has a route for */
};

DECLARE_DLIST(repair_list, struct repair, item);

DECLARE_HOOK(repair_started, (const struct repair *repair), (repair));
DECLARE_HOOK(repair_ended, (const struct repair *repair, enum repair_end end), (repair, end));

void repairs_init(void);
/* Returns NULL when the kernel has no table left. */
struct repair *repair_new(struct area *area, const struct kernel_table_key *key);
void repair_retire(struct repair *repair);
/* Frees the retired repairs whose tables are empty. */
void repairs_collect(void);

/* The kernel's `switched` handler. */
void repair_switched(void *owner, const struct switch_report *report);
/* Moves the repair on as time and events require. Returns when to do so again, or CLOCK_NEVER. */
int64_t repair_review(struct repair *repair);
void repair_end(struct repair *repair, enum repair_end end);

/* Starts a drill, or returns why not. A duration of 0 ends one. */
const char *repair_drill(struct repair *repair, uint32_t duration_ms);

bool repair_is_on(const struct repair *repair);
bool repair_is_holding(const struct repair *repair);
/* The neighbour whose loss it answers. For a segment, its only neighbour, or else NULL. */
const struct neighbour *repair_neighbour(const struct repair *repair);

/* "armed", "drill", "holding", "draining" or "retired" */
const char *repair_state_name(enum repair_state state);
const char *repair_end_name(enum repair_end end);
const char *switch_cause_name(enum switch_cause cause);

#endif
