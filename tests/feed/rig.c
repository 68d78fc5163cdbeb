// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "tests/feed/rig.h"

#include <err.h>
#include <ftw.h>

#include "lib/libfrr.h"
#include "lib/stream.h"

/* Enough for a packet to be read and for the work that it asks for to be done. */
#define ROUNDS_PER_TURN 3

struct event_loop *rig_loop;
struct rig_zebra rig_zebra;

static struct stream_fifo queue;

void rig_put_opaque_header(struct stream *message)
{
	stream_putl(message, WIRE_OPAQUE_TYPE);
	stream_putw(message, 0);
	stream_put(message, NULL, ZAPI_OPAQUE_SENDER_SIZE);
}

static struct stream *opaque_message(const void *bytes, size_t length)
{
	struct stream *message = stream_new(length + sizeof(struct zapi_opaque_msg));

	rig_put_opaque_header(message);
	stream_put(message, bytes, length);
	return message;
}

/* These two take the place of libfrr's. */

enum zclient_send_status zclient_send_opaque(struct zclient *zclient, uint32_t type,
					     const uint8_t *data, size_t datasize)
{
	struct stream *message = opaque_message(data, datasize);

	if (ZEBRA_HEADER_SIZE + stream_get_endp(message) > ZEBRA_MAX_PACKET_SIZ)
		errx(EXIT_FAILURE, "zebra would drop a message of %zu bytes", datasize);
	stream_fifo_push(&queue, message);
	rig_zebra.queued++;
	return ZCLIENT_SEND_SUCCESS;
}

enum zclient_send_status zclient_register_opaque(struct zclient *zclient, uint32_t type)
{
	return ZCLIENT_SEND_SUCCESS;
}

static void relay(void)
{
	struct stream *message;

	while (!rig_zebra.held && (message = stream_fifo_pop(&queue))) {
		rig_zebra.queued--;
		if (rig_zebra.to_lose)
			rig_zebra.to_lose--;
		else
			rig_zebra.deliver(message);
		stream_free(message);
	}
}

static void end_round(struct event *event)
{
}

void rig_turn(void)
{
	for (int round = 0; round < ROUNDS_PER_TURN; round++) {
		struct event *marker = NULL;
		struct event event;

		event_add_timer_msec(rig_loop, end_round, NULL, 0, &marker);
		while (marker && event_fetch(rig_loop, &event))
			event_call(&event);
		relay();
	}
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *place)
{
	return remove(path);
}

static void remove_folder(void)
{
	nftw(frr_runstatedir, remove_entry, 1, FTW_DEPTH | FTW_PHYS);
}

void rig_init(void)
{
	if (rig_loop)
		return;
	strlcpy(frr_runstatedir, "/tmp/mrtd-feed-XXXXXX", sizeof(frr_runstatedir));
	if (!mkdtemp(frr_runstatedir))
		err(EXIT_FAILURE, "mkdtemp");
	atexit(remove_folder);
	rig_loop = event_master_create(NULL);
	stream_fifo_init(&queue);
	rig_reset_igp();
}
