// SPDX-License-Identifier: GPL-2.0-or-later
/* Results of SPFs, kept by key. */
#ifndef MRT_TABLES_H
#define MRT_TABLES_H

#include "support.h"

enum table_kind {
	DISTANCES,
	MARKED_DISTANCES,
	MARGINS,
	SURVIVORS,
};

struct tables {
	VECTOR(uint64_t *) list; /* each has a value per node */
	struct index by_key;
};

static inline uint64_t table_key(enum table_kind kind, uint32_t subject, uint8_t variant)
{
	return (uint64_t)kind << 40 | (uint64_t)variant << 32 | subject;
}

const uint64_t *tables_find(const struct tables *tables, uint64_t key);
void tables_forget(struct tables *tables);
void tables_release(struct tables *tables);

#endif
