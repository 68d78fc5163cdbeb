// SPDX-License-Identifier: GPL-2.0-or-later
/* What mrtd makes of streams that no sound module sends, and of records that ospfd does not. */
#include "mrtd/compat.h"

#include "mrtd/feed/replica.h"
#include "tests/feed/run_tests.h"

static struct replica replica;
static unsigned int changes;

/* An LSP of level 2 with an HMAC, and a host name of one letter. */
static const uint8_t sound_lsp[] = {
	0x83, 27, 1, 0, 20, 1, 0, 0, 0, 49, 4,	0,  0,	0,	    0, 0,   0,
	1,    0,  0, 0, 0,  0, 1, 0, 0, 3,  10, 17, 54, [46] = 137, 1, 'a',
};
enum {
	LIFETIME_AT = 10,
	SEQUENCE_AT = 23,
	CHECKSUM_AT = 25,
	FLAGS_AT = 26,
	HMAC_END_AT = 45,
	NAME_LENGTH_AT = 47,
	NAME_AT = 48
};

static void record_changed(const struct area_key *scope, const struct lsdb_record *before,
			   const struct lsdb_record *after)
{
	changes++;
}

static void status_changed(enum igp igp)
{
}

static void set_up(void)
{
	static const struct feed_handlers handlers = { record_changed, status_changed };

	replica_init(&replica, IGP_ISIS, &handlers);
	replica_expect(&replica, 1);
}

static void tear_down(void)
{
	replica_clear(&replica);
	ck_assert_uint_eq(replica.store.bytes, 0);
}

static enum replica_verdict take(const void *bytes, size_t length)
{
	return replica_take(&replica, &(struct wire_chunk){ IGP_ISIS, 1, replica.grant.received },
			    bytes, length);
}

/* Sends the LSP with one byte counted up, a byte in each chunk. */
static enum replica_verdict take_lsp(uint64_t id, size_t changed_at)
{
	struct {
		struct wire_item item;
		struct wire_key key;
		uint8_t lsp[sizeof(sound_lsp)];
	} __attribute__((packed))
	stream = { { WIRE_ITEM_RECORD, sizeof(stream) - sizeof(stream.item) },
		   { { .area = 2 }, id } };
	enum replica_verdict verdict = REPLICA_SOUND;

	memcpy(stream.lsp, sound_lsp, sizeof(sound_lsp));
	stream.lsp[changed_at]++;
	for (size_t i = 0; i < sizeof(stream) && verdict == REPLICA_SOUND; i++)
		verdict = take((uint8_t *)&stream + i, 1);
	return verdict;
}

START_TEST(an_lsp_changes_only_with_its_content)
{
	static const size_t refreshed[] = { LIFETIME_AT, SEQUENCE_AT, CHECKSUM_AT, HMAC_END_AT };

	for (size_t i = 0; i < array_size(refreshed); i++)
		ck_assert_int_eq(take_lsp(1, refreshed[i]), REPLICA_SOUND);
	ck_assert_uint_eq(changes, 1);
	take_lsp(1, FLAGS_AT);
	take_lsp(1, LIFETIME_AT);
	take_lsp(1, NAME_AT);
	ck_assert_uint_eq(changes, 4);
	ck_assert_uint_eq(replica.status.malformed_records, 0);
}
END_TEST

START_TEST(malformed_records_are_logged_at_a_limited_rate)
{
	for (uint64_t id = 0; id < 100; id++)
		ck_assert_int_eq(take_lsp(id, NAME_LENGTH_AT), REPLICA_SOUND);
	ck_assert_uint_eq(replica.status.malformed_records, 100);
	ck_assert_uint_eq(replica.store.malformed_when_logged, 1);
	ck_assert_uint_eq(changes, 0);
}
END_TEST

START_TEST(the_store_has_limits)
{
	if (_i == 0)
		replica.store.max_records = 2;
	else
		replica.store.max_bytes = 2 * sizeof(sound_lsp);
	ck_assert_int_eq(take_lsp(1, LIFETIME_AT), REPLICA_SOUND);
	ck_assert_int_eq(take_lsp(2, LIFETIME_AT), REPLICA_SOUND);
	ck_assert_int_eq(take_lsp(2, NAME_AT), REPLICA_SOUND);
	ck_assert_int_eq(take_lsp(3, LIFETIME_AT), REPLICA_FULL);
}
END_TEST

static const struct {
	struct wire_item item;
	union {
		struct wire_key key;
		struct wire_status status;
	};
} malformed[] = {
	{ .item = { 0, 0 } },
	{ .item = { WIRE_ITEM_BATCH_END + 1, 0 } },
	{ .item = { WIRE_ITEM_BATCH_END, 0 } }, /* before any status */
	{ .item = { WIRE_ITEM_RECORD, WIRE_MAX_ITEM_SIZE + 1 } },
	{ .item = { WIRE_ITEM_RECORD, sizeof(struct wire_key) - 1 } },
	{ .item = { WIRE_ITEM_RECORD, sizeof(struct wire_key) }, .key.table.as_scope = 2 },
	{ .item = { WIRE_ITEM_STATUS, sizeof(struct wire_status) - 1 } },
	{ .item = { WIRE_ITEM_STATUS, sizeof(struct wire_status) }, .status.adjacency_count = 1 },
};

START_TEST(a_malformed_item_ends_the_session_and_keeps_the_records)
{
	take_lsp(1, LIFETIME_AT);
	ck_assert_int_eq(take(&malformed[_i], sizeof(malformed[_i])), REPLICA_MALFORMED);
	ck_assert_uint_eq(replica.grant.session, 0);
	ck_assert_int_eq(replica.status.state, FEED_SYNCING);
	ck_assert_uint_eq(replica.status.record_count, 1);
}
END_TEST

START_TEST(only_the_next_chunk_of_this_session_counts)
{
	ck_assert_int_eq(replica_take(&replica, &(struct wire_chunk){ IGP_ISIS, 2, 5 }, NULL, 0),
			 REPLICA_SOUND);
	ck_assert_uint_eq(replica.grant.received, 0);
	ck_assert_int_eq(replica_take(&replica, &(struct wire_chunk){ IGP_ISIS, 1, 1 }, NULL, 0),
			 REPLICA_GAP);
}
END_TEST

int main(void)
{
	TCase *tests = tcase_create("replica");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, an_lsp_changes_only_with_its_content);
	tcase_add_test(tests, malformed_records_are_logged_at_a_limited_rate);
	tcase_add_loop_test(tests, the_store_has_limits, 0, 2);
	tcase_add_loop_test(tests, a_malformed_item_ends_the_session_and_keeps_the_records, 0,
			    array_size(malformed));
	tcase_add_test(tests, only_the_next_chunk_of_this_session_counts);
	return run_tests(tests);
}
