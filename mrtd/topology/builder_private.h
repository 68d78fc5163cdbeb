// SPDX-License-Identifier: GPL-2.0-or-later
/* The builder's parts: its table of nodes, and the pairing of half-links into links. */
#ifndef MRTD_TOPOLOGY_BUILDER_PRIVATE_H
#define MRTD_TOPOLOGY_BUILDER_PRIVATE_H

#include "mrtd/topology/array.h"
#include "mrtd/topology/builder.h"

/* Notes on a node that some record mentions. */
struct node_entry {
	struct topology_node node; /* the table owns its name and advert */
	bool exists;		   /* it was added, not just mentioned */
	uint32_t part;		   /* that which the flags came from */
	uint32_t advert_count;
	uint32_t index; /* in the finished topology, or TOPOLOGY_NONE */
};

/* Finds an entry by key in constant time. All zero is an empty table. */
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

/* A half-link between two nodes that exist. */
struct link_end {
	uint32_t from;
	uint32_t to;
	uint32_t metric;
	uint32_t local_id;
	uint64_t tag;
	bool needs_tag;
	bool narrow;
	bool marked; /* found by pairing */
};

struct link_mark {
	uint32_t from;
	uint32_t to; /* TOPOLOGY_NONE covers all of the node's links */
	uint32_t local_id;
};

/*
 * Gives a topology that has its nodes its links, more one-way links, and the drained flag of
 * max-metric routers. Reorders both arrays. Returns false when out of memory.
 */
bool pairing_make_links(struct topology *topology, struct link_end *ends, uint32_t end_count,
			struct link_mark *marks, uint32_t mark_count);

#endif
