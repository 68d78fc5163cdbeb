// SPDX-License-Identifier: GPL-2.0-or-later
#include <uthash.h>

#include "mrtd/core/intern.h"
#include "mrtd/core/memory.h"

struct interned {
	UT_hash_handle hh;
	struct intern_table *table;
	size_t references;
	uint64_t copy[];
};

static struct interned *holder_of(const void *value)
{
	return (struct interned *)((uintptr_t)value - offsetof(struct interned, copy));
}

const void *intern(struct intern_table *table, const void *bytes, size_t size)
{
	struct interned *holder;

	HASH_FIND(hh, table->values, bytes, size, holder);
	if (!holder) {
		holder = core_allocate(MEMORY_SHARED, sizeof(*holder) + size);
		holder->table = table;
		memcpy(holder->copy, bytes, size);
		HASH_ADD_KEYPTR(hh, table->values, holder->copy, size, holder);
	}
	holder->references++;
	return holder->copy;
}

const void *intern_scratch(struct intern_table *table, void *bytes, size_t size)
{
	const void *value = intern(table, bytes, size);

	scratch_free(bytes);
	return value;
}

const void *intern_retain(const void *value)
{
	if (value)
		holder_of(value)->references++;
	return value;
}

void intern_release(const void *value)
{
	struct interned *holder = value ? holder_of(value) : NULL;

	if (!holder || --holder->references)
		return;
	HASH_DEL(holder->table->values, holder);
	core_deallocate(MEMORY_SHARED, holder);
}
