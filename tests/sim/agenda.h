// SPDX-License-Identifier: GPL-2.0-or-later
/* Virtual time. Timers that are due together fire in the order in which they were set. */
#ifndef TESTS_SIM_AGENDA_H
#define TESTS_SIM_AGENDA_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

struct router;

enum timer_class {
	TIMER_NEWS, /* while one runs, some router has yet to hear of a change */
	TIMER_WORK, /* while one runs, the network is not at rest */
	TIMER_CORE,
};
#define TIMER_CLASSES 3

struct timer {
	void (*fire)(struct router *router, uint32_t argument);
	struct router *router;
	uint32_t argument;
	enum timer_class class;

	uint32_t place; /* in the heap, or 0 while it is stopped */
	int64_t due;
	uint64_t order;
};

struct agenda {
	int64_t now;
	uint32_t running[TIMER_CLASSES];
	uint64_t orders;
	GPtrArray *heap;
};

void agenda_init(struct agenda *agenda);
void agenda_finish(struct agenda *agenda);
/* Fires the next timer. If none is due by `limit`, returns false and leaves the time alone. */
bool agenda_fire(struct agenda *agenda, int64_t limit);

/* Leaves a running timer as it is. */
void agenda_start(struct agenda *agenda, struct timer *timer, int64_t delay_ms);
void agenda_stop(struct agenda *agenda, struct timer *timer);

#endif
