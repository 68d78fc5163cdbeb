// SPDX-License-Identifier: GPL-2.0-or-later
/* The builder's notes on each node that any record mentions, found by key in constant time. */
#ifndef MRTD_TOPOLOGY_NODE_TABLE_H
#define MRTD_TOPOLOGY_NODE_TABLE_H

#include "mrtd/topology/array.h"
#include "mrtd/topology/topology.h"

struct node_entry {
	struct topology_node node; /* the table owns its name and advert */
	bool exists;		   /* it was added, not just mentioned */
	uint32_t part;		   /* that which the flags came from */
	uint32_t advert_count;
	uint32_t index; /* in the finished topology, or TOPOLOGY_NONE */
};

/* All zero is an empty table. */
struct node_table {
	struct growing_array entries; /* in order of first mention */
	uint32_t *buckets;	      /* an entry's number plus one, or 0 */
	uint32_t bucket_bits;
	uint64_t multiplier;
};

/* The number of the key's entry, which is made if need be; TOPOLOGY_NONE when out of memory. */
uint32_t node_table_mention(struct node_table *table, const struct node_key *key);
void node_table_clear(struct node_table *table);

/* Valid until the next mention. */
static inline struct node_entry *node_table_entry(const struct node_table *table, uint32_t number)
{
	return (struct node_entry *)table->entries.items + number;
}

#endif
