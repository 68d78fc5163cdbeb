// SPDX-License-Identifier: GPL-2.0-or-later
/* What mrtd installs on every router for every destination: the colours and the repairs. */
#ifndef MRTPLAN_ANALYSIS_FORWARDING_H
#define MRTPLAN_ANALYSIS_FORWARDING_H

#include <mrt.h>

#include "tools/mrtplan/analysis/adjacencies.h"

#define POLICY_COUNT (MRT_POLICY_MRT_ONLY + 1)

struct repair {
	/* A tunnel that ends at the destination has NO_NODE as its endpoint. */
	struct mrt_repair choice;
	struct next_hops exits;
};

/* What is kept ready for the loss of one primary next hop, or of its whole LAN. */
struct standby {
	uint32_t hop;
	bool segment;
	struct repair repairs[POLICY_COUNT]; /* by enum mrt_policy */
};

/* A router has few distinct routes, and its destinations share them. Without MRT it is empty. */
struct route {
	struct next_hops colours[2]; /* by enum mrt_color */
	const struct standby *standbys;
	uint32_t standby_count;
};

struct forwarding {
	const struct adjacencies *adjacencies;
	uint32_t node_count;
	GPtrArray **routes; /* by router: its distinct ones, of struct route */
	uint16_t *numbers;  /* an index into those; a row for each router */
};

/*
 * Calls parallel_run() once; the network must pass network_fits_tables(). With MRT_POLICY_MRT_ONLY
 * no shortcut is sought, and both repairs of a standby are that policy's.
 */
struct forwarding *forwarding_new(const struct adjacencies *adjacencies,
				  enum mrt_construction construction, enum mrt_policy policy);
void forwarding_free(struct forwarding *forwarding);

static inline uint16_t forwarding_number(const struct forwarding *forwarding, uint32_t router,
					 uint32_t destination)
{
	return forwarding->numbers[(size_t)router * forwarding->node_count + destination];
}

static inline const struct route *forwarding_route(const struct forwarding *forwarding,
						   uint32_t router, uint32_t destination)
{
	return forwarding->routes[router]
		->pdata[forwarding_number(forwarding, router, destination)];
}

/* The standby for a lost next hop, or NULL. With `segment`, `router` may be NO_NODE for any. */
const struct standby *route_standby(const struct route *route,
				    const struct adjacencies *adjacencies, uint32_t link,
				    uint32_t router, bool segment);

static inline uint32_t repair_endpoint(const struct repair *repair, uint32_t destination)
{
	return repair->choice.endpoint == NO_NODE ? destination : repair->choice.endpoint;
}

#endif
