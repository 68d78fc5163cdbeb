// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/agenda.h"

void agenda_init(struct agenda *agenda)
{
	*agenda = (struct agenda){ .now = 1, .heap = g_ptr_array_new() };
	g_ptr_array_add(agenda->heap, NULL);
}

void agenda_finish(struct agenda *agenda)
{
	g_ptr_array_free(agenda->heap, true);
}

static bool is_before(const struct timer *a, const struct timer *b)
{
	return a->due != b->due ? a->due < b->due : a->order < b->order;
}

static void put(struct agenda *agenda, struct timer *timer, uint32_t place)
{
	agenda->heap->pdata[place] = timer;
	timer->place = place;
}

/* Moves the hole at `place` up or down to where the timer belongs. */
static void sift(struct agenda *agenda, struct timer *timer, uint32_t place)
{
	void **heap = agenda->heap->pdata;

	for (; place > 1 && is_before(timer, heap[place / 2]); place /= 2)
		put(agenda, heap[place / 2], place);
	for (uint32_t child; (child = 2 * place) < agenda->heap->len; place = child) {
		child += child + 1 < agenda->heap->len && is_before(heap[child + 1], heap[child]);
		if (!is_before(heap[child], timer))
			break;
		put(agenda, heap[child], place);
	}
	put(agenda, timer, place);
}

void agenda_start(struct agenda *agenda, struct timer *timer, int64_t delay_ms)
{
	if (timer->place)
		return;
	timer->due = agenda->now + MAX(delay_ms, 0);
	timer->order = agenda->orders++;
	agenda->running[timer->class]++;
	g_ptr_array_add(agenda->heap, timer);
	sift(agenda, timer, agenda->heap->len - 1);
}

void agenda_stop(struct agenda *agenda, struct timer *timer)
{
	struct timer *last;

	if (!timer->place)
		return;
	last = g_ptr_array_steal_index_fast(agenda->heap, agenda->heap->len - 1);
	if (last != timer)
		sift(agenda, last, timer->place);
	timer->place = 0;
	agenda->running[timer->class]--;
}

bool agenda_fire(struct agenda *agenda, int64_t limit)
{
	struct timer *timer = agenda->heap->len > 1 ? agenda->heap->pdata[1] : NULL;

	if (!timer || timer->due > limit)
		return false;
	agenda_stop(agenda, timer);
	agenda->now = timer->due;
	timer->fire(timer->router, timer->argument);
	return true;
}
