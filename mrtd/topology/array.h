// SPDX-License-Identifier: GPL-2.0-or-later
/* Arrays that grow, and the sorting and searching that keep this stage below quadratic time. */
#ifndef MRTD_TOPOLOGY_ARRAY_H
#define MRTD_TOPOLOGY_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* All zero is an empty array. free() its items. */
struct growing_array {
	void *items;
	uint32_t count;
	uint32_t capacity;
};

typedef int item_compare_fn(const void *a, const void *b);
typedef uint64_t item_lead_fn(const void *item);

/* These return false when out of memory. */
bool growing_array_grow(struct growing_array *array, size_t size);

static inline bool growing_array_append(struct growing_array *array, const void *item, size_t size)
{
	if (array->count == array->capacity && !growing_array_grow(array, size))
		return false;
	memcpy((char *)array->items + array->count++ * size, item, size);
	return true;
}

/* Zeroed room for `count` items, even for none. NULL always means out of memory. */
void *items_allocate(size_t count, size_t size);
/* Unlike qsort(), these take NULL for no items. */
void items_sort(void *items, size_t count, size_t size, item_compare_fn *compare);
/* Much faster on many items, if they are ordered by lead() first and few share a lead. */
void items_sort_by_lead(void *items, uint32_t count, size_t size, item_lead_fn *lead,
			item_compare_fn *compare);
/* The items for which compare(key, item) is 0: returns how many, and where they are or would be. */
uint32_t items_find(const void *key, const void *items, uint32_t count, size_t size,
		    item_compare_fn *compare, uint32_t *first);

static inline int compare_numbers(uint64_t a, uint64_t b)
{
	return (a > b) - (a < b);
}

/* Two numbers as one, which sorts by the first and then the second. */
static inline uint64_t join_numbers(uint32_t high, uint32_t low)
{
	return (uint64_t)high << 32 | low;
}

#endif
