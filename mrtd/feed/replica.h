// SPDX-License-Identifier: GPL-2.0-or-later
/* Rebuilds one IGP's records and status from its module's chunks. No I/O. */
#ifndef MRTD_FEED_REPLICA_H
#define MRTD_FEED_REPLICA_H

#include "mrtd/feed/store.h"

enum replica_verdict {
	REPLICA_SOUND,
	REPLICA_GAP,
	REPLICA_MALFORMED,
	REPLICA_FULL,
};

struct replica {
	struct store store;
	struct feed_status status;
	struct wire_grant grant;
	uint32_t module_problems;
	uint32_t own_problems; /* those that mrtd found */
	uint64_t reported_changes;

	/* The start of an item whose end is in a later chunk. */
	uint8_t *partial;
	size_t partial_length;
};

void replica_init(struct replica *replica, enum igp igp, const struct feed_handlers *handlers);

/* Awaits the whole database in this session, or nothing if it is 0, and keeps what it has. */
void replica_expect(struct replica *replica, uint32_t session);
/* Forgets the module and all that it said. */
void replica_clear(struct replica *replica);
/* Removes some more of the records that a resync or replica_clear() has left to the sweep. */
void replica_sweep_on(struct replica *replica);
void replica_set_own_problems(struct replica *replica, uint32_t problems);

/* Chunks of other sessions are ignored. Any verdict but REPLICA_SOUND ends the session. */
enum replica_verdict replica_take(struct replica *replica, const struct wire_chunk *chunk,
				  const uint8_t *bytes, size_t length);

#endif
