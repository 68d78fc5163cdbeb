// SPDX-License-Identifier: GPL-2.0-or-later
/* Batched route writes, which keep their order. A refused one is counted, and is a drift. */
#ifndef MRTD_DATAPLANE_COMMON_WRITER_H
#define MRTD_DATAPLANE_COMMON_WRITER_H

#include "mrtd/core/action.h"

/* Returns a negative errno on failure. */
int writer_init(void);
void writer_finish(void);
/* The netlink port that writes our repair tables. */
uint32_t writer_port(void);

void writer_write(uint32_t table, const struct net_prefix *prefix,
		  const struct repair_action *action);
void writer_erase(uint32_t table, const struct net_prefix *prefix);
void writer_flush(void);
uint64_t writer_refusals(void);

/* Erases every route that an mrtd wrote, in whatever table. */
void writer_erase_all(void);
void writer_erase_zebra_routes(void);

#endif
