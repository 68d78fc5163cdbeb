// SPDX-License-Identifier: GPL-2.0-or-later
/* Allocates the large tables. */
#include "tools/mrtplan/analysis/table.h"

#include <sys/mman.h>

#include "tools/mrtplan/error.h"

#define HUGE_PAGE ((size_t)2 << 20)

bool network_fits_tables(const struct network *network, GError **error)
{
	size_t count = network->nodes->len;
	g_autofree void *room = NULL;

	if (count > MOST_EVALUATED_NODES)
		return fail_at(error, network->path, 0, "%zu nodes are more than the limit of %d",
			       count, MOST_EVALUATED_NODES);
	room = g_try_malloc(count * count * TABLE_BYTES_PER_PAIR + 1);
	return room || fail(error, "not enough memory to evaluate %zu nodes", count);
}

void *table_new(size_t size)
{
	void *table;

	if (posix_memalign(&table, HUGE_PAGE, size))
		g_error("cannot allocate %zu bytes", size);
	/* Only a hint. Page faults would otherwise take much of the time, on one core at a time. */
	(void)madvise(table, size, MADV_HUGEPAGE);
	return table;
}
