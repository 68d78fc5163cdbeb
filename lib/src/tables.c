// SPDX-License-Identifier: GPL-2.0-or-later
#include "tables.h"

const uint64_t *tables_find(const struct tables *tables, uint64_t key)
{
	size_t probe = 0;
	uint32_t position = index_next(&tables->by_key, key, &probe);

	return position == NONE ? NULL : tables->list.items[position];
}

void tables_forget(struct tables *tables)
{
	while (tables->list.count)
		free(tables->list.items[--tables->list.count]);
	index_clear(&tables->by_key);
}

void tables_release(struct tables *tables)
{
	tables_forget(tables);
	free(tables->list.items);
	free(tables->by_key.slots);
}
