// SPDX-License-Identifier: GPL-2.0-or-later
/* The core's memory. Each route has a page of its own, so a fault tells when it is first used. */
#ifndef TESTS_CORE_MEMORY_H
#define TESTS_CORE_MEMORY_H

#include <stddef.h>

size_t memory_blocks_in_use(void);

void memory_watch_routes(void);
/* How many routes have been read or written since then. */
size_t memory_routes_touched(void);

#endif
