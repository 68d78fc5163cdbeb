// SPDX-License-Identifier: GPL-2.0-or-later
/* One failure that this router is ready for: its table, and the life of the repair. */
#ifndef MRTD_AREA_REPAIR_H
#define MRTD_AREA_REPAIR_H

#include "mrtd/area/neighbour.h"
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
	END_DRILL_INTERRUPTED,
	END_SHUTDOWN,
};

/* The check that the main table can take the traffic back. */
struct handover {
	bool running;
	bool passed;
	size_t unconfirmed; /* prefixes under repair throughout, with no working route seen yet */
	int64_t next_at;
	uint32_t backoff_ms;
};

struct repair {
	struct repair_list_item item;
	struct area *area; /* NULL once retired */
	struct kernel_table_key key;
	struct kernel_table *table;
	enum repair_state state;

	struct switch_report switched; /* the last time that it went on */
	int64_t switched_at;
	int64_t failed_at; /* later than that if the adjacency has failed again since */
	/* The IGP may drop the adjacency late, after the repair for the flap itself has yielded. */
	int64_t flap_until;
	int64_t drill_until;
	trust_t trust;
	bool overdue; /* prefixes have lacked a route for too long to wait for one */
	bool rescan;  /* its entries are to be judged again, as a retired one's always are */
	struct handover handover;

	size_t entry_count;  /* in its table, throws included */
	size_t prefix_count; /* those that repair */
};

DECLARE_DLIST(repair_list, struct repair, item);

DECLARE_HOOK(repair_started, (const struct repair *repair), (repair));
DECLARE_HOOK(repair_ended, (const struct repair *repair, enum repair_end end), (repair, end));

/* Returns NULL when the kernel has no table left. */
struct repair *repair_new(struct area *area, const struct kernel_table_key *key);
void repair_retire(struct repair *repair);
/* Frees the retired repairs whose tables are empty. */
void repairs_collect(void);
bool repairs_any_on(void);

/* The kernel's `switched` handler. */
void repair_switched(void *owner, const struct switch_report *report);
/* Moves the repair on as time and events require. Returns when to do so again, or CLOCK_NEVER. */
int64_t repair_review(struct repair *repair);
/* The adjacency, or the segment's last one, has just been lost. */
void repair_note_failure(struct repair *repair);

/* Starts a drill, or returns why not. A duration of 0 ends one. */
const char *repair_drill(struct repair *repair, uint32_t duration_ms);

bool repair_is_on(const struct repair *repair);
/* None of the neighbours that it serves works. */
bool repair_has_failed(const struct repair *repair);
/* Its paths are in doubt and the carrier is back, so the link is the better bet. */
bool repair_yields(const struct repair *repair);
bool repair_is_holding(const struct repair *repair);
bool repair_serves(const struct repair *repair, const struct neighbour *neighbour);
/* The neighbour whose loss it answers. For a segment, its only neighbour, or else NULL. */
const struct neighbour *repair_neighbour(const struct repair *repair);

/* "armed", "drill", "holding", "draining" or "retired" */
const char *repair_state_name(enum repair_state state);
const char *repair_end_name(enum repair_end cause);
const char *switch_cause_name(enum switch_cause cause);

#endif
