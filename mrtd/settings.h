// SPDX-License-Identifier: GPL-2.0-or-later
/* The running configuration. The northbound callbacks write it; everything else reads it. */
#ifndef MRTD_SETTINGS_H
#define MRTD_SETTINGS_H

#include "mrtd/kernel/kernel.h"
#include "mrtd/plan/choice.h"

struct settings {
	bool enabled;
	uint8_t root_priority;
	uint32_t convergence_ms; /* 0 derives it from the IGP's timers */
	enum repair_policy policy;
	bool zebra_backups;
	uint32_t max_routers; /* in one area, pseudonodes included */
	uint32_t max_links;   /* in one area */
	uint32_t max_routes;
	struct kernel_settings kernel;
};

extern struct settings settings;

/* Fills in the colour addresses configured for an area, if there are any. */
bool settings_find_addresses(const struct area_key *area, struct net_address address[COLOUR_COUNT]);
bool settings_is_ineligible(const char *interface_name);

#endif
