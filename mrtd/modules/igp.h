// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The line between the modules' common part and the one file that knows each IGP. The common part
 * holds no pointer into the IGP, so it does not matter what the IGP frees between two events.
 */
#ifndef MRTD_MODULES_IGP_H
#define MRTD_MODULES_IGP_H

#include "lib/memory.h"

#include "mrtd/feed/feed.h"
#include "mrtd/feed/wire.h"

DECLARE_MGROUP(MRT_MODULE);

/* Added to MinLSArrival, since an advert may travel more slowly than its successor. */
#define MODULE_ADVERT_GAP_MS 200

struct event;
struct zebra_privs_t;

struct record_type {
	uint16_t type;
	bool as_scope;
	/* There may be a million, so they are not compared again at each SPF. */
	bool bulk;
};

struct igp_record {
	uint64_t id;
	bool live; /* neither at MaxAge nor purged */
	uint32_t sequence;
	uint16_t checksum;
	uint16_t length;
	const void *bytes;
};

/* What `origin` should flood in an area: nothing if `length` is 0. */
struct own_advert {
	uint32_t area;
	uint64_t origin;
	const uint8_t *bytes;
	size_t length;
};

struct igp_description {
	uint64_t self;
	uint32_t problems; /* enum feed_problem */
	/* How soon after an advert its successor would be accepted (RFC 2328, 13, step 5a). */
	uint32_t min_arrival_ms;
	uint32_t grace_period_s; /* 0 unless it is set to restart gracefully (RFC 3623) */
	bool restarting;	 /* it is doing so, and has yet to give zebra all its routes */
};

/* Each IGP's file defines these. The common part calls them from its own events only. */

extern const enum igp igp_protocol;
extern const struct record_type igp_record_types[];
extern const size_t igp_record_type_count;
extern struct zebra_privs_t *const igp_privileges;

/* Registers the hooks, once the daemon has set itself up. */
void igp_start(void);
/* The daemon's connection to zebra, or NULL. */
struct zclient *igp_zclient(void);
/* Fills in the zeroed description, and adds each area and adjacency. */
void igp_describe(struct igp_description *description);
/* Hints at changes that the IGP has no hook for. It runs once a tick. */
void igp_look_for_changes(void);
/* Finds the table's first record whose id is at least `from`. */
bool igp_seek(const struct wire_table *table, uint64_t from, struct igp_record *record);

/* Whether the database holds just this, and it needs no refresh. */
bool igp_advert_is_current(const struct own_advert *advert);
/* Originates or flushes it. Returns NULL, or why it cannot. */
const char *igp_flood_advert(const struct own_advert *advert);

/* The common part offers these. */

/* For igp_describe(). `spf_timer` is NULL unless an SPF run is scheduled. */
void module_add_area(const struct wire_area *area, struct event *spf_timer);
/* There are external routes, which the IGP computes when `timer` runs out, if it is not NULL. */
void module_add_externals(struct event *timer);
void module_add_adjacency(const struct wire_adjacency *adjacency);
/* Any record may have changed unseen. */
void module_rescan_database(void);

/* For hooks: these touch nothing of the IGP's, and leave the work to a later event. */
void module_wake(void);
void module_hint(const struct wire_table *key, uint64_t id);

#define MODULE_ANY_NEIGHBOUR UINT64_MAX
/* Tells mrtd at once, if it knows the adjacency. */
void module_adjacency_lost(uint32_t area, uint32_t ifindex, uint64_t neighbour);
/* Instead: lists it until the neighbour is back or the timer runs out. Returns false if it cannot.
 */
bool module_adjacency_helped(uint32_t area, uint32_t ifindex, uint64_t neighbour,
			     struct event *grace_timer);

#endif
