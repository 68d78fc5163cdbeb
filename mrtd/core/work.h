// SPDX-License-Identifier: GPL-2.0-or-later
/* Notes what is left to do. A walk over many routes is a cursor, which advances in short steps. */
#ifndef MRTD_CORE_WORK_H
#define MRTD_CORE_WORK_H

#include "mrtd/core/state.h"

/* How many routes one step may merely look at. */
#define VISITS_PER_STEP 256

struct walk {
	/* Has the routes within this one, which must last; or all, if it is NULL. */
	struct route *top;
	void (*visit)(struct core *core, struct route *route, uint32_t argument);
	void (*done)(struct core *core, const struct walk *walk); /* or NULL */
	uint32_t argument;

	STAILQ_ENTRY(walk) link;
	bool begun;
};

/* Does nothing if the same walk is yet to begin. A visit may free its own route. */
void work_add_walk(struct core *core, struct walk walk);
/* Returns false if there is no walk. */
bool work_walk(struct core *core);
/* The route is about to be freed. */
void work_pass_route(struct core *core, const struct route *route);

/* Has the route's entries decided again. */
void work_queue_route(struct core *core, struct route *route);
/* The same for every route that has an entry in this repair. */
void work_queue_repair(struct core *core, struct repair *repair);
/* Drops all but the reviews, for when every route is about to be freed. */
void work_drop(struct core *core);

/* Every plan is made, and every entry written; zebra may not have all yet. */
bool work_is_written(const struct core *core);
void work_review_areas(struct core *core);

#endif
