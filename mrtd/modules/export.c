// SPDX-License-Identifier: GPL-2.0-or-later
/* Decides what to send mrtd next, in slices short enough for the IGP not to notice. */
#include "mrtd/compat.h"

#include "mrtd/modules/module.h"

#include "mrtd/clock.h"
#include "mrtd/modules/table.h"

#define SLICE_US 2000
#define STEPS_PER_CLOCK_READING 32
#define AUDITED_PER_TICK 256

static struct {
	bool open;
	bool complete;	 /* mrtd has had the whole database */
	bool batch_open; /* records have been sent since the last status */
	/* Those of the status that the tables have followed, and of the one last sent. */
	uint64_t revision;
	uint64_t incarnation;
	uint64_t sent_revision;
	struct table_list_head tables;
} export = { .tables = INIT_DLIST(export.tables) };

/* The tables of earlier sessions: freeing a million records at once would stall the IGP. */
static struct table_list_head discarded = INIT_DLIST(discarded);

static struct table *find_table(const struct wire_table *key)
{
	struct table *table;

	frr_each (table_list, &export.tables, table) {
		if (memcmp(&table->key, key, sizeof(*key)) == 0)
			return table;
	}
	return NULL;
}

static void list_table(uint32_t area, const struct record_type *type)
{
	struct wire_table key = { type->as_scope ? 0 : area, type->as_scope, type->type };
	struct table *table = find_table(&key);

	if (!table) {
		table = table_new(&key, type->bulk);
		table_list_add_tail(&export.tables, table);
	}
	table->listed = true;
}

static void list_tables(void)
{
	struct table *table;

	frr_each (table_list, &export.tables, table) {
		table->listed = false;
		table_rescan(table);
	}
	for (size_t area = 0; area < module_status->header.area_count; area++) {
		for (size_t type = 0; type < igp_record_type_count; type++)
			list_table(module_status->areas[area].id, &igp_record_types[type]);
	}
	export.incarnation = module_status->incarnation;
}

/* Whatever changes the topology also changes an adjacency or the state of SPF, hook or no hook. */
static void follow_status(void)
{
	struct table *table;

	if (export.incarnation != module_status->incarnation)
		list_tables();
	if (export.revision == module_status->revision)
		return;
	export.revision = module_status->revision;
	frr_each (table_list, &export.tables, table) {
		if (!table->bulk)
			table_rescan(table);
	}
}

static void discard(struct table *table)
{
	table_list_del(&export.tables, table);
	table_list_add_tail(&discarded, table);
}

static bool free_discarded(int64_t deadline_us)
{
	while (table_list_count(&discarded) && clock_us() < deadline_us) {
		struct table *table = table_list_pop(&discarded);

		if (!table_free_some(table))
			table_list_add_head(&discarded, table);
	}
	return table_list_count(&discarded) == 0;
}

/* Returns whether these tables are up to date. */
static bool work_on_tables(bool bulk, int64_t deadline_us)
{
	unsigned int steps = 0;
	struct table *table;

	frr_each_safe (table_list, &export.tables, table) {
		if (table->bulk != bulk)
			continue;
		while (table_has_work(table)) {
			if (!sender_has_room() ||
			    (++steps % STEPS_PER_CLOCK_READING == 0 && clock_us() >= deadline_us))
				return false;
			export.batch_open |= table_step(table);
		}
		if (!table->listed && table_is_empty(table))
			discard(table);
	}
	return true;
}

static void end_batch(void)
{
	const struct wire_status *header = &module_status->header;

	if (!export.complete || export.sent_revision != module_status->revision) {
		sender_start_item(WIRE_ITEM_STATUS,
				  WIRE_STATUS_SIZE(header->area_count, header->adjacency_count));
		sender_write(header, sizeof(*header));
		sender_write(module_status->areas, header->area_count * sizeof(struct wire_area));
		sender_write(module_status->adjacencies,
			     header->adjacency_count * sizeof(struct wire_adjacency));
	} else if (export.batch_open) {
		sender_start_item(WIRE_ITEM_BATCH_END, 0);
	}
	export.complete = true;
	export.batch_open = false;
	export.sent_revision = module_status->revision;
	sender_flush();
}

bool export_work(void)
{
	int64_t deadline_us = clock_us() + SLICE_US;
	bool topology_sent, all_sent;

	if (!free_discarded(deadline_us))
		return true;
	if (!export.open || !sender_has_room())
		return false;
	follow_status();
	topology_sent = work_on_tables(false, deadline_us);
	all_sent = topology_sent && work_on_tables(true, deadline_us);
	/* Once mrtd has a database, news of an SPF run does not wait for a flood of externals. */
	if (export.complete ? topology_sent : all_sent)
		end_batch();
	return !all_sent && sender_has_room();
}

void export_audit(void)
{
	size_t turns = table_list_count(&export.tables);
	unsigned int steps = 0;

	/* The tables take turns, so that a large one does not hold up the small ones. */
	for (; turns && steps < AUDITED_PER_TICK && sender_has_room(); turns--) {
		struct table *table = table_list_pop(&export.tables);

		table_list_add_tail(&export.tables, table);
		do
			export.batch_open |= table_step(table);
		while (++steps < AUDITED_PER_TICK && table->cursor && sender_has_room());
	}
}

void module_hint(const struct wire_table *key, uint64_t id)
{
	struct table *table = find_table(key);

	if (table && table->listed)
		table_hint(table, id);
	module_wake();
}

void export_restart(uint32_t session)
{
	struct table *table;

	frr_each_safe (table_list, &export.tables, table)
		discard(table);
	export.open = session != 0;
	export.complete = false;
	export.batch_open = false;
	sender_open(session);
	if (export.open)
		list_tables();
}
