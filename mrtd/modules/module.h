// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The module that runs inside an IGP's daemon (doc/feed.md). It owns the export of the database and
 * the flooding of our advert. Its common part, declared here, may touch libfrr and the feed's wire
 * formats, and reaches the IGP only through igp.h.
 */
#ifndef MRTD_MODULES_MODULE_H
#define MRTD_MODULES_MODULE_H

#include "mrtd/modules/igp.h"

/* The loader looks this up by name, and calls it once it knows that the daemon fits. */
__attribute__((visibility("default"))) void mrt_module_attach(void);
/* Its hooks for the daemon's start and end. */
int module_start(struct event_loop *master);
int module_stop(void);

/* Obeys one packet from mrtd. Returns false if it is malformed. */
bool module_take_order(void *context, const void *packet, size_t length);

/* status.c */

struct module_status {
	struct wire_status header;
	struct wire_area areas[WIRE_MAX_AREAS];
	struct wire_adjacency adjacencies[WIRE_MAX_ADJACENCIES];

	uint32_t min_arrival_ms;
	uint32_t grace_period_s;
	enum wire_phase phase;
	long spf_due_ms; /* until the next scheduled run, for external routes too, or -1 */
	/* These count the changes to what mrtd is sent, and those that mean a new database. */
	uint64_t revision;
	uint64_t incarnation;
};

extern const struct module_status *const module_status;

void status_init(void);

/* Asks the IGP again. `problems` are those that the module has found. */
void status_update(uint32_t problems);
/* Only the module that exports may send triggers. */
void status_enable_triggers(bool enable);

/* flooding.c */

/* A length of 0 withdraws the area's advert. */
void flooding_want(uint32_t area, const uint8_t *bytes, size_t length);
void flooding_want_none(void);

/*
 * Originates and flushes what is due; without `may_advertise`, no advert may stay. Returns the
 * milliseconds until a change that has to wait, or -1.
 */
long flooding_work(bool may_advertise);
/* FEED_CANNOT_ADVERTISE or 0. */
uint32_t flooding_problems(void);

/* export.c */

/* Forgets what was sent. A session other than 0 starts with the whole database. */
void export_restart(uint32_t session);

/* Works for one slice. Returns whether there is more that can be done at once. */
bool export_work(void);
/* Compares a few records that nothing has hinted at. Call it once a tick. */
void export_audit(void);

/* rules.c */

/* Call it before the daemon drops its privileges. */
void rules_keep_capability(void);
void rules_remove(void);

/* sender.c */

bool sender_has_zebra(void);

void sender_open(uint32_t session);
void sender_acknowledge(uint32_t received);
/* Advisory: an item that has been started is always finished. */
bool sender_has_room(void);

void sender_start_item(enum wire_item_kind kind, size_t length);
void sender_write(const void *bytes, size_t length);
void sender_flush(void);

/* Makes a loss of the last chunks show as a gap. Call it once a tick. */
void sender_probe(void);

#endif
