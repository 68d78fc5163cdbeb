// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The heap of the source's own SPF, the hottest loop of the library. The distances in an SPF's
 * heap lie close together, so their low 36 bits order them, as in serial number arithmetic
 * (RFC 1982). That leaves room for the node in the same word.
 */
#ifndef MRT_FRONTIER_H
#define MRT_FRONTIER_H

#include "graph.h"

/* The distances in the heap must differ by less than this. */
#define FRONTIER_WIDTH (UINT64_C(1) << (63 - INDEX_BITS))

struct frontier {
	uint64_t *entries;
	size_t count;
};

static inline uint64_t frontier_entry(uint64_t distance, uint32_t node)
{
	return distance << INDEX_BITS | node;
}

static inline uint32_t frontier_node(uint64_t entry)
{
	return entry & ((UINT64_C(1) << INDEX_BITS) - 1);
}

static inline bool frontier_before(uint64_t a, uint64_t b)
{
	return (a - b) >> 63;
}

static inline void frontier_lift(uint64_t *entries, size_t at, uint64_t entry)
{
	for (; at && frontier_before(entry, entries[(at - 1) / 2]); at = (at - 1) / 2)
		entries[at] = entries[(at - 1) / 2];
	entries[at] = entry;
}

/* There must be room. */
static inline void frontier_push(struct frontier *frontier, uint64_t distance, uint32_t node)
{
	frontier_lift(frontier->entries, frontier->count++, frontier_entry(distance, node));
}

/* Sinks the hole to a leaf and lifts the last entry from there, which needs fewer comparisons. */
static inline uint64_t frontier_pop(struct frontier *frontier)
{
	uint64_t *entries = frontier->entries, lowest = entries[0];
	size_t count = --frontier->count, at = 0;

	for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
		child += frontier_before(entries[child + 1], entries[child]);
		entries[at] = entries[child];
	}
	frontier_lift(entries, at, entries[count]);
	return lowest;
}

#endif
