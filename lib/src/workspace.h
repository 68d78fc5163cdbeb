// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One router's computation, and the map of the library:
 *
 *   graph.c, order.c       the graph, and the order of its interfaces    5.1
 *   workspace.c            the steps in order; island and root           5.2, 5.3
 *   gadag.c                lowpoints, and the directions of all links    4.3, 5.6
 *   lowpoint.c, spf_ears.c the ears                                      5.5, appendices B, C
 *   hops.c, primary.c      sets of next hops; the source's own SPF       5.4
 *   view.c                 Blue and Red next hops, across LANs too       5.7, 7.1
 *   alternate.c            the colour that avoids a failure              5.8, 7.2
 *   distances.c, tables.c  SPFs that prefixes share
 *   prefix.c               the owners of a prefix; loop-free tests
 *   attachment.c, proxy.c  named proxy-nodes                             5.9
 *   endpoint.c             tunnel endpoints                              RFC 7812, 11.1
 *   shortcut.c             ECMP survivors and loop-free alternates       RFC 5286
 *   repair.c               the choice between a shortcut and a tunnel
 */
#ifndef MRT_WORKSPACE_H
#define MRT_WORKSPACE_H

#include "gadag.h"
#include "heap.h"
#include "hops.h"
#include "tables.h"

/* How a node stands to the viewer in the GADAG's partial order. */
enum relation {
	UNORDERED = 0,
	HIGHER = 1,
	LOWER = 2,
	HIGHER_AND_LOWER = HIGHER | LOWER,
};

/* The way to one island node. The order and the relation are those of its order proxy. */
struct route {
	uint32_t order_proxy;
	uint32_t topo_order : 30;
	uint32_t relation : 2;
	uint32_t hops[2]; /* by colour */
};

/* The result of figure 23 for one node: the source, one of its LANs, or a cut-vertex. */
struct view {
	uint32_t viewer;
	VECTOR(struct route) routes; /* by node */
};

/* An advertisement. Each router on a LAN is listed as an owner of the LAN's prefix too. */
struct owner {
	uint32_t node;
	uint32_t lan; /* the pseudonode that it stands in for, or NONE */
	uint64_t cost;
	bool delivers;
};

struct prefix {
	const struct owner *owners;
	size_t count;
	uint64_t distance;	/* from the source */
	size_t untrusted_count; /* these follow the others in `owners` */
};

/* A way out of the island: from an island border router to an island neighbour. */
struct exit {
	uint32_t router;
	uint32_t neighbor;
	uint64_t metric;
};

struct known_proxy {
	struct mrt_proxy proxy;
	size_t first_owner;
	size_t owner_count;
};

struct proxy_store {
	VECTOR(struct known_proxy) known;
	VECTOR(struct owner) owners;
	struct index by_owners;
	VECTOR(struct exit) exits;
	bool exits_listed;
};

struct mrt_workspace {
	const struct mrt_graph *graph;
	uint32_t node_count; /* 0 while there is no result */
	uint32_t source;
	uint32_t root;
	uint32_t island_routers;
	enum mrt_construction construction;

	struct gadag gadag;
	struct hop_store hops;
	VECTOR(struct label) primary; /* by node */

	/* The first is the source's. Those beyond view_count only keep their memory. */
	VECTOR(struct view) views;
	uint32_t view_count;
	/* The source's routes with each LAN replaced by routers on it (section 7.1). */
	const struct route *routes;
	VECTOR(struct route) routes_across_lans;

	/* By link: the router at its far end, if the GADAG joins the source to it; else NONE. */
	VECTOR(uint32_t) plain_neighbors;

	struct tables island_tables;
	struct tables source_tables;
	struct tables neighbor_tables; /* outside the budget: one choice may need them all */
	struct proxy_store proxies;
	uint64_t counters[MRT_COUNT_PROXY_COMPUTATIONS + 1];

	/* Scratch. */
	struct heap heap;
	VECTOR(uint64_t) frontier;
	VECTOR(struct label) labels;
	VECTOR(struct owner) owners;
	VECTOR(uint64_t) to_prefix; /* all MRT_UNREACHABLE between searches */
	VECTOR(uint32_t) touched;
};

static inline bool in_island(const struct mrt_workspace *workspace, uint32_t node)
{
	return node < workspace->node_count && gadag_contains(&workspace->gadag, node);
}

/*
 * Steps deep inside a query note a lack of memory and go on with a harmless value. The query
 * ends with this, and leaves the workspace usable.
 */
static inline void note_no_memory(struct mrt_workspace *workspace)
{
	workspace->hops.failed = true;
}

static inline enum mrt_status query_status(struct mrt_workspace *workspace)
{
	bool failed = workspace->hops.failed;

	workspace->hops.failed = false;
	return failed ? MRT_ERROR_MEMORY : MRT_OK;
}

bool reroot(struct mrt_workspace *workspace, uint32_t root);

/* Makes the GADAG and the views those that serve an island node (section 9.2). */
static inline bool face(struct mrt_workspace *workspace, uint32_t destination)
{
	return workspace->construction != MRT_DESTINATION_ROOTED || reroot(workspace, destination);
}

bool find_primary_paths(struct mrt_workspace *workspace);
bool list_plain_neighbors(struct mrt_workspace *workspace);

/* Computes the views of the source and of its LANs, and from them workspace->routes. */
bool find_routes(struct mrt_workspace *workspace);

/*
 * For a hop to an island node, the view from where every path from the source enters that node's
 * block. NULL if memory is short. A call may move the views returned before.
 */
const struct view *neighbor_view(struct mrt_workspace *workspace, uint32_t hop);

/* The next hops that a view has for some goal. */
typedef uint32_t view_hops_fn(const struct mrt_workspace *workspace, const struct view *view,
			      const void *goal);

/* The source's next hops for a goal, with each LAN replaced by that LAN's own (section 7.1). */
uint32_t hops_across_lans(struct mrt_workspace *workspace, view_hops_fn *hops_of, const void *goal);

void proxies_forget(struct proxy_store *store);
void proxies_release(struct proxy_store *store);

#endif
