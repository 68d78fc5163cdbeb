// SPDX-License-Identifier: GPL-2.0-or-later
/* Arrays that grow, and sorting and searching them. */
#include "mrtd/topology/array.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_CAPACITY 16

bool growing_array_append(struct growing_array *array, const void *item, size_t size)
{
	if (array->count == array->capacity) {
		uint32_t capacity = array->capacity ? 2 * array->capacity : FIRST_CAPACITY;
		void *items;

		if (capacity < array->capacity)
			return false;
		items = reallocarray(array->items, capacity, size);
		if (!items)
			return false;
		array->items = items;
		array->capacity = capacity;
	}
	memcpy((char *)array->items + array->count * size, item, size);
	array->count++;
	return true;
}

void *items_allocate(size_t count, size_t size)
{
	return calloc(count ? count : 1, size);
}

void items_sort(void *items, size_t count, size_t size, item_compare_fn *compare)
{
	if (count > 1)
		qsort(items, count, size, compare);
}

/* The first item for which compare(key, item) is below `limit`. */
static uint32_t find_bound(const void *key, const char *items, uint32_t count, size_t size,
			   item_compare_fn *compare, int limit)
{
	uint32_t low = 0;
	uint32_t high = count;

	while (low < high) {
		uint32_t middle = low + (high - low) / 2;

		if (compare(key, items + middle * size) < limit)
			high = middle;
		else
			low = middle + 1;
	}
	return low;
}

uint32_t items_find(const void *key, const void *items, uint32_t count, size_t size,
		    item_compare_fn *compare, uint32_t *first)
{
	*first = find_bound(key, items, count, size, compare, 1);
	return find_bound(key, items, count, size, compare, 0) - *first;
}
