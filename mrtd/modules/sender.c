// SPDX-License-Identifier: GPL-2.0-or-later
/* Cuts the export into numbered chunks, and keeps to the window that mrtd grants. */
#include "mrtd/compat.h"

#include "mrtd/modules/module.h"

#include "lib/zclient.h"

#define TICKS_BEFORE_PROBE 4

static struct {
	struct wire_chunk header;
	uint8_t bytes[WIRE_CHUNK_SIZE];
} chunk;

static size_t filled;
static uint32_t acknowledged;
static uint64_t stalled_ticks;

bool sender_has_zebra(void)
{
	return igp_zclient() && igp_zclient()->sock >= 0;
}

/*
 * The IGP's own connection keeps the export in order with its routes. Besides, zebra deletes a
 * protocol's routes when any connection in its name closes.
 */
static void send_chunk(void)
{
	if (sender_has_zebra())
		zclient_send_opaque(igp_zclient(), WIRE_OPAQUE_TYPE, (const uint8_t *)&chunk,
				    sizeof(chunk.header) + filled);
	chunk.header.number++;
	filled = 0;
}

static uint32_t under_way(void)
{
	return chunk.header.number - acknowledged;
}

void sender_open(uint32_t session)
{
	chunk.header = (struct wire_chunk){ .igp = igp_protocol, .session = session };
	filled = 0;
	acknowledged = 0;
	stalled_ticks = 0;
}

void sender_acknowledge(uint32_t received)
{
	if (received == acknowledged || received - acknowledged > under_way())
		return;
	acknowledged = received;
	stalled_ticks = 0;
}

bool sender_has_room(void)
{
	return under_way() < WIRE_WINDOW;
}

void sender_write(const void *bytes, size_t length)
{
	for (size_t done = 0; done < length;) {
		size_t part = MIN(length - done, sizeof(chunk.bytes) - filled);

		memcpy(chunk.bytes + filled, (const uint8_t *)bytes + done, part);
		filled += part;
		done += part;
		if (filled == sizeof(chunk.bytes))
			send_chunk();
	}
}

void sender_start_item(enum wire_item_kind kind, size_t length)
{
	sender_write(&(struct wire_item){ kind, length }, sizeof(struct wire_item));
}

void sender_flush(void)
{
	if (filled)
		send_chunk();
}

void sender_probe(void)
{
	if (under_way() == 0)
		return;
	/* At doubling intervals, so that probes never pile up in front of a stopped zebra. */
	stalled_ticks++;
	if (stalled_ticks >= TICKS_BEFORE_PROBE && (stalled_ticks & (stalled_ticks - 1)) == 0)
		send_chunk();
}
