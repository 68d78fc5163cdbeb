// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

bool vector_grow(void *items_pointer, size_t *capacity, size_t wanted, size_t item_size)
{
	size_t count = wanted > 2 * *capacity ? wanted : 2 * *capacity;
	void *items;

	if (count > SIZE_MAX / 2 / item_size)
		return false;
	memcpy(&items, items_pointer, sizeof(items));
	items = realloc(items, count * item_size);
	if (!items)
		return false;
	memcpy(items_pointer, &items, sizeof(items));
	*capacity = count;
	return true;
}

static void place(struct index *index, struct index_slot slot)
{
	size_t at = scramble(slot.key);

	while (index->slots[at & (index->size - 1)].position != NONE)
		at++;
	index->slots[at & (index->size - 1)] = slot;
	index->count++;
}

static bool enlarge(struct index *index)
{
	struct index larger = { .size = index->size ? 2 * index->size : 32 };

	larger.slots = calloc(larger.size, sizeof(*larger.slots));
	if (!larger.slots)
		return false;
	memset(larger.slots, 0xff, larger.size * sizeof(*larger.slots));
	for (size_t at = 0; at < index->size; at++)
		if (index->slots[at].position != NONE)
			place(&larger, index->slots[at]);
	free(index->slots);
	*index = larger;
	return true;
}

bool index_add(struct index *index, uint64_t key, uint32_t position)
{
	if (2 * index->count >= index->size && !enlarge(index))
		return false;
	place(index, (struct index_slot){ key, position });
	return true;
}

void index_clear(struct index *index)
{
	if (index->count)
		memset(index->slots, 0xff, index->size * sizeof(*index->slots));
	index->count = 0;
}
