// SPDX-License-Identifier: GPL-2.0-or-later
/* Brings the kernel and zebra in line with the plans, a slice at a time, sending what differs. */
#ifndef MRTD_INSTALL_INSTALL_H
#define MRTD_INSTALL_INSTALL_H

#include "mrtd/rib/rib.h"

/* Since the daemon started. */
struct install_counters {
	uint64_t plans;		/* groups planned */
	uint64_t table_writes;	/* repair-table routes written or erased */
	uint64_t colour_writes; /* colour routes sent to zebra */
	uint64_t backup_writes; /* backup routes sent to zebra */
	uint64_t zebra_refusals;
	uint64_t audits;
	uint64_t drifted_routes; /* found missing, extra or different by audits */
};

extern struct install_counters install_counters;

void install_init(void);
/* Has the stale groups planned and the queues worked off. */
void install_soon(void);
/* The repair tables are up to date; zebra may not be yet. */
bool install_tables_are_written(void);
bool install_is_idle(void);

void install_queue_route(struct route *route);
/* Queues every route that has an entry in this repair's table. */
void install_queue_table(struct repair *repair);

/* Forgets all that was written, for when kernel_stop() follows. zebra's share is withdrawn. */
void install_forget(void);

#endif
