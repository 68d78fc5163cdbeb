// SPDX-License-Identifier: GPL-2.0-or-later
/* What the alternates for nodes, proxy-nodes and tunnel endpoints have in common. */
#ifndef MRT_ALTERNATE_H
#define MRT_ALTERNATE_H

#include "distances.h"

#define AVOIDS_ALL (MRT_AVOIDS_ADJACENCY | MRT_AVOIDS_LINK | MRT_AVOIDS_ROUTER)

/* A failure that has been checked against the source's adjacencies. */
struct fault {
	uint32_t link;
	uint32_t hop;	 /* to the router; to the LAN if no router was named */
	uint32_t router; /* or NONE */
	uint32_t lan;	 /* or NONE */
	uint32_t lan_hop;
	bool segment; /* the LAN is lost as a whole */
};

enum mrt_status check_failure(const struct mrt_workspace *workspace,
			      const struct mrt_failure *failure, struct fault *fault);

/* What is known of the two colours towards some goal. Each choice doubles as a set of colours. */
struct evidence {
	uint32_t hops[2];
	enum mrt_choice avoid_router;
	enum mrt_choice avoid_lan;
};

static inline enum mrt_choice choice_of(enum mrt_color color)
{
	return color == MRT_BLUE ? MRT_USE_BLUE : MRT_USE_RED;
}

/* The best of the colours that avoid all that is `required`, and what the fault demands. */
struct mrt_alternate choose_color(const struct mrt_workspace *workspace, const struct fault *fault,
				  const struct evidence *evidence, uint32_t required);

/* Figure 24, for an island node `failed` that shares a block with the viewer. */
enum mrt_choice select_color(const struct view *view, uint32_t destination, uint32_t failed,
			     enum mrt_direction direction);

/* The direction of the failed link, seen from the source, if it joins two routers. */
enum mrt_direction fault_direction(const struct mrt_workspace *workspace,
				   const struct fault *fault);

/* The colours towards an island node that avoid the failed router, and the failed LAN. */
struct evidence examine_node(struct mrt_workspace *workspace, const struct fault *fault,
			     uint32_t destination);

/* Checks and lists the owners in the workspace's scratch. */
enum mrt_status read_prefix(struct mrt_workspace *workspace, const struct mrt_owner *owners,
			    size_t count, struct prefix *prefix);
void measure_prefix(const struct mrt_workspace *workspace, struct prefix *prefix);

/* Tells which nodes have a shortest path to a prefix through one node that they must avoid. */
struct guard {
	const uint64_t *distances_to;
	uint64_t onward; /* from the guarded node to the prefix */
};

bool guard_node(struct mrt_workspace *workspace, const struct prefix *prefix, uint32_t node,
		struct guard *guard);

/* A path from `node` to the prefix is loop-free if it is shorter than this (RFC 7812, 11.1). */
static inline uint64_t guard_bound(const struct guard *guard, uint32_t node)
{
	return add_distances(guard->distances_to[node], guard->onward);
}

/* The distance that a packet handed to `node` has yet to go. */
uint64_t distance_onward(struct mrt_workspace *workspace, const struct prefix *prefix,
			 uint32_t node);
/* Whether `node` has paths to the prefix, and none of the shortest crosses `avoided`. */
bool paths_avoid(struct mrt_workspace *workspace, const struct prefix *prefix, uint32_t node,
		 uint32_t avoided);

/* Whether a neighbour is a primary next hop, and so near that it cannot send the packet back. */
bool is_downstream(struct mrt_workspace *workspace, const struct prefix *prefix, uint32_t router);

typedef bool hop_test_fn(const struct mrt_workspace *workspace, const void *context, uint32_t hop);

/* Those of the hops that pass a test that have the lowest metric. */
uint32_t cheapest_hops(struct mrt_workspace *workspace, hop_test_fn *passes, const void *context);

/* The source's cheapest other links to the failed neighbour that may carry repairs. */
uint32_t spare_hops(struct mrt_workspace *workspace, const struct fault *fault);
/* Those links, if the neighbour's own paths to the prefix avoid the failure. */
struct mrt_alternate choose_parallel(struct mrt_workspace *workspace, const struct fault *fault,
				     const struct prefix *prefix);

/* Ends a query: an answer that may rest on a failed step is withdrawn. */
static inline enum mrt_status finish_alternate(struct mrt_workspace *workspace,
					       struct mrt_alternate *alternate)
{
	if (workspace->hops.failed)
		*alternate = (struct mrt_alternate){ 0 };
	return query_status(workspace);
}

#endif
