// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtd's copy of one IGP's records. It holds sound ones only, and reports each real change. */
#ifndef MRTD_FEED_STORE_H
#define MRTD_FEED_STORE_H

#include "lib/memory.h"
#include "lib/typesafe.h"

#include "mrtd/feed/feed.h"
#include "mrtd/feed/wire.h"

DECLARE_MGROUP(FEED);

#define STORE_MAX_RECORDS 8000000
#define STORE_MAX_BYTES ((size_t)1 << 30)

PREDECL_RBTREE_UNIQ(record_tree);

struct store {
	enum igp igp;
	const struct feed_handlers *handlers;
	struct record_tree_head records; /* a hash table would stall the loop as it grows */
	size_t shaping_count;
	size_t bytes;
	size_t max_records;
	size_t max_bytes;
	uint32_t generation;
	uint32_t oldest_kept;
	struct stored_record *sweep_at; /* NULL unless a sweep is under way */

	uint64_t changes;
	uint64_t malformed;
	uint64_t malformed_when_logged;
	int64_t quiet_until_ms;
};

void store_init(struct store *store, enum igp igp, const struct feed_handlers *handlers);

/* An empty or malformed record removes what the key held. Returns false if the store is full. */
bool store_put(struct store *store, const struct wire_key *key, const struct lsdb_record *record);

/* A sweep removes the records that have not been put again since the mark. */
void store_mark(struct store *store);
void store_sweep(struct store *store);
/* A sweep goes in short slices, and does only the first by itself. */
void store_sweep_on(struct store *store);

size_t store_count(const struct store *store);
/* As feed_topology_records(). */
struct lsdb_record *store_topology_records(struct store *store, const struct area_key *area,
					   size_t *count);

#endif
