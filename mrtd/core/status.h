// SPDX-License-Identifier: GPL-2.0-or-later
/* What the router may say of itself. */
#ifndef MRTD_CORE_STATUS_H
#define MRTD_CORE_STATUS_H

#include "mrtd/core/state.h"

struct protection_status {
	enum protection protection;
	enum reason reason; /* for PROTECTION_NONE */
};

/* Protected means: on the present topology, installed, and seen to work. */
struct protection_status repair_protection(const struct planned_repair *planned, uint32_t family);
/* That of its weakest next hop. It holds for those of its routes that are not queued. */
struct protection_status group_protection(const struct core *core, const struct route_group *group);
struct protection_status route_protection(const struct core *core, const struct route *route);

enum wait {
	WAIT_NONE,
	WAIT_CONFIGURATION,
	WAIT_ZEBRA,
	WAIT_LIMIT,
	WAIT_DATAPLANE,
	WAIT_DATABASE,
	WAIT_REPAIR,
	WAIT_SPF,
	WAIT_SWAP,
	WAIT_ADVERT,
	WAIT_AGREEMENT,
	WAIT_CONVERGENCE,
	WAIT_INSTALLATION,
	WAIT_PROBES,
};

/* The first thing that keeps the router from being settled. */
enum wait status_wait(const struct core *core);

#endif
