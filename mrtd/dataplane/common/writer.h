// SPDX-License-Identifier: GPL-2.0-or-later
/* Batched route writes, which keep their order. A refused one is counted, and is a drift. */
#ifndef MRTD_DATAPLANE_COMMON_WRITER_H
#define MRTD_DATAPLANE_COMMON_WRITER_H

#include "mrtd/core/action.h"

/* Erases it if the action is NULL. */
void writer_write(uint32_t table, const struct net_prefix *prefix,
		  const struct repair_action *action);
/* Starts on what has been written, and waits briefly for it; or, to finish, as long as it takes. */
void writer_flush(void);
void writer_finish(void);
/* A write would wait until it is over. */
bool writer_is_busy(void);

#endif
