// SPDX-License-Identifier: GPL-2.0-or-later
/* A hash table with linear probing, never more than half full. */
#include "mrtd/topology/builder_private.h"

#include <stdlib.h>
#include <string.h>

#define FIRST_BUCKET_BITS 6
#define MAX_BUCKET_BITS 30

static uint32_t *find_bucket(const struct node_table *table, const struct node_key *key)
{
	uint64_t hash = (key->id * table->multiplier + key->designated_router) * table->multiplier;
	uint32_t mask = (UINT32_C(1) << table->bucket_bits) - 1;

	hash = (hash ^ hash >> 32) * table->multiplier;
	for (uint32_t i = (uint32_t)(hash >> 32);; i++) {
		uint32_t *bucket = &table->buckets[i & mask];

		if (*bucket == 0 ||
		    memcmp(&node_table_entry(table, *bucket - 1)->node.key, key, sizeof(*key)) == 0)
			return bucket;
	}
}

static bool grow(struct node_table *table)
{
	uint32_t bits = table->buckets ? table->bucket_bits + 2 : FIRST_BUCKET_BITS;
	uint32_t *buckets =
		bits <= MAX_BUCKET_BITS ? calloc((size_t)1 << bits, sizeof(*buckets)) : NULL;

	if (!buckets)
		return false;
	free(table->buckets);
	table->buckets = buckets;
	table->bucket_bits = bits;
	/* No router can know this address, and so none can flood ids that all collide. */
	table->multiplier = stable_hash_number(0, (uintptr_t)buckets) | 1;
	for (uint32_t i = 0; i < table->entries.count; i++)
		*find_bucket(table, &node_table_entry(table, i)->node.key) = i + 1;
	return true;
}

uint32_t node_table_mention(struct node_table *table, const struct node_key *key)
{
	uint32_t *bucket;

	if (table->entries.count >= (UINT32_C(1) << table->bucket_bits) / 2 && !grow(table))
		return TOPOLOGY_NONE;
	bucket = find_bucket(table, key);
	if (*bucket == 0) {
		struct node_entry entry = { .node.key = *key, .index = TOPOLOGY_NONE };

		if (!growing_array_append(&table->entries, &entry, sizeof(entry)))
			return TOPOLOGY_NONE;
		*bucket = table->entries.count;
	}
	return *bucket - 1;
}

void node_table_clear(struct node_table *table)
{
	for (uint32_t i = 0; i < table->entries.count; i++)
		topology_node_clear(&node_table_entry(table, i)->node);
	free(table->entries.items);
	free(table->buckets);
	*table = (struct node_table){ 0 };
}
