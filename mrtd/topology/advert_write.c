// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the advert's bytes (doc/advert.md). */
#include "mrtd/topology/advert_wire.h"

#define ISIS_SUB_TLV_IPV6_ROUTER_ID 12
/* The longest sub-TLV value that a TLV 242 can hold beside that one. */
#define ISIS_MAX_VALUE (UINT8_MAX - ISIS_CAPABILITY_HEADER_SIZE - 18 - 2)

struct output {
	uint8_t bytes[ADVERT_MAX_SIZE];
	size_t length; /* counts on past the end of `bytes` */
};

struct encoder {
	enum igp igp;
	const struct net_address *router_id;
	struct output advert;
	struct output value;  /* of the TLV being made */
	size_t capability_at; /* IS-IS: where the last TLV 242 starts */
};

static void put_bytes(struct output *output, const uint8_t *bytes, size_t length)
{
	if (output->length + length <= sizeof(output->bytes))
		memcpy(output->bytes + output->length, bytes, length);
	output->length += length;
}

static void put_number(struct output *output, uint64_t number, size_t length)
{
	while (length-- > 0)
		put_bytes(output, &(uint8_t){ (uint8_t)(number >> 8 * length) }, 1);
}

/* RFC 7981, 2: a router without IPv4 gives the ID 0, and its IPv6 ID in a sub-TLV. */
static void start_capability(struct output *advert, const struct net_address *id)
{
	put_number(advert, ISIS_TLV_CAPABILITY << 8, 2);
	put_bytes(advert, id->family == AF_INET ? id->bytes : (uint8_t[4]){ 0 }, 4);
	put_number(advert, 0, 1); /* flags */
	if (id->family != AF_INET6)
		return;
	put_number(advert, ISIS_SUB_TLV_IPV6_ROUTER_ID << 8 | sizeof(id->bytes), 2);
	put_bytes(advert, id->bytes, sizeof(id->bytes));
}

/* Lengthens the last TLV 242, or starts another. */
static void make_room_in_capability(struct encoder *encoder, size_t needed)
{
	struct output *advert = &encoder->advert;
	size_t start = encoder->capability_at;

	if (advert->length == 0 || advert->length - start - 2 + needed > UINT8_MAX) {
		start = encoder->capability_at = advert->length;
		start_capability(advert, encoder->router_id);
	}
	if (advert->length <= sizeof(advert->bytes))
		advert->bytes[start + 1] = (uint8_t)(advert->length - start - 2 + needed);
}

static void finish_tlv(struct encoder *encoder, enum advert_tlv tlv)
{
	struct output *advert = &encoder->advert;
	size_t length = encoder->value.length;

	if (encoder->igp == IGP_ISIS) {
		make_room_in_capability(encoder, 2 + length);
		put_number(advert, ADVERT_FIRST_ISIS_TYPE + tlv, 1);
		put_number(advert, length, 1);
	} else {
		/* Every OSPF value is a multiple of four bytes, and so needs no padding. */
		put_number(advert, ADVERT_FIRST_OSPF_TYPE + tlv, 2);
		put_number(advert, length, 2);
	}
	put_bytes(advert, encoder->value.bytes, length);
	encoder->value.length = 0;
}

static void put_number_tlv(struct encoder *encoder, enum advert_tlv tlv, uint64_t number,
			   size_t length)
{
	put_number(&encoder->value, number, length);
	finish_tlv(encoder, tlv);
}

/* The drafts' two TLVs. Their convergence time is too short for real timers, and saturates. */
static void put_profile(struct encoder *encoder, const struct advert *advert)
{
	uint32_t profile = ADVERT_PROFILE << 8 | advert->root_priority;
	bool isis = encoder->igp == IGP_ISIS;
	uint32_t longest = isis ? UINT8_MAX : UINT16_MAX;

	put_number_tlv(encoder, ADVERT_TLV_PROFILE, isis ? profile : profile << 16, 4);
	put_number_tlv(encoder, ADVERT_TLV_CONVERGENCE,
		       advert->convergence_ms < longest ? advert->convergence_ms : longest,
		       isis ? 3 : 4);
}

static void put_colour(struct encoder *encoder, enum advert_tlv tlv, int colour,
		       const struct net_address *address, uint32_t prefix_length)
{
	if (net_address_size(address) == 0)
		return;
	put_number(&encoder->value, ADVERT_RED_MT_ID + colour, 2);
	put_number(&encoder->value, prefix_length, 2);
	put_bytes(&encoder->value, address->bytes, net_address_size(address));
	finish_tlv(encoder, tlv);
}

static void put_link(struct output *value, enum igp igp, const struct ineligible_link *link)
{
	const struct node_key *far_end = &link->far_end;
	uint32_t type = far_end->pseudonode ? OSPF_LINK_TRANSIT : OSPF_LINK_POINT_TO_POINT;

	switch (igp) {
	case IGP_OSPF:
		put_number(value, far_end->id, 4);
		put_number(value, link->local_id, 4);
		put_number(value, type << 24, 4);
		break;
	case IGP_OSPF6:
		put_number(value, type << 24, 4);
		put_number(value, link->local_id, 4);
		put_number(value, far_end->pseudonode ? far_end->id : 0, 4);
		put_number(value, far_end->pseudonode ? far_end->designated_router : far_end->id,
			   4);
		break;
	case IGP_ISIS:
		put_number(value, far_end->id, ISIS_NODE_ID_SIZE);
		put_number(value, link->local_id, 4);
		break;
	}
}

static void put_ineligible_links(struct encoder *encoder, const struct advert *advert)
{
	for (uint32_t i = 0; i < advert->ineligible_count; i++) {
		if (encoder->igp == IGP_ISIS &&
		    encoder->value.length + ISIS_NODE_ID_SIZE + 4 > ISIS_MAX_VALUE)
			finish_tlv(encoder, ADVERT_TLV_INELIGIBLE);
		put_link(&encoder->value, encoder->igp, &advert->ineligible[i]);
	}
	if (encoder->value.length)
		finish_tlv(encoder, advert_ineligible_tlv(encoder->igp));
}

size_t advert_encode(enum igp igp, const struct advert *advert, uint8_t bytes[ADVERT_MAX_SIZE])
{
	const uint32_t flags = (uint32_t)advert->exits << ADVERT_EXITS_SHIFT |
			       (advert->all_ineligible ? ADVERT_FLAG_ALL_INELIGIBLE : 0);
	struct encoder encoder = { .igp = igp, .router_id = &advert->router_id };

	put_profile(&encoder, advert);
	put_number_tlv(&encoder, ADVERT_TLV_LONG_CONVERGENCE, advert->convergence_ms, 4);
	put_number_tlv(&encoder, ADVERT_TLV_TUNNEL, advert->udp_port, 4);
	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		const struct net_prefix *block = &advert->block[colour];

		put_colour(&encoder, ADVERT_TLV_BLOCK, colour, &block->address, block->length);
		put_colour(&encoder, ADVERT_TLV_ADDRESS, colour, &advert->address[colour], 0);
	}
	/* Sent even when 0, so that links which fit once fit always. */
	put_number_tlv(&encoder, ADVERT_TLV_DIGEST, advert->installed_digest, 8);
	if (flags)
		put_number_tlv(&encoder, ADVERT_TLV_FLAGS, flags, 4);
	if (!advert->all_ineligible)
		put_ineligible_links(&encoder, advert);

	if (encoder.advert.length > ADVERT_MAX_SIZE)
		return 0;
	memcpy(bytes, encoder.advert.bytes, encoder.advert.length);
	return encoder.advert.length;
}
