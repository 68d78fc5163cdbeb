// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/core/rib.h"
#include "mrtd/frr/router.h"
#include "mrtd/show/sender.h"

static bool is_colour_address(const struct advert *advert, const struct net_address *address)
{
	return advert && (net_address_compare(&advert->address[COLOUR_RED], address) == 0 ||
			  net_address_compare(&advert->address[COLOUR_BLUE], address) == 0);
}

/* OSPFv2 calls each end of a numbered link by its address. */
static uint32_t find_by_link(const struct topology *topology, const struct net_address *address)
{
	uint32_t id;

	if (topology->area.igp != IGP_OSPF)
		return TOPOLOGY_NONE;
	memcpy(&id, address->bytes, sizeof(id));
	for (uint32_t i = 0; i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		for (int end = 0; end < 2; end++)
			if (link->local_id[end] == ntohl(id) &&
			    !topology->nodes[link->node[end]].key.pseudonode)
				return link->node[end];
	}
	return TOPOLOGY_NONE;
}

static bool are_neighbours(const struct topology *topology, uint32_t a, uint32_t b)
{
	uint32_t link;

	for (uint32_t lan = 0; a != b && lan < topology->node_count; lan++)
		if (topology->nodes[lan].key.pseudonode &&
		    topology_find_links(topology, a, lan, &link) &&
		    topology_find_links(topology, lan, b, &link))
			return true;
	return topology_find_links(topology, a, b, &link);
}

/* Both ends of a link advertise its subnet, so the hop before must tell them apart. */
static uint32_t find_by_prefix(const struct topology *topology, const struct net_address *address,
			       uint32_t previous)
{
	const struct route *route = rib_match(router_core(), address);
	const struct claim_set *claims = route ? route->group->key.claims : NULL;
	uint32_t found = TOPOLOGY_NONE;

	for (size_t i = 0; claims && i < claims->count; i++) {
		uint32_t owner = topology_find_node(topology, &claims->claims[i].claim.owner);

		if (area_key_compare(&claims->claims[i].scope, &topology->area) != 0 ||
		    claims->claims[i].claim.kind != CLAIM_INTRA_AREA || owner == TOPOLOGY_NONE ||
		    owner == found || topology->nodes[owner].key.pseudonode ||
		    (previous != TOPOLOGY_NONE && !are_neighbours(topology, previous, owner)))
			continue;
		if (found != TOPOLOGY_NONE)
			return TOPOLOGY_NONE;
		found = owner;
	}
	return found;
}

uint32_t sender_find(const struct topology *topology, const struct net_address *address,
		     const struct node_key *previous_hop)
{
	uint32_t node = find_by_link(topology, address);

	for (uint32_t i = 0; node == TOPOLOGY_NONE && i < topology->node_count; i++)
		if (is_colour_address(topology->nodes[i].advert, address))
			node = i;
	if (node != TOPOLOGY_NONE)
		return node;
	return find_by_prefix(topology, address,
			      previous_hop ? topology_find_node(topology, previous_hop)
					   : TOPOLOGY_NONE);
}
