// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/modules/table.h"

#include "mrtd/modules/module.h"

DEFINE_MTYPE_STATIC(MRT_MODULE, TABLE, "MRT exported table");
DEFINE_MTYPE_STATIC(MRT_MODULE, SENT, "MRT exported record");
DEFINE_MTYPE_STATIC(MRT_MODULE, HINTS, "MRT pending changes");

#define FREED_AT_ONCE 256

struct sent_record {
	struct sent_tree_item item;
	uint64_t id;
	uint32_t sequence;
	uint16_t checksum;
	uint16_t length;
};

static int compare_sent(const struct sent_record *a, const struct sent_record *b)
{
	return numcmp(a->id, b->id);
}

DECLARE_RBTREE_UNIQ(sent_tree, struct sent_record, item, compare_sent);

struct table *table_new(const struct wire_table *key, bool bulk)
{
	struct table *table = XCALLOC(MTYPE_TABLE, sizeof(*table));

	table->key = *key;
	table->bulk = bulk;
	sent_tree_init(&table->sent);
	table_rescan(table);
	return table;
}

static void drop_hints(struct table *table)
{
	XFREE(MTYPE_HINTS, table->hints);
	table->hint_count = 0;
}

bool table_free_some(struct table *table)
{
	for (int i = 0; i < FREED_AT_ONCE; i++) {
		struct sent_record *sent = sent_tree_pop(&table->sent);

		if (!sent) {
			drop_hints(table);
			XFREE(MTYPE_TABLE, table);
			return true;
		}
		XFREE(MTYPE_SENT, sent);
	}
	return false;
}

void table_rescan(struct table *table)
{
	/* A pass under way is finished first: starting again each time could starve its end. */
	if (table->passes_owed == 0)
		table->cursor = 0;
	table->passes_owed = table->cursor ? 2 : 1;
	drop_hints(table);
}

void table_hint(struct table *table, uint64_t id)
{
	bool pass_will_reach_it =
		table->passes_owed > 1 || (table->passes_owed == 1 && id >= table->cursor);

	if (pass_will_reach_it || (table->hint_count && table->hints[table->hint_count - 1] == id))
		return;
	if (table->hint_count == TABLE_MAX_HINTS) {
		table_rescan(table);
		return;
	}
	if (!table->hints)
		table->hints = XMALLOC(MTYPE_HINTS, TABLE_MAX_HINTS * sizeof(*table->hints));
	table->hints[table->hint_count++] = id;
}

bool table_has_work(const struct table *table)
{
	return table->hint_count || table->passes_owed;
}

bool table_is_empty(const struct table *table)
{
	return sent_tree_count(&table->sent) == 0;
}

static void send_record(const struct table *table, uint64_t id, const void *bytes, size_t length)
{
	sender_start_item(WIRE_ITEM_RECORD, sizeof(struct wire_key) + length);
	sender_write(&(struct wire_key){ table->key, id }, sizeof(struct wire_key));
	sender_write(bytes, length);
}

/* Both are of the same id, and either may be NULL. Returns whether they differed. */
static bool reconcile(struct table *table, struct sent_record *sent,
		      const struct igp_record *record)
{
	if (!record || !record->live) {
		if (!sent)
			return false;
		send_record(table, sent->id, NULL, 0);
		sent_tree_del(&table->sent, sent);
		XFREE(MTYPE_SENT, sent);
		return true;
	}
	if (!sent) {
		sent = XMALLOC(MTYPE_SENT, sizeof(*sent));
		sent->id = record->id;
		sent_tree_add(&table->sent, sent);
	} else if (sent->sequence == record->sequence && sent->checksum == record->checksum &&
		   sent->length == record->length) {
		return false;
	}
	sent->sequence = record->sequence;
	sent->checksum = record->checksum;
	sent->length = record->length;
	send_record(table, record->id, record->bytes, record->length);
	return true;
}

static bool follow_hint(struct table *table)
{
	struct sent_record wanted = { .id = table->hints[--table->hint_count] };
	struct igp_record record;
	bool found = igp_seek(&table->key, wanted.id, &record) && record.id == wanted.id;

	if (table->hint_count == 0)
		drop_hints(table);
	return reconcile(table, sent_tree_find(&table->sent, &wanted), found ? &record : NULL);
}

/* One step of a merge of the IGP's table with what was sent. */
static bool advance(struct table *table)
{
	struct sent_record from = { .id = table->cursor };
	struct sent_record *sent = sent_tree_find_gteq(&table->sent, &from);
	struct igp_record record;
	bool found = table->listed && igp_seek(&table->key, table->cursor, &record);
	uint64_t id = MIN(sent ? sent->id : UINT64_MAX, found ? record.id : UINT64_MAX);

	table->cursor = id + 1;
	if (table->cursor == 0 && table->passes_owed)
		table->passes_owed--;
	return reconcile(table, sent && sent->id == id ? sent : NULL,
			 found && record.id == id ? &record : NULL);
}

bool table_step(struct table *table)
{
	return table->hint_count ? follow_hint(table) : advance(table);
}
