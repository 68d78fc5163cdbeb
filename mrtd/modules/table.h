// SPDX-License-Identifier: GPL-2.0-or-later
/* Remembers what mrtd has been sent of one of the IGP's tables, and sends what differs. */
#ifndef MRTD_MODULES_TABLE_H
#define MRTD_MODULES_TABLE_H

#include "lib/typesafe.h"
#include "lib/typerb.h"

#include "mrtd/modules/igp.h"

#define TABLE_MAX_HINTS 4096

PREDECL_RBTREE_UNIQ(sent_tree);
PREDECL_DLIST(table_list);

struct table {
	struct table_list_item item;
	struct wire_table key;
	bool bulk;
	bool listed; /* its area is in the status */

	struct sent_tree_head sent;
	uint64_t cursor;	  /* where the comparison goes on */
	unsigned int passes_owed; /* counting the one under way */
	size_t hint_count;
	uint64_t *hints;
};

DECLARE_DLIST(table_list, struct table, item);

struct table *table_new(const struct wire_table *key, bool bulk);
/* Frees part of the table, and returns true once all of it is gone. */
bool table_free_some(struct table *table);

/* These say that one record, or any, may have changed. */
void table_hint(struct table *table, uint64_t id);
void table_rescan(struct table *table);

bool table_has_work(const struct table *table);
bool table_is_empty(const struct table *table);

/* Compares one record: a hinted one, or else the next in turn. Returns whether it sent anything. */
bool table_step(struct table *table);

#endif
