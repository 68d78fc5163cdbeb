// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * mrtd's end of the feed (doc/feed.md). It owns a copy of each IGP's database and state, which the
 * IGP's module keeps current. It may touch libfrr and topology/, and reports through its handlers.
 */
#ifndef MRTD_FEED_FEED_H
#define MRTD_FEED_FEED_H

#include "mrtd/topology/frontend.h"

struct stream;
struct event_loop;
struct zclient;

enum feed_state {
	FEED_ABSENT,  /* no module has spoken lately; no areas or adjacencies, soon no records */
	FEED_SYNCING, /* records are those of the last complete database, or on their way */
	FEED_COMPLETE,
};

/* What keeps an IGP, or part of it, from being protected. */
enum feed_problem {
	FEED_NO_INSTANCE = 1 << 0, /* the daemon has no router configured, or no router ID */
	FEED_OPAQUE_OFF = 1 << 1,
	FEED_INSTANCE_IN_VRF = 1 << 2, /* such instances are not exported */
	FEED_EXTRA_INSTANCE = 1 << 3,  /* only one instance of each IGP is exported */
	FEED_OTHER_FRR_VERSION = 1 << 4,
	FEED_OTHER_FEED_VERSION = 1 << 5,
	FEED_CANNOT_ADVERTISE = 1 << 6, /* for another reason, which the IGP's log gives */
	FEED_TOO_LARGE = 1 << 7,	/* the database is past the limits in doc/feed.md */
	FEED_IGP_HUNG = 1 << 8,
};

struct feed_status {
	enum feed_state state;
	uint32_t problems; /* enum feed_problem */
	struct node_key self;
	size_t area_count;
	struct igp_area *areas;
	size_t adjacency_count;
	struct igp_adjacency *adjacencies;
	/* That of the last loss (feed/wire.h) which `adjacencies` reflects. */
	uint64_t loss_serial;

	uint64_t record_count;
	uint64_t malformed_records;
	uint64_t resyncs;
};

/* A handler may read the feed and advertise, but not start or stop it. */
struct feed_handlers {
	/*
	 * A sound record came (`before` is NULL), went (`after` is NULL) or changed in more than
	 * its age, sequence number and checksum. A resync reports only the differences.
	 */
	void (*record_changed)(const struct area_key *scope, const struct lsdb_record *before,
			       const struct lsdb_record *after);
	/*
	 * Something in feed_status() changed, counters aside, or a batch of records is complete. A
	 * status is never older than the records before it.
	 */
	void (*status_changed)(enum igp igp);
};

void feed_init(struct event_loop *master, struct zclient *zclient,
	       const struct feed_handlers *handlers);
void feed_finish(void);

/* Modules export nothing until the feed is started. Stopping withdraws adverts and records. */
void feed_start(void);
void feed_stop(void);

void feed_zebra_connected(void);
/* Takes the body of a ZEBRA_OPAQUE_MESSAGE. */
void feed_receive(struct stream *message);

const struct feed_status *feed_status(enum igp igp);
/* The area's records that shape its topology: an array for free(), valid until the next event. */
struct lsdb_record *feed_topology_records(const struct area_key *area, size_t *count);

/*
 * Has the module flood these bytes from advert_encode(), or withdraw them if length is 0. The feed
 * repeats them after any restart or loss, and ignores a call that changes nothing.
 */
void feed_advertise(const struct area_key *area, const uint8_t *bytes, size_t length);

#endif
