// SPDX-License-Identifier: GPL-2.0-or-later
/* Arrays that grow, and sorting and searching them. */
#include "mrtd/topology/array.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_CAPACITY 16
#define RADIX_THRESHOLD 64

struct ranked_item {
	uint64_t lead;
	uint32_t index;
};

bool growing_array_grow(struct growing_array *array, size_t size)
{
	uint32_t capacity = array->capacity ? 2 * array->capacity : FIRST_CAPACITY;
	void *items =
		capacity > array->capacity ? reallocarray(array->items, capacity, size) : NULL;

	if (!items)
		return false;
	array->items = items;
	array->capacity = capacity;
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

/* A radix sort on the bytes in which leads differ. Returns the array that ends up sorted. */
static struct ranked_item *sort_ranked(struct ranked_item *from, struct ranked_item *to,
				       uint32_t count)
{
	uint64_t differing = 0;

	for (uint32_t i = 0; i < count; i++)
		differing |= from[i].lead ^ from[0].lead;
	for (int shift = 0; shift < 64; shift += 8) {
		uint32_t starts[UINT8_MAX + 2] = { 0 };
		struct ranked_item *spare = from;

		if ((uint8_t)(differing >> shift) == 0)
			continue;
		for (uint32_t i = 0; i < count; i++)
			starts[(uint8_t)(from[i].lead >> shift) + 1]++;
		for (int digit = 0; digit < UINT8_MAX; digit++)
			starts[digit + 1] += starts[digit];
		for (uint32_t i = 0; i < count; i++)
			to[starts[(uint8_t)(from[i].lead >> shift)]++] = from[i];
		from = to;
		to = spare;
	}
	return from;
}

void items_sort_by_lead(void *items, uint32_t count, size_t size, item_lead_fn *lead,
			item_compare_fn *compare)
{
	struct ranked_item *ranked =
		count < RADIX_THRESHOLD ? NULL
					: reallocarray(NULL, count, 2 * sizeof(*ranked) + size);
	char *copy;
	const struct ranked_item *sorted;

	if (!ranked) {
		items_sort(items, count, size, compare);
		return;
	}
	copy = memcpy(ranked + 2 * (size_t)count, items, count * size);
	for (uint32_t i = 0; i < count; i++)
		ranked[i] = (struct ranked_item){ lead(copy + i * size), i };
	sorted = sort_ranked(ranked, ranked + count, count);
	for (uint32_t first = 0, end = 0; first < count; first = end) {
		for (; end < count && sorted[end].lead == sorted[first].lead; end++)
			memcpy((char *)items + end * size, copy + sorted[end].index * size, size);
		items_sort((char *)items + first * size, end - first, size, compare);
	}
	free(ranked);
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
