// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the advert's bytes (doc/advert.md). */
#include "mrtd/topology/advert_wire.h"

#include <netinet/in.h>
#include <stdlib.h>

#include "mrtd/topology/array.h"

#define ISIS_MT_ID_MASK 0x0FFF
#define ISIS_CAPABILITY_LEAKED 0x03 /* the S and D flags (RFC 7981, 2) */

struct decoder {
	struct topology_builder *builder;
	enum igp igp;
	struct advert advert;
	struct growing_array links;
	uint32_t profile_count;
	bool has_long_convergence;
	bool malformed;
};

/* Of several priorities, the lowest counts (draft-ietf-isis-mrt-03, 5.1). */
static void read_profile(struct decoder *decoder, struct wire *value)
{
	bool isis = decoder->igp == IGP_ISIS;
	uint16_t mt_id = isis ? wire_u16(value) & ISIS_MT_ID_MASK : 0;
	uint8_t profile = wire_u8(value);
	uint8_t priority = wire_u8(value);

	wire_skip(value, isis ? 0 : 2);
	if (profile != ADVERT_PROFILE || mt_id != 0)
		return;
	if (decoder->profile_count++ == 0 || priority < decoder->advert.root_priority)
		decoder->advert.root_priority = priority;
}

static void read_short_convergence(struct decoder *decoder, struct wire *value)
{
	uint32_t milliseconds;

	wire_skip(value, 2);
	milliseconds = decoder->igp == IGP_ISIS ? wire_u8(value) : wire_u16(value);
	if (!decoder->has_long_convergence)
		decoder->advert.convergence_ms = milliseconds;
}

static void read_colour(struct decoder *decoder, enum advert_tlv tlv, struct wire *value)
{
	int colour = wire_u16(value) - ADVERT_RED_MT_ID;
	uint16_t prefix_length = wire_u16(value);
	bool ipv4 = value->left == sizeof(struct in_addr);
	size_t size = ipv4 ? sizeof(struct in_addr) : sizeof(struct in6_addr);
	struct net_address address;

	if (colour < 0 || colour >= COLOUR_COUNT) {
		wire_skip(value, value->left);
		return;
	}
	address = wire_address(value, ipv4 ? AF_INET : AF_INET6, size);
	if (tlv == ADVERT_TLV_ADDRESS)
		decoder->advert.address[colour] = address;
	else if (prefix_length <= 8 * size)
		decoder->advert.block[colour] = net_prefix_make(&address, prefix_length);
	else
		decoder->malformed = true;
}

/* Returns the link's type. */
static uint32_t take_link(enum igp igp, struct wire *value, struct ineligible_link *link)
{
	uint32_t type = OSPF_LINK_POINT_TO_POINT;
	uint32_t network = 0;
	uint32_t router = 0;

	switch (igp) {
	case IGP_OSPF:
		network = wire_u32(value);
		link->local_id = wire_u32(value);
		type = wire_u32(value) >> 24;
		router = type == OSPF_LINK_TRANSIT ? 0 : network;
		break;
	case IGP_OSPF6:
		type = wire_u32(value) >> 24;
		link->local_id = wire_u32(value);
		network = wire_u32(value);
		router = wire_u32(value);
		break;
	case IGP_ISIS:
		link->far_end = node_key_isis(wire_number(value, ISIS_NODE_ID_SIZE));
		link->local_id = wire_u32(value);
		return type;
	}
	link->far_end = type == OSPF_LINK_TRANSIT ? node_key_network(network, router)
						  : node_key_router(router);
	return type;
}

static void read_ineligible_link(struct decoder *decoder, struct wire *value)
{
	struct ineligible_link link = { 0 };
	uint32_t type = take_link(decoder->igp, value, &link);

	if ((type == OSPF_LINK_POINT_TO_POINT || type == OSPF_LINK_TRANSIT) &&
	    !growing_array_append(&decoder->links, &link, sizeof(link)))
		builder_fail(decoder->builder);
}

static void read_flags(struct advert *advert, uint32_t flags)
{
	advert->all_ineligible = flags & ADVERT_FLAG_ALL_INELIGIBLE;
	advert->exits = flags >> ADVERT_EXITS_SHIFT & (FAMILY_IPV4 | FAMILY_IPV6);
}

static void read_tlv(struct decoder *decoder, int tlv, struct wire value)
{
	struct advert *advert = &decoder->advert;

	switch (tlv) {
	case ADVERT_TLV_PROFILE:
		while (value.left)
			read_profile(decoder, &value);
		break;
	case ADVERT_TLV_CONVERGENCE:
		read_short_convergence(decoder, &value);
		break;
	case ADVERT_TLV_LONG_CONVERGENCE:
		advert->convergence_ms = wire_u32(&value);
		decoder->has_long_convergence = true;
		break;
	case ADVERT_TLV_TUNNEL:
		advert->udp_port = (uint16_t)wire_u32(&value);
		break;
	case ADVERT_TLV_BLOCK:
	case ADVERT_TLV_ADDRESS:
		read_colour(decoder, tlv, &value);
		break;
	case ADVERT_TLV_DIGEST:
		advert->installed_digest = wire_number(&value, 8);
		break;
	case ADVERT_TLV_FLAGS:
		read_flags(advert, wire_u32(&value));
		break;
	default:
		if (tlv != (int)advert_ineligible_tlv(decoder->igp))
			return;
		while (value.left)
			read_ineligible_link(decoder, &value);
	}
	decoder->malformed |= value.overrun || value.left;
}

static void read_capability(struct decoder *decoder, struct wire capability)
{
	struct tlv tlv;

	/* One that crosses levels speaks for another router. */
	if (wire_number(&capability, ISIS_CAPABILITY_HEADER_SIZE) & ISIS_CAPABILITY_LEAKED)
		return;
	while (wire_next_isis_tlv(&capability, &tlv))
		read_tlv(decoder, tlv.type - ADVERT_FIRST_ISIS_TYPE, tlv.value);
	decoder->malformed |= capability.overrun;
}

static void read_body(struct decoder *decoder, struct wire body)
{
	struct tlv tlv;

	if (decoder->igp == IGP_ISIS) {
		while (wire_next_isis_tlv(&body, &tlv))
			if (tlv.type == ISIS_TLV_CAPABILITY)
				read_capability(decoder, tlv.value);
	} else {
		while (wire_next_ospf_tlv(&body, &tlv))
			read_tlv(decoder, tlv.type - ADVERT_FIRST_OSPF_TYPE, tlv.value);
	}
	decoder->malformed |= body.overrun;
}

void advert_read(struct topology_builder *builder, enum igp igp, const struct node_key *sender,
		 struct wire body)
{
	struct decoder decoder = { .builder = builder, .igp = igp };
	bool repeats_profile;

	read_body(&decoder, body);
	decoder.advert.ineligible = decoder.links.items;
	decoder.advert.ineligible_count = decoder.links.count;
	/* That cancels the profile, but not the marks (draft-ietf-ospf-mrt-03, 5). */
	repeats_profile = igp != IGP_ISIS && decoder.profile_count > 1;

	if (decoder.malformed || repeats_profile)
		builder_note(builder, BUILDER_MALFORMED_ADVERT);
	if (!decoder.malformed) {
		if (decoder.profile_count && !repeats_profile)
			builder_add_advert(builder, sender, &decoder.advert);
		else
			builder_add_marks(builder, sender, &decoder.advert);
	}
	free(decoder.links.items);
}
