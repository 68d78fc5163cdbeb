// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads IS-IS LSPs (ISO 10589, 9.8; RFC 1195; RFC 5120; RFC 5305; RFC 5308). */
#include "mrtd/topology/protocol.h"

enum tlv_type {
	TLV_NARROW_NEIGHBOURS = 2,
	TLV_WIDE_NEIGHBOURS = 22,
	TLV_NARROW_PREFIXES = 128,
	TLV_PROTOCOLS = 129,
	TLV_NARROW_EXTERNAL_PREFIXES = 130,
	TLV_WIDE_PREFIXES = 135,
	TLV_HOST_NAME = 137,
	TLV_TOPOLOGIES = 229,
	TLV_IPV6_PREFIXES = 236,
};

#define SUB_TLV_INTERFACE_ADDRESS 6
#define SUB_TLV_NEIGHBOUR_ADDRESS 8

#define ISIS_DISCRIMINATOR 0x83
#define LSP_HEADER_SIZE 27
#define SYSTEM_ID_SIZE 6
#define PDU_TYPE_MASK 0x1F
#define PDU_LEVEL_1_LSP 18
#define PDU_LEVEL_2_LSP 20
#define LSP_OVERLOAD 0x04
#define LSP_ATTACHED 0x08

#define NLPID_IPV4 0xCC
#define NLPID_IPV6 0x8E
#define MT_ID_MASK 0x0FFF
#define PREFIX_LEAKED_DOWN 0x80
#define PREFIX_EXTERNAL 0x40 /* in TLV 236 */
#define IPV4_PREFIX_HAS_SUB_TLVS 0x40
#define IPV6_PREFIX_HAS_SUB_TLVS 0x20
#define SIX_BITS 0x3F
#define MAX_PATH_METRIC 0xFE000000 /* RFC 5305, 4 */

struct lsp {
	uint32_t level;
	struct node_key node;
	uint8_t fragment;
	uint8_t flags;
	struct wire tlvs;
	bool speaks_ipv4;
	bool speaks_ipv6;
};

static const char *lsp_open(struct wire record, struct lsp *lsp)
{
	struct wire header = wire_take(&record, LSP_HEADER_SIZE);
	uint8_t id_size;
	uint8_t type;
	uint16_t length;

	if (header.overrun)
		return "the LSP is shorter than its header";
	id_size = header.at[3];
	type = header.at[4] & PDU_TYPE_MASK;
	if (header.at[0] != ISIS_DISCRIMINATOR || header.at[1] != LSP_HEADER_SIZE ||
	    (id_size != 0 && id_size != SYSTEM_ID_SIZE) ||
	    (type != PDU_LEVEL_1_LSP && type != PDU_LEVEL_2_LSP))
		return "the PDU is not an LSP with six-byte system IDs";
	*lsp = (struct lsp){ .level = type == PDU_LEVEL_1_LSP ? 1 : 2 };
	wire_skip(&header, 8);
	length = wire_u16(&header);
	wire_skip(&header, 2); /* lifetime */
	lsp->node = node_key_isis(wire_number(&header, ISIS_NODE_ID_SIZE));
	lsp->fragment = wire_u8(&header);
	wire_skip(&header, 6); /* sequence number and checksum */
	lsp->flags = wire_u8(&header);
	if (length < LSP_HEADER_SIZE)
		return "the LSP is shorter than its header";
	lsp->tlvs = wire_take(&record, length - LSP_HEADER_SIZE);
	return record.overrun ? "the LSP is shorter than its length field" : NULL;
}

static bool walk_narrow_neighbours(const struct lsp *lsp, struct wire value,
				   struct topology_builder *builder)
{
	struct half_link half = { .from = lsp->node, .narrow = true };

	wire_skip(&value, 1); /* virtual flag */
	while (value.left) {
		half.metric = wire_u32(&value) >> 24 & SIX_BITS;
		half.to = node_key_isis(wire_number(&value, ISIS_NODE_ID_SIZE));
		if (builder)
			builder_add_half_link(builder, &half);
	}
	return !value.overrun;
}

/* With traffic engineering on, the addresses of its ends tell a link from its parallels. */
static void name_link(struct half_link *half, struct wire sub_tlvs)
{
	uint32_t remote = 0;
	struct tlv tlv;

	while (wire_next_isis_tlv(&sub_tlvs, &tlv)) {
		if (tlv.type == SUB_TLV_INTERFACE_ADDRESS && !half->local_id)
			half->local_id = wire_u32(&tlv.value);
		else if (tlv.type == SUB_TLV_NEIGHBOUR_ADDRESS && !remote)
			remote = wire_u32(&tlv.value);
	}
	if (half->local_id && remote)
		half->tag = half_link_tag_of_ends(half, remote);
}

static bool walk_wide_neighbours(const struct lsp *lsp, struct wire value,
				 struct topology_builder *builder)
{
	while (value.left) {
		struct half_link half = { .from = lsp->node };
		struct wire sub_tlvs;

		half.to = node_key_isis(wire_number(&value, ISIS_NODE_ID_SIZE));
		half.metric = wire_u24(&value);
		sub_tlvs = wire_take(&value, wire_u8(&value));
		if (builder) {
			name_link(&half, sub_tlvs);
			builder_add_half_link(builder, &half);
		}
	}
	return !value.overrun;
}

static void claim_prefix(const struct lsp *lsp, const struct record_sink *sink,
			 const struct net_prefix *prefix, uint32_t cost, uint8_t bits)
{
	struct prefix_claim claim = { .owner = lsp->node, .cost = cost };

	claim.variety = bits & PREFIX_EXTERNAL ? VARIETY_EXTERNAL : VARIETY_USUAL;
	claim.kind =
		bits & PREFIX_LEAKED_DOWN && lsp->level == 1 ? CLAIM_INTER_AREA : CLAIM_INTRA_AREA;
	if (!lsp->node.pseudonode && cost <= MAX_PATH_METRIC)
		sink_claim(sink, &prefix->address, prefix->length, claim);
}

/* As in isisd, the bit that marks an external metric counts as part of the cost. */
static bool walk_narrow_prefixes(const struct lsp *lsp, struct wire value, uint8_t bits,
				 const struct record_sink *sink)
{
	while (value.left) {
		uint32_t metric = wire_u32(&value) >> 24;
		struct net_prefix prefix = { .address = wire_address(&value, AF_INET, 4) };

		prefix.length = mask_length(wire_u32(&value));
		claim_prefix(lsp, sink, &prefix, metric & ~PREFIX_LEAKED_DOWN,
			     bits | (metric & PREFIX_LEAKED_DOWN));
	}
	return !value.overrun;
}

static bool walk_wide_prefixes(const struct lsp *lsp, struct wire value, uint32_t family,
			       const struct record_sink *sink)
{
	bool ipv4 = family == AF_INET;

	while (value.left) {
		uint32_t cost = wire_u32(&value);
		uint8_t control = wire_u8(&value);
		struct net_prefix prefix = { .length =
						     ipv4 ? control & SIX_BITS : wire_u8(&value) };

		if (prefix.length > (ipv4 ? 32 : 128))
			return false;
		prefix.address = wire_address(&value, family, (prefix.length + 7) / 8);
		if (control & (ipv4 ? IPV4_PREFIX_HAS_SUB_TLVS : IPV6_PREFIX_HAS_SUB_TLVS))
			wire_skip(&value, wire_u8(&value));
		claim_prefix(lsp, sink, &prefix, cost,
			     ipv4 ? control & PREFIX_LEAKED_DOWN : control);
	}
	return !value.overrun;
}

static bool lists_other_topologies(struct wire value)
{
	while (value.left)
		if (wire_u16(&value) & MT_ID_MASK)
			return true;
	return false;
}

/* Returns false if the TLV is unsound. */
static bool walk_tlv(struct lsp *lsp, const struct tlv *tlv, const struct record_sink *sink)
{
	struct wire value = tlv->value;

	switch (tlv->type) {
	case TLV_NARROW_NEIGHBOURS:
		return walk_narrow_neighbours(lsp, value, sink->builder);
	case TLV_WIDE_NEIGHBOURS:
		return walk_wide_neighbours(lsp, value, sink->builder);
	case TLV_NARROW_PREFIXES:
		return sink->builder || walk_narrow_prefixes(lsp, value, 0, sink);
	case TLV_NARROW_EXTERNAL_PREFIXES:
		return sink->builder || walk_narrow_prefixes(lsp, value, PREFIX_EXTERNAL, sink);
	case TLV_WIDE_PREFIXES:
		return sink->builder || walk_wide_prefixes(lsp, value, AF_INET, sink);
	case TLV_IPV6_PREFIXES:
		return sink->builder || walk_wide_prefixes(lsp, value, AF_INET6, sink);
	case TLV_PROTOCOLS:
		lsp->speaks_ipv4 |= memchr(value.at, NLPID_IPV4, value.left) != NULL;
		lsp->speaks_ipv6 |= memchr(value.at, NLPID_IPV6, value.left) != NULL;
		break;
	case TLV_HOST_NAME:
		if (sink->builder && !lsp->node.pseudonode)
			builder_add_name(sink->builder, &lsp->node, (const char *)value.at,
					 value.left);
		break;
	case TLV_TOPOLOGIES:
		if (sink->builder && lists_other_topologies(value))
			builder_note(sink->builder, BUILDER_MULTI_TOPOLOGY);
		break;
	}
	return true;
}

static uint32_t router_flags(const struct lsp *lsp)
{
	if (lsp->flags & LSP_OVERLOAD || !(lsp->speaks_ipv4 || lsp->speaks_ipv6))
		return BUILDER_NO_TRANSIT;
	return (lsp->speaks_ipv4 ? 0 : BUILDER_NO_IPV4) | (lsp->speaks_ipv6 ? 0 : BUILDER_NO_IPV6);
}

/* Only fragment 0 makes a node, and only its flags count. A LAN's never do (RFC 3787, 4). */
static void finish_first_fragment(const struct lsp *lsp, const struct record_sink *sink)
{
	if (sink->builder)
		builder_add_node(sink->builder, &lsp->node,
				 lsp->node.pseudonode ? 0 : router_flags(lsp));
	if (lsp->level != 1 || !(lsp->flags & LSP_ATTACHED))
		return;
	if (lsp->speaks_ipv4)
		claim_prefix(lsp, sink, &(struct net_prefix){ .address.family = AF_INET }, 0,
			     PREFIX_LEAKED_DOWN);
	if (lsp->speaks_ipv6)
		claim_prefix(lsp, sink, &(struct net_prefix){ .address.family = AF_INET6 }, 0,
			     PREFIX_LEAKED_DOWN);
}

static const char *walk(struct wire record, const struct record_sink *sink)
{
	struct lsp lsp;
	const char *fault = lsp_open(record, &lsp);
	struct tlv tlv;

	if (fault || (sink->builder && sink->area->id != lsp.level))
		return fault;
	if (sink->builder && lsp.fragment == ADVERT_ISIS_FRAGMENT && !lsp.node.pseudonode)
		advert_read(sink->builder, IGP_ISIS, &lsp.node, lsp.tlvs);
	while (wire_next_isis_tlv(&lsp.tlvs, &tlv))
		if (!walk_tlv(&lsp, &tlv, sink))
			return "a neighbour or prefix of the LSP is cut short or too long";
	if (lsp.fragment == 0)
		finish_first_fragment(&lsp, sink);
	return lsp.tlvs.overrun ? "a TLV runs past the end of the LSP" : NULL;
}

/* Most fragments of a large LSP hold only prefixes. */
static bool shapes_topology(struct wire record)
{
	struct lsp lsp;
	struct tlv tlv;

	if (lsp_open(record, &lsp))
		return false;
	if (lsp.fragment == 0 || lsp.fragment == ADVERT_ISIS_FRAGMENT)
		return true;
	while (wire_next_isis_tlv(&lsp.tlvs, &tlv))
		if (tlv.type == TLV_NARROW_NEIGHBOURS || tlv.type == TLV_WIDE_NEIGHBOURS ||
		    tlv.type == TLV_HOST_NAME || tlv.type == TLV_TOPOLOGIES)
			return true;
	return false;
}

const struct protocol isis_protocol = { walk, shapes_topology };
