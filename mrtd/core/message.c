// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/message.h"
#include "mrtd/topology/wire.h"

#define MESSAGE_VERSION 1

static uint8_t *put_number(uint8_t *at, uint64_t number, size_t length)
{
	while (length--)
		*at++ = number >> 8 * length;
	return at;
}

static uint8_t ip_version(uint32_t family)
{
	return family == AF_INET ? 4 : 6;
}

void message_encode(const struct core_message *message, uint8_t bytes[MESSAGE_SIZE])
{
	uint8_t *at = memset(bytes, 0, MESSAGE_SIZE);

	*at++ = MESSAGE_VERSION;
	*at++ = message->type;
	at = put_number(at, message->cookie, 8);
	if (message->type == MESSAGE_PROBE) {
		const struct path_key *path = &message->probe.path;

		at = put_number(at, message->probe.sent_at, 8);
		*at++ = message->probe.full_size;
		*at++ = ip_version(path->family);
		*at++ = ip_version(path->hop.gateway.family);
		at = put_number(at, path->hop.ifindex, 4);
		memcpy(at, path->hop.gateway.bytes, sizeof(path->hop.gateway.bytes));
	} else {
		at = put_number(at, message->word.asked_at, 8);
		at = put_number(at, message->word.area.igp, 2);
		at = put_number(at, message->word.area.id, 4);
		at = put_number(at, message->word.sender, 8);
		put_number(at, message->word.graph_digest, 8);
	}
}

static uint32_t read_family(struct wire *wire)
{
	return wire_u8(wire) == 4 ? AF_INET : AF_INET6;
}

bool message_decode(const uint8_t *bytes, size_t length, struct core_message *message)
{
	struct wire wire = { bytes, length, false };

	memset(message, 0, sizeof(*message));
	if (length < MESSAGE_SIZE || wire_u8(&wire) != MESSAGE_VERSION)
		return false;
	message->type = wire_u8(&wire);
	message->cookie = wire_number(&wire, 8);
	if (message->type == MESSAGE_PROBE) {
		struct path_key *path = &message->probe.path;
		uint32_t family;

		message->probe.sent_at = wire_number(&wire, 8);
		message->probe.full_size = wire_u8(&wire);
		path->family = read_family(&wire);
		family = read_family(&wire);
		path->hop.ifindex = wire_u32(&wire);
		path->hop.gateway = wire_address(&wire, family, family == AF_INET ? 4 : 16);
		return true;
	}
	message->word.asked_at = wire_number(&wire, 8);
	message->word.area.igp = wire_u16(&wire);
	message->word.area.id = wire_u32(&wire);
	message->word.sender = wire_number(&wire, 8);
	message->word.graph_digest = wire_number(&wire, 8);
	return message->type == MESSAGE_QUESTION || message->type == MESSAGE_WORD;
}
