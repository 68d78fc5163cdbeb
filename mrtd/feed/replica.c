// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/feed/replica.h"

DEFINE_MTYPE_STATIC(FEED, STATUS, "IGP status");
DEFINE_MTYPE_STATIC(FEED, PARTIAL, "Feed reassembly");

#define MODULE_PROBLEMS                                                                    \
	(FEED_NO_INSTANCE | FEED_OPAQUE_OFF | FEED_INSTANCE_IN_VRF | FEED_EXTRA_INSTANCE | \
	 FEED_CANNOT_ADVERTISE | FEED_TOO_LARGE)

static void report(struct replica *replica)
{
	replica->status.problems = replica->module_problems | replica->own_problems;
	replica->reported_changes = replica->store.changes;
	replica->store.handlers->status_changed(replica->store.igp);
}

static void update_counters(struct replica *replica)
{
	replica->status.record_count = store_count(&replica->store);
	replica->status.malformed_records = replica->store.malformed;
}

static struct net_address read_address(uint32_t family, const uint8_t *bytes, size_t size)
{
	static const struct net_address none;
	struct net_address address = { .family = family };

	memcpy(address.bytes, bytes, size);
	return memcmp(bytes, none.bytes, size) == 0 ? none : address;
}

static void read_area(enum igp igp, const struct wire_area *wire, struct igp_area *area)
{
	area->key = (struct area_key){ .id = wire->id, .igp = igp };
	area->has_ipv4 = wire->has_ipv4;
	area->has_ipv6 = wire->has_ipv6;
	area->takes_externals = wire->takes_externals;
	area->spf_pending = wire->spf_pending;
	area->spf_runs = wire->spf_runs;
	area->longest_delay_ms = wire->longest_delay_ms;
}

static void read_adjacency(enum igp igp, const struct wire_adjacency *wire,
			   struct igp_adjacency *adjacency)
{
	adjacency->area = (struct area_key){ .id = wire->area, .igp = igp };
	adjacency->ifindex = wire->ifindex;
	adjacency->neighbour.id = wire->neighbour;
	adjacency->on_lan = wire->on_lan;
	adjacency->segment = wire->segment;
	adjacency->local_id = wire->local_id;
	adjacency->metric = wire->metric;
	adjacency->ipv4 = read_address(AF_INET, wire->ipv4, sizeof(wire->ipv4));
	adjacency->ipv6 = read_address(AF_INET6, wire->ipv6, sizeof(wire->ipv6));
	adjacency->established = wire->established;
	adjacency->has_bfd = wire->has_bfd;
}

static void adopt_status(struct replica *replica, const struct wire_status *wire)
{
	const struct wire_area *areas = (const void *)(wire + 1);
	const struct wire_adjacency *adjacencies = (const void *)(areas + wire->area_count);
	struct feed_status *status = &replica->status;

	replica->module_problems = wire->problems & MODULE_PROBLEMS;
	status->self = wire->self;
	status->loss_serial = wire->loss_serial;
	status->area_count = wire->area_count;
	status->adjacency_count = wire->adjacency_count;

	XFREE(MTYPE_STATUS, status->areas);
	XFREE(MTYPE_STATUS, status->adjacencies);
	if (status->area_count)
		status->areas = XCALLOC(MTYPE_STATUS, status->area_count * sizeof(*status->areas));
	if (status->adjacency_count)
		status->adjacencies = XCALLOC(MTYPE_STATUS, status->adjacency_count *
								    sizeof(*status->adjacencies));
	for (size_t i = 0; i < status->area_count; i++) {
		read_area(replica->store.igp, &areas[i], &status->areas[i]);
		status->areas[i].externals_pending = wire->problems & WIRE_EXTERNALS_PENDING;
	}
	for (size_t i = 0; i < status->adjacency_count; i++)
		read_adjacency(replica->store.igp, &adjacencies[i], &status->adjacencies[i]);
}

static enum replica_verdict take_status(struct replica *replica, const uint8_t *bytes,
					size_t length)
{
	struct wire_status status;

	if (length < sizeof(status))
		return REPLICA_MALFORMED;
	memcpy(&status, bytes, sizeof(status));
	if (status.area_count > WIRE_MAX_AREAS ||
	    length != WIRE_STATUS_SIZE(status.area_count, status.adjacency_count))
		return REPLICA_MALFORMED;
	if (replica->status.state != FEED_COMPLETE)
		store_sweep(&replica->store);

	/* The copy is aligned; the stream is not. */
	struct wire_status *copy = memcpy(XMALLOC(MTYPE_TMP, length), bytes, length);

	adopt_status(replica, copy);
	XFREE(MTYPE_TMP, copy);
	replica->status.state = FEED_COMPLETE;
	update_counters(replica);
	report(replica);
	return REPLICA_SOUND;
}

static enum replica_verdict take_batch_end(struct replica *replica)
{
	if (replica->status.state != FEED_COMPLETE)
		return REPLICA_MALFORMED;
	update_counters(replica);
	if (replica->store.changes != replica->reported_changes)
		report(replica);
	return REPLICA_SOUND;
}

static enum replica_verdict take_record(struct replica *replica, const uint8_t *bytes,
					size_t length)
{
	struct wire_key key;

	if (length < sizeof(key) || length > sizeof(key) + WIRE_MAX_RECORD_SIZE)
		return REPLICA_MALFORMED;
	memcpy(&key, bytes, sizeof(key));
	if (key.table.as_scope > 1 || (key.table.as_scope && key.table.area))
		return REPLICA_MALFORMED;

	struct lsdb_record record = { bytes + sizeof(key), length - sizeof(key) };

	return store_put(&replica->store, &key, &record) ? REPLICA_SOUND : REPLICA_FULL;
}

static enum replica_verdict take_item(struct replica *replica, const struct wire_item *item,
				      const uint8_t *bytes)
{
	switch (item->kind) {
	case WIRE_ITEM_RECORD:
		return take_record(replica, bytes, item->length);
	case WIRE_ITEM_STATUS:
		return take_status(replica, bytes, item->length);
	case WIRE_ITEM_BATCH_END:
		return take_batch_end(replica);
	default:
		return REPLICA_MALFORMED;
	}
}

/* Takes the whole items in `partial`, and leaves the rest at its start. */
static enum replica_verdict take_items(struct replica *replica)
{
	struct wire_item item;
	size_t at = 0;

	while (replica->partial_length - at >= sizeof(item)) {
		memcpy(&item, replica->partial + at, sizeof(item));
		if (item.length > WIRE_MAX_ITEM_SIZE)
			return REPLICA_MALFORMED;
		if (replica->partial_length - at - sizeof(item) < item.length)
			break;

		enum replica_verdict verdict =
			take_item(replica, &item, replica->partial + at + sizeof(item));

		if (verdict != REPLICA_SOUND)
			return verdict;
		at += sizeof(item) + item.length;
	}
	replica->partial_length -= at;
	memmove(replica->partial, replica->partial + at, replica->partial_length);
	return REPLICA_SOUND;
}

enum replica_verdict replica_take(struct replica *replica, const struct wire_chunk *chunk,
				  const uint8_t *bytes, size_t length)
{
	enum replica_verdict verdict;

	if (chunk->session == 0 || chunk->session != replica->grant.session)
		return REPLICA_SOUND;
	if (chunk->number != replica->grant.received++) {
		verdict = REPLICA_GAP;
	} else if (length == 0) {
		verdict = REPLICA_SOUND;
	} else {
		replica->partial =
			XREALLOC(MTYPE_PARTIAL, replica->partial, replica->partial_length + length);
		memcpy(replica->partial + replica->partial_length, bytes, length);
		replica->partial_length += length;
		verdict = take_items(replica);
	}
	update_counters(replica);
	if (verdict != REPLICA_SOUND)
		replica_expect(replica, 0);
	return verdict;
}

static void start_stream(struct replica *replica, uint32_t session)
{
	replica->grant = (struct wire_grant){ .session = session };
	replica->partial_length = 0;
	XFREE(MTYPE_PARTIAL, replica->partial);
}

void replica_expect(struct replica *replica, uint32_t session)
{
	start_stream(replica, session);
	store_mark(&replica->store);
	if (replica->status.state == FEED_SYNCING)
		return;
	replica->status.resyncs += replica->status.state == FEED_COMPLETE;
	replica->status.state = FEED_SYNCING;
	report(replica);
}

void replica_clear(struct replica *replica)
{
	if (replica->status.state == FEED_ABSENT)
		return;
	start_stream(replica, 0);
	store_mark(&replica->store);
	store_sweep(&replica->store);
	adopt_status(replica, &(struct wire_status){ .loss_serial = replica->status.loss_serial });
	replica->status.state = FEED_ABSENT;
	update_counters(replica);
	report(replica);
}

void replica_sweep_on(struct replica *replica)
{
	store_sweep_on(&replica->store);
	update_counters(replica);
	if (!replica->store.sweep_at)
		report(replica);
}

void replica_set_own_problems(struct replica *replica, uint32_t problems)
{
	if (replica->own_problems == problems)
		return;
	replica->own_problems = problems;
	report(replica);
}

void replica_init(struct replica *replica, enum igp igp, const struct feed_handlers *handlers)
{
	*replica = (struct replica){ 0 };
	store_init(&replica->store, igp, handlers);
}
