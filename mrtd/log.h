// SPDX-License-Identifier: GPL-2.0-or-later
/* Debug topics and numbered errors. */
#ifndef MRTD_LOG_H
#define MRTD_LOG_H

#include "lib/debug.h"
#include "lib/ferr.h"

extern struct debug debug_topology, debug_repairs, debug_routes;

enum mrtd_log_reference {
	EC_MRT_OUT_OF_MEMORY = 0x4D000001,
	EC_MRT_WARNING,
	EC_MRT_ROUTE_REFUSED,
	EC_MRT_KERNEL_DRIFT,
};

void log_references_init(void);

#endif
