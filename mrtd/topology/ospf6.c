// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads OSPFv3 LSAs (RFC 5340, A.4). */
#include "mrtd/topology/protocol.h"

#include <netinet/in.h>

enum lsa_type {
	LSA_ROUTER = 0x2001,
	LSA_NETWORK = 0x2002,
	LSA_INTER_AREA_PREFIX = 0x2003,
	LSA_INTER_AREA_ROUTER = 0x2004,
	LSA_EXTERNAL = 0x4005,
	LSA_NSSA = 0x2007,
	LSA_INTRA_AREA_PREFIX = 0x2009,
	LSA_ROUTER_INFORMATION = 0xA00C,
};

#define OPTIONS_FORWARDS 0x11 /* the R and V6 bits */
#define PREFIX_NO_UNICAST 0x01
#define EXTERNAL_TYPE_2 0x04
#define EXTERNAL_FORWARDING 0x02
#define ROUTER_LINK_SIZE 16
#define BAD_PREFIX "a prefix of the LSA is cut short or longer than 128 bits"

/* A.4.1 */
struct lsa_prefix {
	struct net_address address;
	uint8_t length;
	uint8_t options;
	uint16_t metric; /* in an intra-area-prefix-LSA */
};

static bool forwards(uint32_t options)
{
	return (options & OPTIONS_FORWARDS) == OPTIONS_FORWARDS;
}

static bool take_prefix(struct wire *body, struct lsa_prefix *prefix)
{
	prefix->length = wire_u8(body);
	prefix->options = wire_u8(body);
	prefix->metric = wire_u16(body);
	prefix->address = wire_address(body, AF_INET6, (prefix->length + 31U) / 32 * 4);
	return prefix->length <= 128 && !body->overrun;
}

static void claim_prefix(const struct record_sink *sink, const struct lsa_prefix *prefix,
			 struct prefix_claim claim)
{
	if (!(prefix->options & PREFIX_NO_UNICAST))
		lsa_claim(sink, &prefix->address, prefix->length, claim);
}

static void add_link(struct lsa *lsa, struct topology_builder *builder)
{
	struct half_link half = { .from = lsa->router };
	uint32_t type = wire_u16(&lsa->body) >> 8;
	uint32_t remote_id;
	uint32_t neighbour;

	half.metric = wire_u16(&lsa->body);
	half.local_id = wire_u32(&lsa->body);
	remote_id = wire_u32(&lsa->body);
	neighbour = wire_u32(&lsa->body);
	switch (type) {
	case OSPF_LINK_POINT_TO_POINT:
		half.to = node_key_router(neighbour);
		half.tag = half_link_tag_of_ends(&half, remote_id);
		half.needs_tag = half.tag != 0;
		builder_add_half_link(builder, &half);
		break;
	case OSPF_LINK_TRANSIT:
		half.to = node_key_network(remote_id, neighbour);
		builder_add_half_link(builder, &half);
		break;
	case OSPF_LINK_VIRTUAL:
		builder_note(builder, BUILDER_VIRTUAL_LINK);
		break;
	}
}

/* A router may split its links over LSAs; the lowest ID's options count (RFC 5340, 4.8.1). */
static const char *walk_router(struct lsa *lsa, struct topology_builder *builder)
{
	uint32_t options = wire_u32(&lsa->body);

	if (lsa->body.overrun || lsa->body.left % ROUTER_LINK_SIZE)
		return "the router-LSA is cut short";
	if (!builder)
		return NULL;
	builder_add_node_part(builder, &lsa->router, lsa->id,
			      forwards(options) ? 0 : BUILDER_NO_TRANSIT);
	while (lsa->body.left)
		add_link(lsa, builder);
	return NULL;
}

static const char *walk_inter_area_router(struct lsa *lsa, struct topology_builder *builder)
{
	uint32_t options = wire_u32(&lsa->body);
	uint32_t cost = wire_u32(&lsa->body) & OSPF_LS_INFINITY;
	uint32_t asbr = wire_u32(&lsa->body);

	if (builder && forwards(options) && cost != OSPF_LS_INFINITY && asbr != lsa->router.id)
		builder_add_border(builder, &lsa->router, asbr, cost);
	return lsa->body.overrun ? "the inter-area-router-LSA is cut short" : NULL;
}

/* An inter-area-prefix-LSA is laid out as the start of an external one. */
static const char *walk_remote_prefix(struct lsa *lsa, const struct record_sink *sink)
{
	struct prefix_claim claim = { .owner = lsa->router, .kind = CLAIM_INTER_AREA };
	uint8_t flags = wire_u8(&lsa->body);
	struct lsa_prefix prefix;

	claim.cost = wire_u24(&lsa->body);
	if (!take_prefix(&lsa->body, &prefix))
		return BAD_PREFIX;
	if (lsa->type != LSA_INTER_AREA_PREFIX) {
		claim.kind = flags & EXTERNAL_TYPE_2 ? CLAIM_EXTERNAL_2 : CLAIM_EXTERNAL_1;
		if (flags & EXTERNAL_FORWARDING)
			claim.forwarding =
				wire_address(&lsa->body, AF_INET6, sizeof(struct in6_addr));
	}
	claim_prefix(sink, &prefix, claim);
	return lsa->body.overrun ? "the external LSA lacks its forwarding address" : NULL;
}

static const char *walk_intra_area_prefixes(struct lsa *lsa, const struct record_sink *sink)
{
	uint16_t count = wire_u16(&lsa->body);
	uint16_t owner_type = wire_u16(&lsa->body);
	uint32_t owner_id = wire_u32(&lsa->body);
	uint32_t owner_router = wire_u32(&lsa->body);
	struct node_key owner = owner_type == LSA_NETWORK ? node_key_network(owner_id, owner_router)
							  : node_key_router(owner_router);

	if (lsa->body.overrun)
		return "the intra-area-prefix-LSA is cut short";
	for (; count; count--) {
		struct lsa_prefix prefix;

		if (!take_prefix(&lsa->body, &prefix))
			return BAD_PREFIX;
		if (owner_type == LSA_ROUTER || owner_type == LSA_NETWORK)
			claim_prefix(sink, &prefix,
				     (struct prefix_claim){ owner, .cost = prefix.metric });
	}
	return NULL;
}

static const char *walk(struct wire record, const struct record_sink *sink)
{
	struct lsa lsa;
	const char *fault = lsa_open(record, &lsa);

	if (fault)
		return fault;
	switch (lsa.type) {
	case LSA_ROUTER:
		return walk_router(&lsa, sink->builder);
	case LSA_NETWORK:
		wire_skip(&lsa.body, 4); /* options */
		return lsa_walk_attached_routers(&lsa, sink->builder);
	case LSA_INTER_AREA_ROUTER:
		return walk_inter_area_router(&lsa, sink->builder);
	case LSA_INTER_AREA_PREFIX:
	case LSA_EXTERNAL:
	case LSA_NSSA:
		return walk_remote_prefix(&lsa, sink);
	case LSA_INTRA_AREA_PREFIX:
		return walk_intra_area_prefixes(&lsa, sink);
	case LSA_ROUTER_INFORMATION:
		if (sink->builder)
			lsa_read_host_name(&lsa, sink->builder);
		break;
	case ADVERT_OSPF6_LS_TYPE:
		if (sink->builder)
			advert_read(sink->builder, IGP_OSPF6, &lsa.router, lsa.body);
		break;
	}
	return NULL;
}

static bool shapes_topology(struct wire record)
{
	struct lsa lsa;
	uint16_t type = lsa_open(record, &lsa) ? 0 : lsa.type;

	return type == LSA_ROUTER || type == LSA_NETWORK || type == LSA_INTER_AREA_ROUTER ||
	       type == LSA_ROUTER_INFORMATION || (type == ADVERT_OSPF6_LS_TYPE && lsa.id == 0);
}

const struct protocol ospf6_protocol = { walk, shapes_topology };
