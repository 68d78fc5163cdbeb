// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/network.h"

#include <string.h>

#define IPV4_IN_IPV6 96

static struct net_address port_address(const struct router *router, uint32_t link)
{
	uint8_t number = router->config.number;

	if (router->network->family == AF_INET)
		return (struct net_address){ AF_INET, { 100, 64, link, number } };
	return (struct net_address){ AF_INET6, { 0xfe, 0x80, [14] = link, number } };
}

/* OSPFv3 routes a scenario's prefixes within fd00::/96. */
static struct net_prefix in_family(const struct net_prefix *prefix, uint32_t family)
{
	struct net_prefix mapped = { { AF_INET6, { 0xfd } }, IPV4_IN_IPV6 + prefix->length };

	if (family == AF_INET || !prefix->length)
		return (struct net_prefix){ family == AF_INET
						    ? prefix->address
						    : (struct net_address){ .family = family },
					    prefix->length };
	memcpy(mapped.address.bytes + IPV4_IN_IPV6 / 8, prefix->address.bytes, 4);
	return mapped;
}

static void nest_prefixes(struct network *network)
{
	const struct net_prefix *prefixes = network->prefixes;

	for (uint32_t i = 0; i < network->prefix_count; i++) {
		uint32_t *wider = &network->wider[i];

		*wider = NONE;
		for (uint32_t j = 0; j < network->prefix_count; j++) {
			if (prefixes[j].length > prefixes[i].length ||
			    !net_prefix_contains(&prefixes[j], &prefixes[i].address))
				continue;
			network->within[j] |= BIT(i);
			if (j != i &&
			    (*wider == NONE || prefixes[j].length > prefixes[*wider].length))
				*wider = j;
		}
	}
}

static int compare_arcs(const void *a, const void *b)
{
	const struct arc *left = a, *right = b;

	return left->link != right->link
		       ? (int)left->link - (int)right->link
		       : net_address_compare(&left->hop.gateway, &right->hop.gateway);
}

static void attach(struct router *router, uint32_t link, uint32_t port)
{
	const struct link_config *config = &router->network->scenario->links[link];

	router->links |= BIT(link);
	router->costs[link] = port && config->back ? config->back : config->cost;
	for (uint32_t i = 0; i < config->port_count; i++) {
		struct router *peer = &router->network->routers[config->routers[i]];

		if (i != port)
			router->arcs[router->arc_count++] = (struct arc){
				link, peer, .hop = { ifindex_of(link), port_address(peer, link) }
			};
	}
	qsort(router->arcs, router->arc_count, sizeof(*router->arcs), compare_arcs);
}

static void init_router(struct network *network, uint32_t index)
{
	struct router *router = &network->routers[index];

	router->network = network;
	router->index = index;
	router->config = network->scenario->routers[index];
	if (router->config.areas & BIT(BACKBONE) && router->config.areas != BIT(BACKBONE))
		network->borders |= BIT(index);
	router->key = network->igp == IGP_ISIS ? node_key_isis(router->config.number << 8)
					       : node_key_router(10 << 24 | router->config.number);
}

void network_init(struct network *network, const struct scenario *scenario)
{
	network->scenario = scenario;
	network->igp = scenario->igp;
	network->family = scenario->igp == IGP_OSPF6 ? AF_INET6 : AF_INET;
	network->router_count = scenario->router_count;
	network->records = g_ptr_array_new_with_free_func(g_free);
	agenda_init(&network->agenda);

	for (uint32_t i = 0; i < scenario->router_count; i++)
		init_router(network, i);
	for (uint32_t link = 0; link < scenario->link_count; link++)
		for (uint32_t port = 0; port < scenario->links[link].port_count; port++)
			attach(&network->routers[scenario->links[link].routers[port]], link, port);
	for_each_router (router, network) {
		for (struct arc *arc = router->arcs; arc < router->arcs + router->arc_count; arc++)
			arc->reverse = router_find_arc(arc->peer, arc->link, router->index);
		router_sense(router);
	}

	network->prefix_count = scenario->prefix_count;
	for (uint32_t i = 0; i < scenario->prefix_count; i++)
		network->prefixes[i] = in_family(&scenario->prefixes[i], network->family);
	nest_prefixes(network);
}

void network_finish(struct network *network)
{
	g_ptr_array_free(network->records, true);
	agenda_finish(&network->agenda);
}

static enum cut cut_at(const struct router *router, uint32_t link)
{
	return MAX(router->network->cuts[link], MAX(router->failure, router->port_cuts[link]));
}

/* A LAN's switch keeps our carrier up, whatever befalls the other ports. */
void router_sense(struct router *router)
{
	router->carrier = router->passing = 0;
	for (uint32_t i = 0; i < router->arc_count; i++) {
		const struct arc *arc = &router->arcs[i];
		enum cut near = cut_at(router, arc->link), far = cut_at(arc->peer, arc->link);

		if (near != CUT_CARRIER &&
		    (far != CUT_CARRIER || router->network->scenario->links[arc->link].lan))
			router->carrier |= BIT(i);
		if (near == CUT_NONE && far == CUT_NONE)
			router->passing |= BIT(i);
	}
}

uint32_t router_arcs_on(const struct router *router, uint32_t link)
{
	uint32_t arcs = 0;

	for (uint32_t i = 0; i < router->arc_count; i++)
		if (router->arcs[i].link == link)
			arcs |= BIT(i);
	return arcs;
}

uint32_t router_find_arc(const struct router *router, uint32_t link, uint32_t peer)
{
	for (uint32_t i = 0; i < router->arc_count; i++)
		if (router->arcs[i].link == link && router->arcs[i].peer->index == peer)
			return i;
	return NONE;
}

uint32_t router_arc_of_hop(const struct router *router, const struct next_hop *hop)
{
	for (uint32_t i = 0; i < router->arc_count; i++)
		if (!memcmp(&router->arcs[i].hop, hop, sizeof(*hop)))
			return i;
	g_error("r%u has no such neighbour on interface %u", router->config.number, hop->ifindex);
}

uint32_t router_list_hops(const struct router *router, uint32_t arcs, struct next_hop *hops)
{
	uint32_t count = 0;

	for_each_bit (arc, arcs)
		hops[count++] = router->arcs[arc].hop;
	return count;
}

uint32_t router_local_id(const struct router *router, uint32_t link)
{
	struct net_address address = port_address(router, link);
	uint32_t number;

	if (router->network->igp != IGP_OSPF)
		return router->network->igp == IGP_OSPF6 ? ifindex_of(link) : 0;
	memcpy(&number, address.bytes, sizeof(number));
	return g_ntohl(number);
}

struct node_key router_pseudonode(const struct router *designated, uint32_t link)
{
	if (designated->network->igp == IGP_ISIS)
		return node_key_isis(designated->key.id | ifindex_of(link));
	return node_key_network(router_local_id(designated, link), designated->key.id);
}

/* In IS-IS the backbone is level 2, and every other area is one of level 1. */
struct area_key network_scope_key(const struct network *network, uint32_t scope)
{
	if (scope == AREA_COUNT)
		return (struct area_key){ .igp = network->igp, .as_scope = 1 };
	if (network->igp == IGP_ISIS)
		return (struct area_key){ .id = scope == BACKBONE ? 2 : 1, .igp = IGP_ISIS };
	return (struct area_key){ .id = scope, .igp = network->igp };
}

uint32_t router_area_of_key(const struct router *router, const struct area_key *key)
{
	for_each_bit (area, router->config.areas)
		if (network_scope_key(router->network, area).id == key->id)
			return area;
	g_error("r%u is not in area %u", router->config.number, key->id);
}

uint32_t network_prefix_index(struct network *network, const struct net_prefix *prefix)
{
	for (uint32_t i = 0; i < network->prefix_count; i++)
		if (!memcmp(&network->prefixes[i], prefix, sizeof(*prefix)))
			return i;
	g_assert(network->prefix_count < MAX_PREFIXES);
	network->prefixes[network->prefix_count++] = *prefix;
	nest_prefixes(network);
	return network->prefix_count - 1;
}
