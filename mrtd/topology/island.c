// SPDX-License-Identifier: GPL-2.0-or-later
/* Judges membership from the adverts, and digests what the trees depend on. */
#include "mrtd/topology/island.h"

#include <stdlib.h>
#include <string.h>

#include "mrtd/topology/array.h"

static const struct {
	const char *name;
	const char *phrase;
} membership_texts[MEMBERSHIP_COUNT] = {
	[MEMBERSHIP_OK] = { "ok", "takes part in MRT" },
	[MEMBERSHIP_NO_ADVERT] = { "noAdvert", "does not advertise MRT" },
	[MEMBERSHIP_OTHER_PORT] = { "otherPort", "uses another UDP port" },
	[MEMBERSHIP_OTHER_BLOCKS] = { "otherBlocks", "uses other colour blocks" },
	[MEMBERSHIP_ADDRESS_OUTSIDE_BLOCK] = { "addressOutsideBlock",
					       "has a colour address outside its block" },
	[MEMBERSHIP_ADDRESS_CLASH] = { "addressClash", "has another router's colour address" },
};

struct address_use {
	struct net_address address;
	uint32_t node;
};

const char *membership_name(enum membership membership)
{
	return membership_texts[membership].name;
}

const char *membership_describe(enum membership membership)
{
	return membership_texts[membership].phrase;
}

static enum membership judge_advert(const struct advert *advert, const struct advert *reference)
{
	if (!advert)
		return MEMBERSHIP_NO_ADVERT;
	if (advert->udp_port != reference->udp_port)
		return MEMBERSHIP_OTHER_PORT;
	if (memcmp(advert->block, reference->block, sizeof(advert->block)) != 0)
		return MEMBERSHIP_OTHER_BLOCKS;
	for (int colour = 0; colour < COLOUR_COUNT; colour++)
		if (!advert_block_holds(&advert->block[colour], &advert->address[colour]))
			return MEMBERSHIP_ADDRESS_OUTSIDE_BLOCK;
	return MEMBERSHIP_OK;
}

/* Any order that brings equal addresses together will do. */
static uint64_t fold_address(const void *use)
{
	uint32_t words[4];

	memcpy(words, ((const struct address_use *)use)->address.bytes, sizeof(words));
	return words[0] ^ words[1] ^ words[2] ^ words[3];
}

static int compare_address_uses(const void *a, const void *b)
{
	const struct address_use *left = a;
	const struct address_use *right = b;
	int order = compare_numbers(fold_address(a), fold_address(b));

	if (order == 0)
		order = net_address_compare(&left->address, &right->address);
	return order ? order : compare_numbers(left->node, right->node);
}

/* The lowest id keeps an address, even if it has lost its other one. */
static bool find_clashes(const struct topology *topology, enum membership *membership)
{
	struct address_use *uses =
		items_allocate(topology->node_count, COLOUR_COUNT * sizeof(*uses));
	uint32_t count = 0;

	if (!uses)
		return false;
	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct advert *advert = topology->nodes[i].advert;

		if (!advert || membership[i] != MEMBERSHIP_OK)
			continue;
		for (int colour = 0; colour < COLOUR_COUNT; colour++)
			uses[count++] = (struct address_use){ advert->address[colour], i };
	}
	items_sort_by_lead(uses, count, sizeof(*uses), fold_address, compare_address_uses);
	for (uint32_t i = 1; i < count; i++)
		if (net_address_compare(&uses[i - 1].address, &uses[i].address) == 0)
			membership[uses[i].node] = MEMBERSHIP_ADDRESS_CLASH;
	free(uses);
	return true;
}

static const struct advert *reference_advert(const struct topology *topology, uint32_t viewpoint)
{
	if (viewpoint < topology->node_count && topology->nodes[viewpoint].advert)
		return topology->nodes[viewpoint].advert;
	for (uint32_t i = 0; i < topology->node_count; i++)
		if (topology->nodes[i].advert)
			return topology->nodes[i].advert;
	return NULL;
}

enum membership *island_judge(const struct topology *topology, uint32_t viewpoint)
{
	const struct advert *reference = reference_advert(topology, viewpoint);
	enum membership *membership = items_allocate(topology->node_count, sizeof(*membership));

	if (!membership)
		return NULL;
	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct topology_node *node = &topology->nodes[i];

		if (node->key.pseudonode)
			membership[i] = MEMBERSHIP_OK;
		else if (reference)
			membership[i] = judge_advert(node->advert, reference);
		else
			membership[i] = MEMBERSHIP_NO_ADVERT;
	}
	if (find_clashes(topology, membership))
		return membership;
	free(membership);
	return NULL;
}

static uint64_t digest_member(uint64_t digest, uint32_t node, const struct advert *advert)
{
	digest = stable_hash_number(digest, join_numbers(node, advert->root_priority));
	digest = stable_hash_number(digest, advert->udp_port);
	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		const struct net_address *address = &advert->address[colour];

		digest = stable_hash(digest, address->bytes, net_address_size(address));
		digest = stable_hash_number(digest, advert->block[colour].length);
	}
	return digest;
}

uint64_t island_digest(const struct topology *topology, const enum membership *membership)
{
	uint64_t digest = topology_graph_digest(topology);

	for (uint32_t i = 0; i < topology->node_count; i++)
		if (membership[i] == MEMBERSHIP_OK && topology->nodes[i].advert)
			digest = digest_member(digest, i, topology->nodes[i].advert);
	for (uint32_t i = 0; i < topology->link_count; i++)
		if (topology->links[i].ineligible)
			digest = stable_hash_number(digest, i);
	return digest ? digest : 1;
}
