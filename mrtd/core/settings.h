// SPDX-License-Identifier: GPL-2.0-or-later
/* The running configuration. */
#ifndef MRTD_CORE_SETTINGS_H
#define MRTD_CORE_SETTINGS_H

#include "mrtd/plan/choice.h"

#define MAX_AREAS 64
#define MAX_REPAIRS 4096

/* A change of any of these restarts the data plane. No padding. */
struct dataplane_settings {
	uint32_t udp_port;
	uint32_t colour_table[COLOUR_COUNT];
	uint32_t backup_table;	     /* zebra's, selected by no rule */
	uint32_t first_repair_table; /* of MAX_REPAIRS */
	uint32_t first_rule_priority;
	struct net_prefix ipv4_block[COLOUR_COUNT];
	struct net_prefix ipv6_block[COLOUR_COUNT];
};

/* This router's colour addresses in one area. No padding. */
struct area_addresses {
	struct area_key area;
	struct net_address address[COLOUR_COUNT];
};

struct settings {
	bool enabled;
	uint8_t root_priority;
	uint32_t convergence_ms; /* 0 derives it from the IGP's timers */
	enum repair_policy policy;
	bool zebra_backups;
	uint32_t max_routers; /* in one area, pseudonodes included */
	uint32_t max_links;   /* in one area */
	uint32_t max_routes;
	struct dataplane_settings dataplane;
	/* For the areas whose addresses are not derived. */
	const struct area_addresses *addresses;
	size_t address_count;
};

#endif
