// SPDX-License-Identifier: GPL-2.0-or-later
/* The module's core against mrtd's end, over real sockets and the rig's zebra. */
#include "mrtd/compat.h"

#include "mrtd/clock.h"
#include "mrtd/feed/lifeline.h"
#include "mrtd/feed/wire.h"
#include "tests/feed/rig.h"
#include "tests/feed/run_tests.h"
#include "tests/fuzz/random.h"

#define PATIENCE_MS 30000
#define LSA_HEADER_SIZE 20

#define AWAIT(condition)                                                            \
	for (int64_t deadline = clock_ms() + PATIENCE_MS; !(condition); run_for(1)) \
	ck_assert_msg(clock_ms() < deadline, "still waiting for %s", #condition)

static const struct area_key area = { .id = RIG_AREA, .igp = IGP_OSPF };
static const struct feed_status *status;

/* What the handlers have been told: a digest of each record's body, or 0. */
static uint64_t mirror[RIG_TABLE_COUNT][RIG_MAX_RECORDS];
static size_t changes, changes_at_last_status;

static uint64_t digest_of(const struct lsdb_record *record)
{
	return record ? stable_hash(1, record->bytes + LSA_HEADER_SIZE,
				    record->length - LSA_HEADER_SIZE)
		      : 0;
}

static void record_changed(const struct area_key *scope, const struct lsdb_record *before,
			   const struct lsdb_record *after)
{
	const uint8_t *header = (before ? before : after)->bytes;
	uint64_t *known = &mirror[scope->as_scope][header[6] << 8 | header[7]];

	if (digest_of(before) != *known || digest_of(after) == *known ||
	    scope->id != (scope->as_scope ? 0 : RIG_AREA))
		ck_abort_msg("a change was reported wrongly");
	*known = digest_of(after);
	changes++;
}

static void status_changed(enum igp igp)
{
	changes_at_last_status = changes;
}

static bool is_in_step(void)
{
	if (status->state != FEED_COMPLETE || changes_at_last_status != changes)
		return false;
	for (enum rig_table table = 0; table < RIG_TABLE_COUNT; table++) {
		for (uint32_t id = 0; id < rig_igp.used; id++) {
			const struct rig_record *record = &rig_igp.records[table][id];
			struct lsdb_record bytes = rig_encode(table, id, record);
			bool wanted = record->content && !record->flushed && !record->malformed;

			if (mirror[table][id] != digest_of(wanted ? &bytes : NULL))
				return false;
		}
	}
	return true;
}

static void run_for(int64_t duration_ms)
{
	for (int64_t end = clock_ms() + duration_ms; clock_ms() < end; usleep(200))
		rig_turn();
}

static void change(enum rig_table table, uint32_t id, struct rig_record record)
{
	rig_write(table, id, record);
	rig_hint(table, id);
}

static void fill(enum rig_table table, uint32_t count, uint16_t content)
{
	for (uint32_t id = 0; id < count; id++)
		change(table, id, (struct rig_record){ .content = content });
}

static void advertise(uint8_t byte)
{
	feed_advertise(&area, (uint8_t[]){ byte, 0, 0, 0 }, 4);
}

static bool floods(uint8_t byte)
{
	return rig_igp.advert_length == 4 && rig_igp.advert[0] == byte;
}

static void set_up(void)
{
	static const struct feed_handlers handlers = { record_changed, status_changed };

	rig_init();
	rig_zebra.deliver = feed_receive;
	status = feed_status(IGP_OSPF);
	feed_init(rig_loop, &rig_zebra.mrtd_client, &handlers);
	feed_start();
	module_start(rig_loop);
	fill(RIG_ROUTERS, 20, 1);
	fill(RIG_EXTERNALS, 100, 1);
	AWAIT(is_in_step());
}

static void tear_down(void)
{
	module_stop();
	feed_finish();
	ck_assert_int_eq(status->state, FEED_ABSENT);
	ck_assert_uint_eq(status->record_count + status->area_count + status->adjacency_count, 0);
}

START_TEST(the_largest_record_and_status_cross_many_chunks)
{
	size_t count, longest = 0;
	struct lsdb_record *records;

	change(RIG_ROUTERS, 3, (struct rig_record){ .content = 2, .stubs = RIG_MAX_STUBS });
	rig_igp.adjacency_count = WIRE_MAX_ADJACENCIES;
	AWAIT(is_in_step() && status->adjacency_count == WIRE_MAX_ADJACENCIES);
	ck_assert_uint_eq(status->adjacencies[WIRE_MAX_ADJACENCIES - 1].ifindex,
			  WIRE_MAX_ADJACENCIES);
	ck_assert_uint_eq(status->adjacencies[0].ipv4.family, AF_INET);
	ck_assert_uint_eq(status->adjacencies[0].ipv6.family, AF_UNSPEC);

	records = feed_topology_records(&area, &count);
	for (size_t i = 0; i < count; i++)
		longest = MAX(longest, records[i].length);
	free(records);
	ck_assert_uint_eq(count, 20);
	ck_assert_uint_eq(longest, 65532);

	rig_igp.adjacency_count++;
	AWAIT(status->problems == FEED_TOO_LARGE);
	ck_assert_uint_eq(status->area_count + status->adjacency_count, 0);
}
END_TEST

START_TEST(a_refresh_is_no_change)
{
	size_t before = changes;

	fill(RIG_ROUTERS, 20, 1);
	fill(RIG_EXTERNALS, 100, 1);
	change(RIG_EXTERNALS, 0, (struct rig_record){ .content = 2 });
	AWAIT(is_in_step());
	ck_assert_uint_eq(changes, before + 1);
}
END_TEST

START_TEST(a_resync_reports_only_the_differences)
{
	size_t before = changes;

	/* Nothing follows the lost message, so the module has to notice the silence. */
	rig_zebra.to_lose = 1;
	change(RIG_ROUTERS, 1, (struct rig_record){ .content = 2 });
	change(RIG_EXTERNALS, 2, (struct rig_record){ 0 });
	change(RIG_EXTERNALS, 200, (struct rig_record){ .content = 1 });
	AWAIT(is_in_step());
	ck_assert_uint_eq(status->resyncs, 1);
	ck_assert_uint_eq(changes, before + 3);
	ck_assert_uint_eq(status->record_count, 120);
}
END_TEST

START_TEST(a_large_store_is_swept_in_slices_before_it_is_filled_again)
{
	const uint32_t count = 10000;
	size_t before;

	fill(RIG_EXTERNALS, count, 1);
	AWAIT(is_in_step());
	before = changes;
	feed_stop();
	ck_assert_uint_lt(changes - before, count / 4);
	feed_start();
	AWAIT(is_in_step());
	ck_assert_uint_eq(changes - before, 2 * (count + 20));
}
END_TEST

START_TEST(changes_without_a_hint_are_found)
{
	rig_write(RIG_EXTERNALS, 5, (struct rig_record){ .content = 1, .flushed = true });
	rig_write(RIG_EXTERNALS, 6, (struct rig_record){ 0 });
	rig_write(RIG_EXTERNALS, 300, (struct rig_record){ .content = 3 });
	AWAIT(is_in_step());
	ck_assert_uint_eq(status->resyncs, 0);
}
END_TEST

static void run_spf(struct event *event)
{
	rig_igp.spf_runs++;
}

START_TEST(news_of_spf_follows_the_topology_that_it_saw)
{
	fill(RIG_ROUTERS, 20000, 1);
	AWAIT(is_in_step());
	event_add_timer(rig_loop, run_spf, NULL, 60, &rig_igp.spf_timer);
	AWAIT(status->areas[0].spf_pending);

	/* Far beyond what the idle comparison reaches meanwhile. */
	rig_write(RIG_ROUTERS, 19999, (struct rig_record){ .content = 2 });
	event_cancel(&rig_igp.spf_timer);
	event_add_timer_msec(rig_loop, run_spf, NULL, 10, &rig_igp.spf_timer);
	AWAIT(status->areas[0].spf_runs == 1);
	ck_assert(!status->areas[0].spf_pending);
	ck_assert(is_in_step());
}
END_TEST

START_TEST(external_routes_are_awaited_after_spf)
{
	event_add_timer(rig_loop, run_spf, NULL, 60, &rig_igp.externals_timer);
	AWAIT(status->areas[0].externals_pending);
	ck_assert(!status->areas[0].spf_pending);
	ck_assert_uint_eq(status->problems, 0);
	event_cancel(&rig_igp.externals_timer);
	AWAIT(!status->areas[0].externals_pending);
}
END_TEST

START_TEST(news_of_spf_overtakes_a_flood_of_externals)
{
	fill(RIG_EXTERNALS, RIG_MAX_RECORDS, 2);
	rig_igp.spf_runs++;
	while (status->areas[0].spf_runs == 0)
		rig_turn();
	ck_assert_uint_lt(status->record_count, RIG_MAX_RECORDS);
	AWAIT(is_in_step());
}
END_TEST

START_TEST(a_slow_zebra_is_neither_flooded_nor_taken_for_death)
{
	advertise(1);
	AWAIT(floods(1));
	rig_zebra.held = true;
	fill(RIG_EXTERNALS, RIG_MAX_RECORDS, 2);
	AWAIT(rig_zebra.queued >= WIRE_WINDOW / 2);
	run_for(2800);
	ck_assert_uint_le(rig_zebra.queued, WIRE_WINDOW + 8);
	ck_assert_uint_eq(rig_igp.floods, 1);
	advertise(2);
	AWAIT(floods(2));

	rig_zebra.held = false;
	AWAIT(is_in_step());
	ck_assert_uint_eq(status->resyncs, 0);
}
END_TEST

START_TEST(our_own_delay_is_not_held_against_the_peer)
{
	advertise(1);
	AWAIT(floods(1));
	sleep(3);
	run_for(2 * LIFELINE_TICK_MS);
	ck_assert_uint_eq(rig_igp.floods, 1);
}
END_TEST

START_TEST(random_changes_and_losses_end_in_step)
{
	uint64_t random = _i;

	for (int round = 0; round < 200; round++) {
		for (uint32_t count = random_below(&random, round % 50 ? 40 : 9000); count;
		     count--) {
			enum rig_table table = random_below(&random, RIG_TABLE_COUNT);
			struct rig_record record = { .content = random_below(&random, 4),
						     .stubs = random_below(&random, 40),
						     .flushed = !random_below(&random, 9),
						     .malformed = !random_below(&random, 50) };

			change(table, random_below(&random, 3000), record);
		}
		rig_zebra.held = !random_below(&random, 3);
		rig_zebra.to_lose = !random_below(&random, 25);
		rig_igp.spf_runs += !random_below(&random, 10);
		rig_turn();
	}
	rig_zebra.held = false;
	AWAIT(is_in_step() && status->areas[0].spf_runs == rig_igp.spf_runs);
	ck_assert_uint_gt(status->resyncs, 0);
}
END_TEST

START_TEST(a_malformed_record_is_counted_and_left_out)
{
	change(RIG_ROUTERS, 1, (struct rig_record){ .content = 1, .malformed = true });
	change(RIG_ROUTERS, 2, (struct rig_record){ .content = 2 });
	AWAIT(is_in_step());
	ck_assert_uint_eq(status->malformed_records, 1);
	ck_assert_uint_eq(status->record_count, 119);
	ck_assert_uint_eq(status->resyncs, 0);
}
END_TEST

START_TEST(a_removed_area_takes_its_records_along)
{
	advertise(1);
	rig_igp.has_area = false;
	AWAIT(status->area_count == 0 && status->record_count == 0);
	rig_igp.advert_length = 0;
	rig_igp.has_area = true;
	AWAIT(is_in_step() && floods(1));
}
END_TEST

START_TEST(a_loss_is_triggered_once_from_the_hook)
{
	int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK, 0);
	struct trigger_message message;
	struct sockaddr_un address;

	lifeline_address(&address, TRIGGER_SOCKET_NAME);
	ck_assert_int_eq(bind(fd, (struct sockaddr *)&address, sizeof(address)), 0);
	rig_igp.adjacency_count = 3;
	AWAIT(status->adjacency_count == 3);

	module_adjacency_lost(RIG_AREA, 1, 99);
	module_adjacency_lost(RIG_AREA + 1, 1, 2);
	module_adjacency_lost(RIG_AREA, 2, 3);
	module_adjacency_lost(RIG_AREA, 2, MODULE_ANY_NEIGHBOUR);
	ck_assert_int_eq(recv(fd, &message, sizeof(message), 0), sizeof(message));
	ck_assert_int_lt(recv(fd, &(char){ 0 }, 1, 0), 0);
	ck_assert_uint_eq(message.version, TRIGGER_VERSION);
	ck_assert_uint_eq(message.ifindex, 2);
	ck_assert_uint_eq(message.neighbour.id, 3);
	ck_assert_mem_eq(&message.area, &area, sizeof(area));

	/* The adjacency is back before the module looks: the serial is the only trace. */
	ck_assert_uint_gt(message.serial, status->loss_serial);
	AWAIT(status->loss_serial == message.serial);
	close(fd);
}
END_TEST

START_TEST(adverts_keep_their_distance_and_the_last_one_wins)
{
	int64_t started = clock_ms();

	rig_igp.min_arrival_ms = 500;
	advertise(1);
	AWAIT(floods(1));
	for (int byte = 2; byte <= 2000; byte++)
		advertise(byte == 2000 ? 200 : byte % 100);
	AWAIT(floods(200));
	ck_assert_int_ge(clock_ms() - started, 500 * (rig_igp.floods - 1));
}
END_TEST

START_TEST(the_advert_follows_router_id_zebra_and_mrtd)
{
	rig_igp.obstacle = "no room";
	advertise(1);
	AWAIT(status->problems == FEED_CANNOT_ADVERTISE);
	rig_igp.obstacle = NULL;
	AWAIT(floods(1) && status->problems == 0);

	rig_igp.self = 9;
	AWAIT(floods(1) && rig_igp.advert_origin == 9 && status->self.id == 9);
	ck_assert_uint_eq(rig_igp.floods, 3);

	rig_zebra.mrtd_client.sock = -1;
	AWAIT(status->state == FEED_SYNCING && rig_igp.advert_length == 0);
	ck_assert_uint_eq(status->record_count, 120);
	rig_zebra.mrtd_client.sock = 0;
	feed_zebra_connected();
	AWAIT(floods(1) && is_in_step());

	feed_stop();
	AWAIT(rig_igp.advert_length == 0);
	feed_start();
	AWAIT(is_in_step());
	ck_assert_uint_eq(rig_igp.advert_length, 0);
}
END_TEST

static int call_with(const void *beat, size_t length)
{
	int fd = lifeline_connect(WIRE_LIFELINE_NAME, SOCK_SEQPACKET);

	ck_assert_int_eq(send(fd, beat, length, 0), length);
	return fd;
}

START_TEST(other_callers_are_reported_and_disturb_nothing)
{
	uint32_t future[] = { WIRE_VERSION + 1, IGP_ISIS, 1, 2, 3 };
	int other = call_with(future, sizeof(future));
	int extra = call_with(&(struct wire_beat){ WIRE_VERSION, IGP_OSPF, true },
			      sizeof(struct wire_beat));
	int babbler = call_with("nonsense", 8);
	char byte;

	AWAIT(feed_status(IGP_ISIS)->problems == FEED_OTHER_FEED_VERSION &&
	      status->problems == FEED_EXTRA_INSTANCE && recv(babbler, &byte, 1, 0) == 0);
	ck_assert_int_eq(feed_status(IGP_ISIS)->state, FEED_ABSENT);
	close(other);
	close(extra);
	close(babbler);
	AWAIT(feed_status(IGP_ISIS)->problems == 0 && status->problems == 0);
	ck_assert(is_in_step());
	ck_assert_uint_eq(status->resyncs, 0);
}
END_TEST

static void end_igp(uint32_t grace_period_s)
{
	rig_igp.grace_period_s = grace_period_s;
	status_update(0);
	module_stop();
	AWAIT(status->state != FEED_COMPLETE);
}

static void run_for_ticks(int ticks)
{
	run_for((int64_t)ticks * LIFELINE_TICK_MS);
}

START_TEST(a_graceful_restart_changes_nothing)
{
	const size_t before = changes;

	advertise(1);
	AWAIT(floods(1));
	end_igp(600);
	rig_igp.self = 0;
	rig_igp.has_area = false;
	module_start(rig_loop);
	run_for_ticks(2);
	rig_igp.self = RIG_SELF;
	rig_igp.restarting = true;
	run_for_ticks(3);
	ck_assert_int_eq(status->state, FEED_SYNCING);
	ck_assert_uint_eq(status->area_count, 1);

	rig_igp.has_area = true;
	rig_igp.restarting = false;
	AWAIT(is_in_step());
	ck_assert_uint_eq(changes, before);
	ck_assert_uint_eq(rig_igp.floods, 1);
}
END_TEST

START_TEST(the_copy_goes_with_the_grace_period)
{
	end_igp(1);
	AWAIT(status->state == FEED_ABSENT && status->record_count == 0);
}
END_TEST

START_TEST(a_successor_that_does_not_restart_gracefully_starts_afresh)
{
	const size_t before = changes;

	end_igp(600);
	module_start(rig_loop);
	AWAIT(is_in_step());
	ck_assert_uint_eq(changes, before + 2 * status->record_count);
}
END_TEST

START_TEST(an_igp_that_drops_its_adjacencies_as_it_ends_has_no_grace_period)
{
	rig_igp.adjacency_count = 1;
	rig_igp.grace_period_s = 600;
	AWAIT(status->adjacency_count == 1);
	run_for_ticks(2);
	module_adjacency_lost(RIG_AREA, 1, MODULE_ANY_NEIGHBOUR);
	module_stop();
	AWAIT(status->state == FEED_ABSENT);
}
END_TEST

START_TEST(a_helped_adjacency_is_listed_once_and_until_its_grace_period_ends)
{
	rig_igp.adjacency_count = 2;
	AWAIT(status->adjacency_count == 2);
	event_add_timer(rig_loop, run_spf, NULL, 600, &rig_igp.externals_timer);
	event_add_timer_msec(rig_loop, run_spf, NULL, 100, &rig_igp.spf_timer);
	ck_assert(module_adjacency_helped(RIG_AREA, 1, 2, rig_igp.externals_timer));
	ck_assert(module_adjacency_helped(RIG_AREA, 2, 3, rig_igp.spf_timer));
	rig_igp.adjacency_count = 0;
	AWAIT(status->adjacency_count == 1);
	ck_assert_uint_eq(status->adjacencies[0].ifindex, 1);

	rig_igp.adjacency_count = 1;
	status_update(0);
	ck_assert_uint_eq(module_status->header.adjacency_count, 1);
	rig_igp.adjacency_count = 0;
	AWAIT(status->adjacency_count == 0);
}
END_TEST

START_TEST(a_feed_that_stops_is_not_taken_for_death)
{
	const unsigned int before = rig_igp.rule_removals;

	advertise(1);
	AWAIT(floods(1));
	feed_stop();
	AWAIT(rig_igp.advert_length == 0);
	ck_assert_uint_eq(rig_igp.rule_removals, before);
}
END_TEST

int main(void)
{
	TCase *tests = tcase_create("module and mrtd");

	tcase_add_checked_fixture(tests, set_up, tear_down);
	tcase_add_test(tests, the_largest_record_and_status_cross_many_chunks);
	tcase_add_test(tests, a_refresh_is_no_change);
	tcase_add_test(tests, a_resync_reports_only_the_differences);
	tcase_add_test(tests, a_large_store_is_swept_in_slices_before_it_is_filled_again);
	tcase_add_test(tests, changes_without_a_hint_are_found);
	tcase_add_test(tests, news_of_spf_follows_the_topology_that_it_saw);
	tcase_add_test(tests, external_routes_are_awaited_after_spf);
	tcase_add_test(tests, news_of_spf_overtakes_a_flood_of_externals);
	tcase_add_test(tests, a_slow_zebra_is_neither_flooded_nor_taken_for_death);
	tcase_add_test(tests, our_own_delay_is_not_held_against_the_peer);
	tcase_add_loop_test(tests, random_changes_and_losses_end_in_step, 1, 4);
	tcase_add_test(tests, a_malformed_record_is_counted_and_left_out);
	tcase_add_test(tests, a_removed_area_takes_its_records_along);
	tcase_add_test(tests, a_loss_is_triggered_once_from_the_hook);
	tcase_add_test(tests, adverts_keep_their_distance_and_the_last_one_wins);
	tcase_add_test(tests, the_advert_follows_router_id_zebra_and_mrtd);
	tcase_add_test(tests, other_callers_are_reported_and_disturb_nothing);
	tcase_add_test(tests, a_graceful_restart_changes_nothing);
	tcase_add_test(tests, the_copy_goes_with_the_grace_period);
	tcase_add_test(tests, a_successor_that_does_not_restart_gracefully_starts_afresh);
	tcase_add_test(tests, an_igp_that_drops_its_adjacencies_as_it_ends_has_no_grace_period);
	tcase_add_test(tests, a_helped_adjacency_is_listed_once_and_until_its_grace_period_ends);
	tcase_add_test(tests, a_feed_that_stops_is_not_taken_for_death);
	return run_tests(tests);
}
