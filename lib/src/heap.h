// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A binary heap that yields the lowest key, then the lowest item. A search pushes a node again
 * when it finds a better way, and skips the stale entry later.
 */
#ifndef MRT_HEAP_H
#define MRT_HEAP_H

#include "support.h"

struct heap_entry {
	uint64_t key;
	uint32_t item;
};

struct heap {
	VECTOR(struct heap_entry) entries;
	bool failed; /* an entry was dropped for lack of memory */
};

static inline void heap_reset(struct heap *heap)
{
	heap->entries.count = 0;
	heap->failed = false;
}

static inline bool heap_before(struct heap_entry a, struct heap_entry b)
{
	return a.key < b.key + (a.item < b.item);
}

static inline void heap_lift(struct heap_entry *entries, size_t at, struct heap_entry entry)
{
	for (; at && heap_before(entry, entries[(at - 1) / 2]); at = (at - 1) / 2)
		entries[at] = entries[(at - 1) / 2];
	entries[at] = entry;
}

/* The key must be below UINT64_MAX. */
static inline void heap_push(struct heap *heap, uint64_t key, uint32_t item)
{
	if (RESERVE(heap->entries, heap->entries.count + 1))
		heap_lift(heap->entries.items, heap->entries.count++,
			  (struct heap_entry){ key, item });
	else
		heap->failed = true;
}

/* Sinks the hole to a leaf and lifts the last entry from there, which needs fewer comparisons. */
static inline struct heap_entry heap_pop(struct heap *heap)
{
	struct heap_entry *entries = heap->entries.items;
	struct heap_entry lowest = entries[0];
	size_t count = --heap->entries.count;
	size_t at = 0;

	for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
		child += heap_before(entries[child + 1], entries[child]);
		entries[at] = entries[child];
	}
	heap_lift(entries, at, entries[count]);
	return lowest;
}

#endif
