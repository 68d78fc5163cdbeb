// SPDX-License-Identifier: GPL-2.0-or-later
/* Plays a module to mrtd, on its lifeline and through zebra. */
#include "mrtd/compat.h"

#include "lib/stream.h"

#include "mrtd/feed/lifeline.h"
#include "tests/feed/rig.h"
#include "tests/feed/script.h"

enum action {
	SEND_BEAT,
	SEND_NEXT_CHUNK,
	SEND_ANY_MESSAGE,
	REDIAL,
	RECONNECT_ZEBRA,
	ADVERTISE,
	ACTION_COUNT
};

static struct lifeline line = { .fd = -1 };
static struct wire_chunk chunk;
static uint64_t records[IGP_COUNT];

static void record_changed(const struct area_key *scope, const struct lsdb_record *before,
			   const struct lsdb_record *after)
{
	FUZZ_REQUIRE(before || after);
	FUZZ_REQUIRE(!before || !frontend_check(scope->igp, before));
	FUZZ_REQUIRE(!after || !frontend_check(scope->igp, after));
	records[scope->igp] += !before - !after;
}

static void status_changed(enum igp igp)
{
	const struct feed_status *status = feed_status(igp);

	FUZZ_REQUIRE(status->record_count == records[igp]);
	FUZZ_REQUIRE(status->state != FEED_ABSENT || (!records[igp] && !status->area_count));
	for (size_t i = 0; i < status->area_count; i++) {
		size_t count;

		free(feed_topology_records(&status->areas[i].key, &count));
		FUZZ_REQUIRE(count <= records[igp]);
	}
	for (size_t i = 0; i < status->adjacency_count; i++)
		FUZZ_REQUIRE(status->adjacencies[i].area.igp == igp);
}

static bool take_order(void *context, const void *packet, size_t length)
{
	struct wire_order order;

	FUZZ_REQUIRE(length >= WIRE_ORDER_ADVERT_SIZE(0) && length <= sizeof(order));
	memcpy(&order, packet, length);
	if (order.kind == WIRE_ORDER_BEAT && order.beat.session != chunk.session) {
		chunk.session = order.beat.session;
		chunk.number = 0;
	}
	return true;
}

static void redial(void)
{
	lifeline_close(&line);
	lifeline_open(&line, lifeline_connect(WIRE_LIFELINE_NAME, SOCK_SEQPACKET));
	rig_turn();
}

static void send_message(const struct wire_chunk *header, const uint8_t *bytes, size_t length)
{
	struct stream *message =
		stream_new(length + sizeof(struct zapi_opaque_msg) + sizeof(chunk));

	if (header) {
		rig_put_opaque_header(message);
		stream_put(message, header, sizeof(*header));
	}
	stream_put(message, bytes, length);
	feed_receive(message);
	stream_free(message);
}

static void step(uint8_t action, const uint8_t *bytes, size_t length)
{
	switch (action % ACTION_COUNT) {
	case SEND_BEAT:
		if (length > offsetof(struct wire_beat, igp))
			chunk.igp = bytes[offsetof(struct wire_beat, igp)] % IGP_COUNT;
		lifeline_send(&line, bytes, length);
		rig_turn();
		break;
	case SEND_NEXT_CHUNK:
		send_message(&chunk, bytes, length);
		chunk.number++;
		break;
	case SEND_ANY_MESSAGE:
		send_message(NULL, bytes, length);
		break;
	case REDIAL:
		redial();
		break;
	case RECONNECT_ZEBRA:
		feed_zebra_connected();
		break;
	default:
		feed_advertise(&(struct area_key){ .id = action, .igp = chunk.igp }, bytes,
			       MIN(length, ADVERT_MAX_SIZE));
	}
	lifeline_receive(&line, take_order, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct feed_handlers handlers = { record_changed, status_changed };

	rig_init();
	feed_init(rig_loop, &rig_zebra.mrtd_client, &handlers);
	feed_start();
	rig_turn();
	chunk = (struct wire_chunk){ 0 };
	redial();
	play_script(data, size, step);
	feed_finish();
	for (enum igp igp = 0; igp < IGP_COUNT; igp++)
		FUZZ_REQUIRE(records[igp] == 0);
	return 0;
}
