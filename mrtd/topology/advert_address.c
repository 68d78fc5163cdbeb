// SPDX-License-Identifier: GPL-2.0-or-later
/* Derives colour addresses, and tells which ones a block may hold (doc/advert.md). */
#include "mrtd/topology/advert.h"

/* Sets the host bits of the block's address from a pattern of 128 bits. */
static struct net_address fill_host_bits(const struct net_prefix *block, uint64_t high,
					 uint64_t low)
{
	struct net_address address = block->address;
	size_t bits = 8 * net_address_size(&address);

	for (size_t bit = block->length; bit < bits; bit++) {
		size_t place = bits - 1 - bit;

		if ((place < 64 ? low : high) >> place % 64 & 1)
			address.bytes[bit / 8] |= (uint8_t)(0x80U >> bit % 8);
	}
	return address;
}

bool advert_block_holds(const struct net_prefix *block, const struct net_address *address)
{
	struct net_address last = fill_host_bits(block, UINT64_MAX, UINT64_MAX);

	return net_prefix_contains(block, address) &&
	       net_address_compare(address, &block->address) != 0 &&
	       net_address_compare(address, &last) != 0;
}

struct net_address advert_derive_address(const struct net_prefix *block,
					 const struct area_key *area, const struct node_key *router,
					 uint32_t attempt)
{
	size_t bits = 8 * net_address_size(&block->address);
	size_t host_bits = bits > block->length ? bits - block->length : 0;
	uint64_t last = host_bits < 64 ? (UINT64_C(1) << host_bits) - 1 : UINT64_MAX;
	uint64_t hash = stable_hash_number(0, area->igp);

	if (host_bits < 2)
		return (struct net_address){ 0 };
	hash = stable_hash_number(hash, area->id);
	hash = stable_hash_number(hash, router->id);
	hash = stable_hash_number(hash, attempt);
	return fill_host_bits(block, 0, 1 + hash % (last - 1));
}
