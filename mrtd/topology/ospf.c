// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads OSPFv2 LSAs (RFC 2328, A.4; RFC 3101; RFC 5250). */
#include "mrtd/topology/protocol.h"

#include <arpa/inet.h>

enum lsa_type {
	LSA_ROUTER = 1,
	LSA_NETWORK = 2,
	LSA_SUMMARY = 3,
	LSA_ASBR_SUMMARY = 4,
	LSA_EXTERNAL = 5,
	LSA_NSSA = 7,
	LSA_AREA_OPAQUE = 10,
};

#define OPAQUE_ROUTER_INFORMATION 4
#define EXTERNAL_TYPE_2 0x80
#define TOS_METRIC_SIZE 4

struct router_link {
	uint32_t id;
	uint32_t data;
	uint8_t type;
	uint16_t metric;
};

static void claim_network(const struct record_sink *sink, uint32_t network, uint32_t mask,
			  struct prefix_claim claim)
{
	struct net_address address = { .family = AF_INET };
	uint32_t bytes = htonl(network);

	memcpy(address.bytes, &bytes, sizeof(bytes));
	lsa_claim(sink, &address, mask_length(mask), claim);
}

static struct router_link take_link(struct wire *body)
{
	struct router_link link;
	size_t tos_count;

	link.id = wire_u32(body);
	link.data = wire_u32(body);
	link.type = wire_u8(body);
	tos_count = wire_u8(body);
	link.metric = wire_u16(body);
	wire_skip(body, tos_count * TOS_METRIC_SIZE);
	return link;
}

/*
 * A numbered point-to-point link is followed by a stub link to its subnet or to the neighbour's
 * address (RFC 2328, 12.4.1.1). Nothing else tells which of the neighbour's links is its other end.
 */
static uint64_t tag_from_stub(const struct half_link *half, struct wire rest)
{
	struct router_link stub = take_link(&rest);

	if (stub.type != OSPF_LINK_STUB || stub.data == 0)
		return 0;
	if (stub.data == UINT32_MAX)
		return half_link_tag_of_ends(half, stub.id);
	if ((half->local_id ^ stub.id) & stub.data)
		return 0;
	return half_link_tag_of_subnet(stub.id & stub.data, mask_length(stub.data));
}

static void add_link(const struct lsa *lsa, const struct router_link *link,
		     struct topology_builder *builder)
{
	struct half_link half = { lsa->router, .metric = link->metric, .local_id = link->data };

	switch (link->type) {
	case OSPF_LINK_POINT_TO_POINT:
		half.to = node_key_router(link->id);
		half.tag = tag_from_stub(&half, lsa->body);
		builder_add_half_link(builder, &half);
		break;
	case OSPF_LINK_TRANSIT:
		half.to = node_key_network(link->id, 0);
		builder_add_half_link(builder, &half);
		break;
	case OSPF_LINK_VIRTUAL:
		builder_note(builder, BUILDER_VIRTUAL_LINK);
		break;
	}
}

static const char *walk_router(struct lsa *lsa, const struct record_sink *sink)
{
	uint32_t count = wire_u32(&lsa->body) & UINT16_MAX;

	if (lsa->id != lsa->router.id)
		return "the router-LSA's ID is not its originator's";
	if (sink->builder)
		builder_add_node(sink->builder, &lsa->router, 0);
	for (; count && lsa->body.left; count--) {
		struct router_link link = take_link(&lsa->body);

		if (sink->builder)
			add_link(lsa, &link, sink->builder);
		if (sink->report && link.type == OSPF_LINK_STUB)
			claim_network(sink, link.id, link.data,
				      (struct prefix_claim){ lsa->router, .cost = link.metric });
	}
	if (count || lsa->body.left || lsa->body.overrun)
		return "the router-LSA's links do not match its length";
	return NULL;
}

static const char *walk_network(struct lsa *lsa, const struct record_sink *sink)
{
	struct node_key network = node_key_network(lsa->id, (uint32_t)lsa->router.id);

	claim_network(sink, lsa->id, wire_u32(&lsa->body),
		      (struct prefix_claim){ .owner = network });
	return lsa_walk_attached_routers(lsa, sink->builder);
}

static const char *walk_summary(struct lsa *lsa, const struct record_sink *sink)
{
	struct prefix_claim claim = { .owner = lsa->router, .kind = CLAIM_INTER_AREA };
	uint32_t mask = wire_u32(&lsa->body);

	claim.cost = wire_u32(&lsa->body) & OSPF_LS_INFINITY;
	if ((uint8_t)lsa->type == LSA_SUMMARY)
		claim_network(sink, lsa->id, mask, claim);
	else if (sink->builder && claim.cost != OSPF_LS_INFINITY)
		builder_add_border(sink->builder, &lsa->router, lsa->id, claim.cost);
	return lsa->body.overrun ? "the summary-LSA is cut short" : NULL;
}

static const char *walk_external(struct lsa *lsa, const struct record_sink *sink)
{
	struct prefix_claim claim = { .owner = lsa->router };
	uint32_t mask = wire_u32(&lsa->body);

	claim.kind = wire_u8(&lsa->body) & EXTERNAL_TYPE_2 ? CLAIM_EXTERNAL_2 : CLAIM_EXTERNAL_1;
	claim.cost = wire_u24(&lsa->body);
	claim.forwarding = wire_address(&lsa->body, AF_INET, sizeof(struct in_addr));
	wire_skip(&lsa->body, 4); /* route tag */
	claim_network(sink, lsa->id, mask, claim);
	return lsa->body.overrun ? "the external LSA is cut short" : NULL;
}

static const char *walk(struct wire record, const struct record_sink *sink)
{
	struct lsa lsa;
	const char *fault = lsa_open(record, &lsa);

	if (fault)
		return fault;
	switch ((uint8_t)lsa.type) {
	case LSA_ROUTER:
		return walk_router(&lsa, sink);
	case LSA_NETWORK:
		return walk_network(&lsa, sink);
	case LSA_SUMMARY:
	case LSA_ASBR_SUMMARY:
		return walk_summary(&lsa, sink);
	case LSA_EXTERNAL:
	case LSA_NSSA:
		return walk_external(&lsa, sink);
	case LSA_AREA_OPAQUE:
		if (sink->builder && lsa.id == ADVERT_OSPF_LS_ID)
			advert_read(sink->builder, IGP_OSPF, &lsa.router, lsa.body);
		else if (sink->builder && lsa.id >> 24 == OPAQUE_ROUTER_INFORMATION)
			lsa_read_host_name(&lsa, sink->builder);
		break;
	}
	return NULL;
}

static bool shapes_topology(struct wire record)
{
	struct lsa lsa;
	uint8_t type = lsa_open(record, &lsa) ? 0 : (uint8_t)lsa.type;

	if (type == LSA_AREA_OPAQUE)
		return lsa.id == ADVERT_OSPF_LS_ID || lsa.id >> 24 == OPAQUE_ROUTER_INFORMATION;
	return type == LSA_ROUTER || type == LSA_NETWORK || type == LSA_ASBR_SUMMARY;
}

const struct protocol ospf_protocol = { walk, shapes_topology };
