// SPDX-License-Identifier: GPL-2.0-or-later
/* Takes big-endian fields from untrusted bytes, never reading past their end. */
#ifndef MRTD_TOPOLOGY_WIRE_H
#define MRTD_TOPOLOGY_WIRE_H

#include <string.h>
#include <sys/socket.h>

#include "mrtd/topology/identity.h"

/* Asking for more than is left gives zeros, empties the wire and sets `overrun` for good. */
struct wire {
	const uint8_t *at;
	size_t left;
	bool overrun;
};

/* The next `length` bytes, as a wire of their own. */
static inline struct wire wire_take(struct wire *wire, size_t length)
{
	struct wire part = { wire->at, length, false };

	if (length > wire->left) {
		*wire = (struct wire){ wire->at, 0, true };
		return *wire;
	}
	wire->at += length;
	wire->left -= length;
	return part;
}

static inline void wire_skip(struct wire *wire, size_t length)
{
	wire_take(wire, length);
}

static inline uint64_t wire_number(struct wire *wire, size_t length)
{
	struct wire field = wire_take(wire, length);
	uint64_t number = 0;

	if (field.overrun)
		return 0;
#pragma GCC unroll 8
	for (size_t i = 0; i < length; i++)
		number = number << 8 | field.at[i];
	return number;
}

static inline uint8_t wire_u8(struct wire *wire)
{
	return (uint8_t)wire_number(wire, 1);
}

static inline uint16_t wire_u16(struct wire *wire)
{
	return (uint16_t)wire_number(wire, 2);
}

static inline uint32_t wire_u24(struct wire *wire)
{
	return (uint32_t)wire_number(wire, 3);
}

static inline uint32_t wire_u32(struct wire *wire)
{
	return (uint32_t)wire_number(wire, 4);
}

/* An address of which only the first `length` bytes are sent. */
static inline struct net_address wire_address(struct wire *wire, uint32_t family, size_t length)
{
	struct net_address address = { .family = family };
	struct wire field = wire_take(wire, length);

	if (field.left <= sizeof(address.bytes))
		memcpy(address.bytes, field.at, field.left);
	return address;
}

struct tlv {
	uint16_t type;
	struct wire value;
};

/* These return false at the end, and at a TLV that overruns the wire. */
static inline bool wire_next_isis_tlv(struct wire *wire, struct tlv *tlv)
{
	if (wire->left == 0)
		return false;
	tlv->type = wire_u8(wire);
	tlv->value = wire_take(wire, wire_u8(wire));
	return !wire->overrun;
}

/* RFC 7770, 2.3 */
static inline bool wire_next_ospf_tlv(struct wire *wire, struct tlv *tlv)
{
	if (wire->left == 0)
		return false;
	tlv->type = wire_u16(wire);
	tlv->value = wire_take(wire, wire_u16(wire));
	wire_skip(wire, -tlv->value.left % 4);
	return !wire->overrun;
}

#endif
