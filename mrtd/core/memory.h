// SPDX-License-Identifier: GPL-2.0-or-later
/* The core's memory comes from its host, which counts it by kind for `show memory`. */
#ifndef MRTD_CORE_MEMORY_H
#define MRTD_CORE_MEMORY_H

#include <stdint.h>
#include <string.h>

enum core_memory {
	MEMORY_ROUTER,
	MEMORY_AREA,
	MEMORY_NEIGHBOUR,
	MEMORY_REPAIR,
	MEMORY_ROUTE,
	MEMORY_TRIE,
	MEMORY_GROUP,
	MEMORY_PLAN,
	MEMORY_SHARED,
	MEMORY_PATH,
	MEMORY_SCRATCH,
};

/* The host defines these two. The memory is zeroed, and never lacking; NULL may be freed. */
void *core_allocate(enum core_memory kind, size_t size);
void core_deallocate(enum core_memory kind, void *memory);

static inline void *scratch_new(size_t size)
{
	return core_allocate(MEMORY_SCRATCH, size ? size : 1);
}

static inline void scratch_free(void *memory)
{
	core_deallocate(MEMORY_SCRATCH, memory);
}

/* Makes room for one more item in an array that doubles whenever its count is a power of two. */
static inline void *array_extend(enum core_memory kind, void *items, size_t count, size_t size)
{
	void *larger;

	if (count & (count - 1))
		return items;
	larger = core_allocate(kind, (count ? 2 * count : 1) * size);
	if (count)
		memcpy(larger, items, count * size);
	core_deallocate(kind, items);
	return larger;
}

#endif
