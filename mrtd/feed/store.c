// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/feed/store.h"

#include "lib/jhash.h"
#include "lib/log.h"

#include "mrtd/clock.h"

DEFINE_MGROUP(FEED, "MRT feed");
DEFINE_MTYPE_STATIC(FEED, RECORD, "Link-state record");

#define LOG_INTERVAL_MS 10000
#define ISIS_HEADER_SIZE 27
#define ISIS_TLV_AUTHENTICATION 10

struct stored_record {
	struct record_hash_item item;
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

static int compare_records(const struct stored_record *a, const struct stored_record *b)
{
	return memcmp(&a->key, &b->key, sizeof(a->key));
}

static uint32_t hash_record(const struct stored_record *record)
{
	return jhash(&record->key, sizeof(record->key), 0);
}

DECLARE_HASH(record_hash, struct stored_record, item, compare_records, hash_record);

static struct record_hash_head *home_of(struct store *store, const struct stored_record *record)
{
	return record->shapes_topology ? &store->shaping : &store->others;
}

static struct stored_record *find(struct store *store, const struct wire_key *key)
{
	struct stored_record wanted = { .key = *key };
	struct stored_record *record = record_hash_find(&store->shaping, &wanted);

	return record ? record : record_hash_find(&store->others, &wanted);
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
		record_hash_del(home_of(store, old), old);
		store->bytes -= old->length;
	}
	if (new) {
		after = view_of(new);
		record_hash_add(home_of(store, new), new);
		store->bytes += new->length;
	}
	store->changes++;
	store->handlers->record_changed(&scope, old ? &before : NULL, new ? &after : NULL);
	XFREE(MTYPE_RECORD, old);
}

static void note_malformed(struct store *store, const struct wire_key *key, const char *fault)
{
	struct area_key scope = scope_of(store, key);
	char area[IDENTITY_TEXT_SIZE];

	store->malformed++;
	if (clock_ms() < store->quiet_until_ms)
		return;
	zlog_warn("Skipping a malformed record from %s (area %s, type %#x, key %016" PRIx64
		  "): %s; %" PRIu64 " skipped since the last report",
		  igp_daemon_name(store->igp), area_key_format(&scope, area), key->table.type,
		  key->id, fault, store->malformed - store->malformed_when_logged);
	store->malformed_when_logged = store->malformed;
	store->quiet_until_ms = clock_ms() + LOG_INTERVAL_MS;
}

static bool is_sound(struct store *store, const struct wire_key *key,
		     const struct lsdb_record *record)
{
	const char *fault = frontend_check(store->igp, record);

	if (fault)
		note_malformed(store, key, fault);
	return !fault;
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

/* A hash table that shrinks reorders its chains, so it cannot be emptied during a walk. */
static void sweep_hash(struct store *store, struct record_hash_head *hash)
{
	struct stored_record **stale, *record;
	size_t count = 0;

	stale = XMALLOC(MTYPE_TMP, (record_hash_count(hash) + 1) * sizeof(*stale));
	frr_each (record_hash, hash, record) {
		if (record->generation != store->generation)
			stale[count++] = record;
	}
	for (size_t i = 0; i < count; i++)
		replace(store, stale[i], NULL);
	XFREE(MTYPE_TMP, stale);
}

void store_sweep(struct store *store)
{
	sweep_hash(store, &store->others);
	sweep_hash(store, &store->shaping);
}

void store_init(struct store *store, enum igp igp, const struct feed_handlers *handlers)
{
	*store = (struct store){
		.igp = igp,
		.handlers = handlers,
		.max_records = STORE_MAX_RECORDS,
		.max_bytes = STORE_MAX_BYTES,
	};
	record_hash_init(&store->shaping);
	record_hash_init(&store->others);
}

void store_clear(struct store *store)
{
	store_mark(store);
	store_sweep(store);
}

size_t store_count(const struct store *store)
{
	return record_hash_count(&store->shaping) + record_hash_count(&store->others);
}

struct lsdb_record *store_topology_records(struct store *store, const struct area_key *area,
					   size_t *count)
{
	struct lsdb_record *records =
		malloc((record_hash_count(&store->shaping) + 1) * sizeof(*records));
	struct stored_record *record;

	*count = 0;
	if (!records)
		return NULL;
	frr_each (record_hash, &store->shaping, record) {
		if (record->key.table.area == area->id &&
		    record->key.table.as_scope == area->as_scope)
			records[(*count)++] = view_of(record);
	}
	return records;
}
