// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Both ends of the feed in one process: an event loop, a state folder, a zebra that can be held up
 * or lose messages, and an ospfd whose database the test writes.
 */
#ifndef TESTS_FEED_RIG_H
#define TESTS_FEED_RIG_H

#include "lib/zclient.h"

#include "mrtd/modules/module.h"

#define RIG_AREA 7
#define RIG_SELF 1
#define RIG_MAX_RECORDS 50000
#define RIG_MAX_STUBS 5458 /* make a router LSA of 65,532 bytes */

enum rig_table {
	RIG_ROUTERS,
	RIG_EXTERNALS,
	RIG_TABLE_COUNT
};

struct rig_record {
	uint16_t content; /* 0 for none */
	uint16_t stubs;	  /* beside the first */
	uint32_t sequence;
	bool flushed;
	bool malformed;
};

struct rig_igp {
	uint64_t self;
	bool has_area;
	uint32_t spf_runs;
	struct event *spf_timer;
	struct event *externals_timer;
	uint32_t min_arrival_ms;
	uint32_t grace_period_s;
	bool restarting;
	unsigned int rule_removals;
	size_t adjacency_count; /* to neighbour i + 2 on ifindex i + 1 */
	size_t used;		/* the ids from here on have no records */
	struct rig_record records[RIG_TABLE_COUNT][RIG_MAX_RECORDS];

	uint64_t advert_origin;
	uint8_t advert[ADVERT_MAX_SIZE];
	size_t advert_length;
	unsigned int floods;
	const char *obstacle;
};

struct rig_zebra {
	struct zclient igp_client;
	struct zclient mrtd_client;
	void (*deliver)(struct stream *message);
	bool held;
	unsigned int to_lose;
	size_t queued;
};

extern struct event_loop *rig_loop;
extern struct rig_igp rig_igp;
extern struct rig_zebra rig_zebra;

/* Makes the loop and the folder, which last until the process ends. */
void rig_init(void);
void rig_reset_igp(void);

void rig_put_opaque_header(struct stream *message);

/* Runs what is ready now. */
void rig_turn(void);

/* Changes a record, and calls no hook. */
void rig_write(enum rig_table table, uint32_t id, struct rig_record record);
void rig_hint(enum rig_table table, uint32_t id);
/* Valid until the next call. */
struct lsdb_record rig_encode(enum rig_table table, uint32_t id, const struct rig_record *record);

#endif
