// SPDX-License-Identifier: GPL-2.0-or-later
/* Hands a network to libmrt. */
#ifndef MRTPLAN_GRAPH_H
#define MRTPLAN_GRAPH_H

#include <mrt.h>

#include "tools/mrtplan/network.h"

/* Ends the program, as GLib does, on what the user cannot cause: a lack of memory, or a bug. */
void graph_require(enum mrt_status status);

/* A finished graph whose node and link indexes are the network's. */
struct mrt_graph *graph_new(const struct network *network);

struct mrt_workspace *workspace_new(void);

/* Makes a router the source, under its island's elected root. False if it is in no island. */
bool workspace_visit(struct mrt_workspace *workspace, const struct mrt_graph *graph,
		     uint32_t router, enum mrt_construction construction);

#define NO_ISLAND UINT32_MAX

struct island {
	uint32_t root;
	uint32_t routers;
};

struct islands {
	struct island *all; /* the largest first */
	uint32_t count;
	uint32_t *of_router; /* by node: an index into `all`, or NO_ISLAND */
};

struct islands *islands_find(const struct mrt_graph *graph);
void islands_free(struct islands *islands);

#endif
