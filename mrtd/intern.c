// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "lib/jhash.h"
#include "lib/typesafe.h"

#include "mrtd/intern.h"

DEFINE_MGROUP(MRTD, "mrtd");
DEFINE_MTYPE_STATIC(MRTD, INTERNED, "MRT shared value");

PREDECL_HASH(values);

struct interned {
	struct values_item item;
	uint32_t references;
	uint32_t size;
	const void *bytes; /* `copy`, except in the key of a lookup */
	uint64_t copy[];
};

static int compare(const struct interned *a, const struct interned *b)
{
	return a->size != b->size ? numcmp(a->size, b->size) : memcmp(a->bytes, b->bytes, a->size);
}

static uint32_t hash(const struct interned *value)
{
	return jhash(value->bytes, value->size, 0);
}

DECLARE_HASH(values, struct interned, item, compare, hash);

static struct values_head values = INIT_HASH(values);

static struct interned *holder_of(const void *value)
{
	return (struct interned *)((uintptr_t)value - offsetof(struct interned, copy));
}

const void *intern(const void *bytes, size_t size)
{
	struct interned key = { .size = size, .bytes = bytes };
	struct interned *holder = values_find(&values, &key);

	if (!holder) {
		holder = XCALLOC(MTYPE_INTERNED, sizeof(*holder) + size);
		holder->size = size;
		holder->bytes = memcpy(holder->copy, bytes, size);
		values_add(&values, holder);
	}
	holder->references++;
	return holder->copy;
}

const void *intern_retain(const void *value)
{
	if (value)
		holder_of(value)->references++;
	return value;
}

void intern_release(const void *value)
{
	struct interned *holder;

	if (!value)
		return;
	holder = holder_of(value);
	if (--holder->references)
		return;
	values_del(&values, holder);
	XFREE(MTYPE_INTERNED, holder);
}
