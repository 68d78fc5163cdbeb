// SPDX-License-Identifier: GPL-2.0-or-later
/* The parts of an LSA that OSPFv2 and OSPFv3 lay out alike. */
#include "mrtd/topology/protocol.h"

#define LSA_HEADER_SIZE 20
#define ROUTER_INFORMATION_HOST_NAME 7

const char *lsa_open(struct wire record, struct lsa *lsa)
{
	uint16_t length;

	wire_skip(&record, 2); /* age */
	lsa->type = wire_u16(&record);
	lsa->id = wire_u32(&record);
	lsa->router = node_key_router(wire_u32(&record));
	wire_skip(&record, 6); /* sequence number and checksum */
	length = wire_u16(&record);
	if (length < LSA_HEADER_SIZE)
		return "the LSA is shorter than its header";
	lsa->body = wire_take(&record, length - LSA_HEADER_SIZE);
	return record.overrun ? "the LSA is shorter than its length field" : NULL;
}

const char *lsa_walk_attached_routers(struct lsa *lsa, struct topology_builder *builder)
{
	struct half_link half = { .from = node_key_network(lsa->id, (uint32_t)lsa->router.id) };

	if (lsa->body.overrun || lsa->body.left % 4)
		return "the network-LSA is cut short";
	if (!builder)
		return NULL;
	builder_add_node(builder, &half.from, 0);
	while (lsa->body.left) {
		half.to = node_key_router(wire_u32(&lsa->body));
		builder_add_half_link(builder, &half);
	}
	return NULL;
}

void lsa_read_host_name(struct lsa *lsa, struct topology_builder *builder)
{
	struct tlv tlv;

	while (wire_next_ospf_tlv(&lsa->body, &tlv))
		if (tlv.type == ROUTER_INFORMATION_HOST_NAME && tlv.value.left <= UINT8_MAX)
			builder_add_name(builder, &lsa->router, (const char *)tlv.value.at,
					 strnlen((const char *)tlv.value.at, tlv.value.left));
}

void lsa_claim(const struct record_sink *sink, const struct net_address *address, uint32_t length,
	       struct prefix_claim claim)
{
	static const struct net_address none;

	if (memcmp(claim.forwarding.bytes, none.bytes, sizeof(none.bytes)) == 0)
		claim.forwarding = none;
	if (claim.cost != OSPF_LS_INFINITY)
		sink_claim(sink, address, length, claim);
}
