// SPDX-License-Identifier: GPL-2.0-or-later
/* mrt_node_id for each IGP (sections 5.1 and 7). */
#include "support.h"

struct mrt_node_key mrt_key_ospf_router(uint32_t router_id)
{
	return (struct mrt_node_key){ .id = router_id };
}

struct mrt_node_key mrt_key_ospf2_network(uint32_t dr_address, uint32_t dr_router_id)
{
	return (struct mrt_node_key){ dr_address, true, dr_router_id };
}

struct mrt_node_key mrt_key_ospf3_network(uint32_t dr_interface_id, uint32_t dr_router_id)
{
	return (struct mrt_node_key){ dr_interface_id, true, dr_router_id };
}

struct mrt_node_key mrt_key_isis(const uint8_t system_id[6], uint8_t pseudonode_number)
{
	uint64_t id = 0;

	for (int octet = 0; octet < 6; octet++)
		id = id << 8 | system_id[octet];
	return (struct mrt_node_key){ id << 8 | pseudonode_number, pseudonode_number != 0, 0 };
}

int mrt_key_compare(const struct mrt_node_key *a, const struct mrt_node_key *b)
{
	if (a->id != b->id)
		return COMPARE(a->id, b->id);
	if (a->pseudonode != b->pseudonode)
		return COMPARE(a->pseudonode, b->pseudonode);
	return COMPARE(a->designated_router, b->designated_router);
}
