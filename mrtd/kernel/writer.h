// SPDX-License-Identifier: GPL-2.0-or-later
/* Batched route writes. */
#ifndef MRTD_KERNEL_WRITER_H
#define MRTD_KERNEL_WRITER_H

#include "mrtd/topology/identity.h"

/* Returns a negative errno on failure. */
int writer_init(void);
void writer_finish(void);
/* The netlink port that writes our repair tables. */
uint32_t writer_port(void);

void writer_erase(uint32_t table, const struct net_prefix *prefix);
/* Erases every route that an mrtd wrote, in whatever table. */
void writer_erase_all(void);

#endif
