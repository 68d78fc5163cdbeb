// SPDX-License-Identifier: GPL-2.0-or-later
/* What the two OSPF daemons have in common: LSAs in route tables, keyed by two 32-bit fields. */
#ifndef MRTD_MODULES_OSPF_TABLE_H
#define MRTD_MODULES_OSPF_TABLE_H

#include "lib/table.h"

/* Takes the fields in network order. */
static inline uint64_t lsa_table_id(uint32_t first, uint32_t second)
{
	return (uint64_t)ntohl(first) << 32 | ntohl(second);
}

/* The first LSA whose key is at least `key`, or NULL. */
static inline void *lsa_table_seek(struct route_table *table, const struct prefix *key)
{
	struct route_node *node = route_node_lookup(table, key);
	void *lsa;

	if (!node)
		node = route_table_get_next(table, key);
	while (node && !node->info)
		node = route_next(node);
	if (!node)
		return NULL;
	lsa = node->info;
	route_unlock_node(node);
	return lsa;
}

#endif
