// SPDX-License-Identifier: GPL-2.0-or-later
/* Growing arrays and a hash index. Both report a lack of memory, and then stay as they were. */
#ifndef MRT_SUPPORT_H
#define MRT_SUPPORT_H

#include <stdlib.h>
#include <string.h>

/* The library is compiled with hidden symbols, so that it exports this header and no more. */
#pragma GCC visibility push(default)
#include "mrt.h"
#pragma GCC visibility pop

#define NONE MRT_NO_INDEX
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))
#define UNLIKELY(condition) __builtin_expect(!!(condition), 0)

#define VECTOR(type)             \
	struct {                 \
		type *items;     \
		size_t count;    \
		size_t capacity; \
	}

/* Makes room for `wanted` items in all, and keeps those that are there. */
#define RESERVE(vector, wanted)           \
	((wanted) <= (vector).capacity || \
	 vector_grow(&(vector).items, &(vector).capacity, (wanted), sizeof(*(vector).items)))

#define APPEND(vector, item) \
	(RESERVE(vector, (vector).count + 1) && ((vector).items[(vector).count++] = (item), true))

bool vector_grow(void *items_pointer, size_t *capacity, size_t wanted, size_t item_size);

/* Maps 64-bit keys to positions in an array of the caller's. A key may occur more than once. */
struct index {
	struct index_slot {
		uint64_t key;
		uint32_t position; /* NONE in a free slot */
	} * slots;
	size_t size; /* 0, or a power of two */
	size_t count;
};

static inline uint64_t scramble(uint64_t value)
{
	value = (value ^ value >> 31) * UINT64_C(0x9e3779b97f4a7c15);
	return value ^ value >> 29;
}

/* The next position stored under a key, or NONE. Start with *probe at 0. */
static inline uint32_t index_next(const struct index *index, uint64_t key, size_t *probe)
{
	while (index->size) {
		const struct index_slot *slot =
			&index->slots[(scramble(key) + (*probe)++) & (index->size - 1)];

		if (slot->position == NONE || slot->key == key)
			return slot->position;
	}
	return NONE;
}

bool index_add(struct index *index, uint64_t key, uint32_t position);
void index_clear(struct index *index);

#endif
