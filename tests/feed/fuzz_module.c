// SPDX-License-Identifier: GPL-2.0-or-later
/* Plays mrtd to a module whose database keeps changing. Its export must stay well formed. */
#include "mrtd/compat.h"

#include "lib/stream.h"

#include "mrtd/feed/replica.h"
#include "tests/feed/rig.h"
#include "tests/feed/script.h"

enum action {
	SEND_ORDER,
	CHANGE_RECORDS,
	CHANGE_STATUS,
	ACTION_COUNT
};

static struct replica replica;

static void record_changed(const struct area_key *scope, const struct lsdb_record *before,
			   const struct lsdb_record *after)
{
}

static void status_changed(enum igp igp)
{
}

static void deliver(struct stream *message)
{
	struct zapi_opaque_msg opaque;
	struct wire_chunk chunk;

	FUZZ_REQUIRE(zclient_opaque_decode(message, &opaque) == 0);
	stream_get(&chunk, message, sizeof(chunk));
	FUZZ_REQUIRE(chunk.session != 0);
	if (chunk.number == 0)
		replica_expect(&replica, chunk.session);
	FUZZ_REQUIRE(chunk.session == replica.grant.session);
	FUZZ_REQUIRE(replica_take(&replica, &chunk, stream_pnt(message),
				  STREAM_READABLE(message)) == REPLICA_SOUND);
	FUZZ_REQUIRE(replica.status.malformed_records == 0);
}

static void change_records(const uint8_t *bytes, size_t length)
{
	for (size_t i = 0; i + 1 < length; i += 2) {
		enum rig_table table = bytes[i] % RIG_TABLE_COUNT;
		uint32_t id = bytes[i] / RIG_TABLE_COUNT;

		rig_write(
			table, id,
			(struct rig_record){ .content = bytes[i + 1] % 3, .stubs = bytes[i + 1] });
		rig_hint(table, id);
	}
}

static void step(uint8_t action, const uint8_t *bytes, size_t length)
{
	if (action % ACTION_COUNT == SEND_ORDER) {
		module_take_order(NULL, bytes, length);
	} else if (action % ACTION_COUNT == CHANGE_RECORDS) {
		change_records(bytes, length);
	} else if (length >= 3) {
		rig_igp.self = bytes[0];
		rig_igp.has_area = bytes[1] % 2;
		rig_igp.adjacency_count = bytes[2];
		module_adjacency_lost(RIG_AREA, bytes[1], MODULE_ANY_NEIGHBOUR);
	}
	rig_turn();
	FUZZ_REQUIRE(rig_igp.advert_length <= ADVERT_MAX_SIZE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct feed_handlers handlers = { record_changed, status_changed };

	rig_init();
	rig_reset_igp();
	rig_zebra.deliver = deliver;
	replica_init(&replica, IGP_OSPF, &handlers);
	module_start(rig_loop);
	play_script(data, size, step);
	module_stop();
	rig_turn();
	replica_clear(&replica);
	return 0;
}
