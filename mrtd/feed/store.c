// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/feed/store.h"

#include "lib/log.h"

#include "mrtd/clock.h"

DEFINE_MGROUP(FEED, "MRT feed");
DEFINE_MTYPE_STATIC(FEED, RECORD, "Link-state record");

#define VISITS_PER_SLICE 1024
#define LOG_INTERVAL_MS 10000
#define ISIS_HEADER_SIZE 27
#define ISIS_TLV_AUTHENTICATION 10

struct stored_record {
	struct record_tree_item item;
	struct wire_key key;
	uint32_t generation;
	uint16_t length;
	bool shapes_topology;
	uint8_t bytes[];
};

struct span {
	size_t start;
	size_t end;
};

/* The header fields that a refresh changes: the age, then the sequence number and checksum. */
static const struct span refreshed_fields[IGP_COUNT][2] = {
	[IGP_OSPF] = { { 0, 2 }, { 12, 18 } },	 /* RFC 2328, A.4.1 */
	[IGP_OSPF6] = { { 0, 2 }, { 12, 18 } },	 /* RFC 5340, A.4.2 */
	[IGP_ISIS] = { { 10, 12 }, { 20, 26 } }, /* ISO 10589, 9.8 */
};

/* Those that shape a topology come first, so that listing them passes no million externals. */
static int compare_records(const struct stored_record *a, const struct stored_record *b)
{
	if (a->shapes_topology != b->shapes_topology)
		return a->shapes_topology ? -1 : 1;
	return memcmp(&a->key.table, &b->key.table, sizeof(a->key.table))
		       ?: numcmp(a->key.id, b->key.id);
}

DECLARE_RBTREE_UNIQ(record_tree, struct stored_record, item, compare_records);

static struct stored_record *find(struct store *store, const struct wire_key *key)
{
	struct stored_record other = { .key = *key },
			     shaping = { .key = *key, .shapes_topology = true };

	return record_tree_find(&store->records, &shaping)
		       ?: record_tree_find(&store->records, &other);
}

static struct area_key scope_of(const struct store *store, const struct wire_key *key)
{
	return (struct area_key){ key->table.area, store->igp, key->table.as_scope };
}

static struct lsdb_record view_of(const struct stored_record *record)
{
	return (struct lsdb_record){ record->bytes, record->length };
}

/* An LSP's HMAC covers its sequence number, so a refresh changes that too (RFC 5304, 2). */
static struct span authentication_of(enum igp igp, const struct lsdb_record *record)
{
	size_t at = ISIS_HEADER_SIZE;

	while (igp == IGP_ISIS && at + 2 <= record->length) {
		size_t end = MIN(at + 2 + record->bytes[at + 1], record->length);

		if (record->bytes[at] == ISIS_TLV_AUTHENTICATION)
			return (struct span){ at + 2, end };
		at = end;
	}
	return (struct span){ record->length, record->length };
}

static bool is_refresh(enum igp igp, const struct stored_record *old,
		       const struct lsdb_record *record)
{
	const struct span ignored[] = {
		refreshed_fields[igp][0],
		refreshed_fields[igp][1],
		authentication_of(igp, record),
		{ record->length, record->length },
	};
	size_t at = 0;

	if (old->length != record->length || record->length < ignored[1].end)
		return false;
	for (size_t i = 0; i < array_size(ignored); i++) {
		if (memcmp(old->bytes + at, record->bytes + at, ignored[i].start - at) != 0)
			return false;
		at = ignored[i].end;
	}
	return true;
}

/* Either record may be NULL. */
static void replace(struct store *store, struct stored_record *old, struct stored_record *new)
{
	struct area_key scope = scope_of(store, old ? &old->key : &new->key);
	struct lsdb_record before, after;

	if (old) {
		before = view_of(old);
		if (old == store->sweep_at)
			store->sweep_at = record_tree_next(&store->records, old);
		record_tree_del(&store->records, old);
		store->bytes -= old->length;
		store->shaping_count -= old->shapes_topology;
	}
	if (new) {
		after = view_of(new);
		record_tree_add(&store->records, new);
		store->bytes += new->length;
		store->shaping_count += new->shapes_topology;
	}
	store->changes++;
	store->handlers->record_changed(&scope, old ? &before : NULL, new ? &after : NULL);
	XFREE(MTYPE_RECORD, old);
}

static bool is_sound(struct store *store, const struct wire_key *key,
		     const struct lsdb_record *record)
{
	const char *fault = frontend_check(store->igp, record);
	struct area_key scope = scope_of(store, key);
	char area[IDENTITY_TEXT_SIZE];

	store->malformed += fault != NULL;
	if (!fault || clock_ms() < store->quiet_until_ms)
		return !fault;
	zlog_warn("Skipping a malformed record from %s (area %s, type %#x, key %016" PRIx64
		  "): %s; %" PRIu64 " skipped since the last report",
		  igp_daemon_name(store->igp), area_key_format(&scope, area), key->table.type,
		  key->id, fault, store->malformed - store->malformed_when_logged);
	store->malformed_when_logged = store->malformed;
	store->quiet_until_ms = clock_ms() + LOG_INTERVAL_MS;
	return false;
}

bool store_put(struct store *store, const struct wire_key *key, const struct lsdb_record *record)
{
	struct stored_record *old = find(store, key);
	struct stored_record *new;

	if (record->length == 0 || !is_sound(store, key, record)) {
		if (old)
			replace(store, old, NULL);
		return true;
	}
	if (old && is_refresh(store->igp, old, record)) {
		old->generation = store->generation;
		return true;
	}
	if (store_count(store) + !old > store->max_records ||
	    store->bytes - (old ? old->length : 0) + record->length > store->max_bytes)
		return false;

	new = XMALLOC(MTYPE_RECORD, sizeof(*new) + record->length);
	*new = (struct stored_record){
		.key = *key,
		.generation = store->generation,
		.length = record->length,
		.shapes_topology = frontend_shapes_topology(store->igp, record),
	};
	memcpy(new->bytes, record->bytes, record->length);
	replace(store, old, new);
	return true;
}

void store_mark(struct store *store)
{
	store->generation++;
}

void store_sweep_on(struct store *store)
{
	for (int i = 0; i < VISITS_PER_SLICE && store->sweep_at; i++) {
		if (store->sweep_at->generation < store->oldest_kept)
			replace(store, store->sweep_at, NULL);
		else
			store->sweep_at = record_tree_next(&store->records, store->sweep_at);
	}
}

void store_sweep(struct store *store)
{
	store->oldest_kept = store->generation;
	store->sweep_at = record_tree_first(&store->records);
	store_sweep_on(store);
}

void store_init(struct store *store, enum igp igp, const struct feed_handlers *handlers)
{
	*store = (struct store){
		.igp = igp,
		.handlers = handlers,
		.max_records = STORE_MAX_RECORDS,
		.max_bytes = STORE_MAX_BYTES,
	};
	record_tree_init(&store->records);
}

size_t store_count(const struct store *store)
{
	return record_tree_count(&store->records);
}

struct lsdb_record *store_topology_records(struct store *store, const struct area_key *area,
					   size_t *count)
{
	struct lsdb_record *records = malloc((store->shaping_count + 1) * sizeof(*records));
	struct stored_record *record = record_tree_first(&store->records);

	*count = 0;
	for (size_t i = 0; records && i < store->shaping_count; i++) {
		if (record->key.table.area == area->id &&
		    record->key.table.as_scope == area->as_scope)
			records[(*count)++] = view_of(record);
		record = record_tree_next(&store->records, record);
	}
	return records;
}
