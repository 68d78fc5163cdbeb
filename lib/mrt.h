// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libmrt: Maximally Redundant Trees for fast reroute (RFC 7811, RFC 7812).
 *
 * Describe one IGP area as a graph, finish it, compute it for one router (the source), and ask
 * for next hops, alternates and tunnel endpoints. The library does no I/O, never aborts and has
 * no global state. Any number of threads may share a finished graph; a workspace belongs to one
 * thread at a time, even for queries.
 */
#ifndef MRT_H
#define MRT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Nodes and links are numbered from 0 in order of addition. This index names none. */
#define MRT_NO_INDEX UINT32_MAX
/* The distance between nodes that no path joins. */
#define MRT_UNREACHABLE UINT64_MAX
/* The largest cost at which a prefix may be advertised. */
#define MRT_MAX_PREFIX_COST (UINT64_C(1) << 60)
#define MRT_DEFAULT_ROOT_PRIORITY 128

enum mrt_status {
	MRT_OK = 0,
	MRT_ERROR_MEMORY,
	MRT_ERROR_ARGUMENT,	  /* an index, flag or cost is out of range */
	MRT_ERROR_STATE,	  /* graph finished or not yet, or nothing computed */
	MRT_ERROR_TOO_LARGE,	  /* more than 2^28 nodes or links */
	MRT_ERROR_DUPLICATE_NODE, /* two nodes have the same key */
	MRT_ERROR_BAD_LINK,	  /* a link joins a node to itself, or two pseudonodes */
	MRT_ERROR_NOT_MEMBER,	  /* the source is not a router that takes part in MRT */
	MRT_ERROR_BAD_ROOT,	  /* the given root is not a router of the source's island */
	MRT_ERROR_NOT_ADJACENT,	  /* the failure is not an adjacency of the source */
};

/* A short English phrase for any value; never NULL. */
const char *mrt_status_text(enum mrt_status status);

/*
 * The graph
 */

struct mrt_graph;

/* Ids of different kinds can coincide, so nodes are compared by all three fields, in order. */
struct mrt_node_key {
	uint64_t id; /* mrt_node_id */
	bool pseudonode;
	uint32_t designated_router; /* the router ID of an OSPF pseudonode's DR, else 0 */
};

/* Keys as sections 5.1 and 7 define them. Numbers are in host byte order. */
struct mrt_node_key mrt_key_ospf_router(uint32_t router_id); /* OSPFv2 and OSPFv3 */
struct mrt_node_key mrt_key_ospf2_network(uint32_t dr_address, uint32_t dr_router_id);
struct mrt_node_key mrt_key_ospf3_network(uint32_t dr_interface_id, uint32_t dr_router_id);
struct mrt_node_key mrt_key_isis(const uint8_t system_id[6], uint8_t pseudonode_number);
/* Negative, zero or positive, like strcmp(). */
int mrt_key_compare(const struct mrt_node_key *a, const struct mrt_node_key *b);

enum mrt_node_flag {
	/* Supports the MRT profile being computed. A pseudonode needs no such flag. */
	MRT_NODE_SUPPORTS_PROFILE = 1 << 0,
	/* Drained: outside every island, but shortest paths may still cross it. */
	MRT_NODE_IGP_EXCLUDED = 1 << 1,
	/* IS-IS overload, OSPFv3 R bit clear: outside every island, and no path crosses it. */
	MRT_NODE_NO_TRANSIT = 1 << 2,
};

struct mrt_node {
	struct mrt_node_key key;
	uint32_t flags;	       /* of enum mrt_node_flag */
	uint8_t root_priority; /* the lowest wins, then the highest key */
};

/* Either flag keeps a link out of the island; shortest paths may still use it. */
enum mrt_link_flag {
	/* On a LAN, this keeps the whole LAN out (section 5.4). */
	MRT_LINK_INELIGIBLE = 1 << 0,
	MRT_LINK_IGP_EXCLUDED = 1 << 1,
};

/* A two-way link. A LAN is a pseudonode, with metric 0 from it to each of its routers. */
struct mrt_link {
	uint32_t from, to;
	uint32_t metric;	 /* from `from` to `to` */
	uint32_t reverse_metric; /* from `to` to `from` */
	uint32_t flags;		 /* of enum mrt_link_flag */
	/*
	 * Orders parallel links whose metrics are equal both ways, and should be the same on
	 * every router. Order of addition breaks what ties remain.
	 */
	uint64_t tie_key;
};

/* Returns NULL when memory is short. Freeing NULL does nothing. */
struct mrt_graph *mrt_graph_new(void);
void mrt_graph_free(struct mrt_graph *graph);

/* These copy their argument, and store its index unless `index` is NULL. */
enum mrt_status mrt_graph_add_node(struct mrt_graph *graph, const struct mrt_node *node,
				   uint32_t *index);
enum mrt_status mrt_graph_add_link(struct mrt_graph *graph, const struct mrt_link *link,
				   uint32_t *index);
/* Orders the interfaces (section 5.1). From here on the graph is read-only. */
enum mrt_status mrt_graph_finish(struct mrt_graph *graph);

uint32_t mrt_graph_node_count(const struct mrt_graph *graph);
uint32_t mrt_graph_link_count(const struct mrt_graph *graph);
/* What was added, or NULL for an index out of range. */
const struct mrt_node *mrt_graph_node(const struct mrt_graph *graph, uint32_t node);
const struct mrt_link *mrt_graph_link(const struct mrt_graph *graph, uint32_t link);
/* The index of a key in a finished graph, or MRT_NO_INDEX. */
uint32_t mrt_graph_find(const struct mrt_graph *graph, const struct mrt_node_key *key);

/* Plain shortest distances in a finished graph. `distances` has room for one per node. */
enum mrt_status mrt_distances_from(const struct mrt_graph *graph, uint32_t node,
				   uint64_t *distances);
enum mrt_status mrt_distances_to(const struct mrt_graph *graph, uint32_t node, uint64_t *distances);

/*
 * One router's computation
 */

struct mrt_workspace;

/* How the GADAG is built. Routers interoperate only if all use the same construction. */
enum mrt_construction {
	MRT_LOWPOINT = 0,	/* section 5.5, the standard */
	MRT_SPF_BASED,		/* appendix B */
	MRT_HYBRID,		/* appendix C */
	MRT_DESTINATION_ROOTED, /* section 9.2; each change of destination costs a GADAG */
};

/* Returns NULL when memory is short. A workspace may be reused, for any graph. */
struct mrt_workspace *mrt_workspace_new(void);
void mrt_workspace_free(struct mrt_workspace *workspace);

/*
 * Finds the island of `source`, its GADAG, and the source's next hops. A `root` of MRT_NO_INDEX
 * elects one. The graph must outlive the queries. After an error the workspace holds no result.
 */
enum mrt_status mrt_compute(struct mrt_workspace *workspace, const struct mrt_graph *graph,
			    uint32_t source, uint32_t root, enum mrt_construction construction);
/*
 * Makes another router of the same island the source, and keeps the GADAG. Any other node gives
 * MRT_ERROR_NOT_MEMBER and changes nothing. After MRT_ERROR_MEMORY the workspace holds no result.
 */
enum mrt_status mrt_move_source(struct mrt_workspace *workspace, uint32_t source);

/* Without a result, or for an index out of range, queries answer none, false, 0 or empty. */
uint32_t mrt_source(const struct mrt_workspace *workspace);
uint32_t mrt_root(const struct mrt_workspace *workspace);
bool mrt_in_island(const struct mrt_workspace *workspace, uint32_t node);
/* The number of routers in the island; pseudonodes do not count. */
uint32_t mrt_island_size(const struct mrt_workspace *workspace);

enum mrt_direction {
	MRT_NOT_IN_GADAG = 0,
	MRT_FORWARD = 1,   /* from `from` to `to` */
	MRT_BACKWARD = 2,  /* from `to` to `from` */
	MRT_BOTH_WAYS = 3, /* a cut-link */
};

enum mrt_direction mrt_link_direction(struct mrt_workspace *workspace, uint32_t link);

enum mrt_color {
	MRT_BLUE = 0,
	MRT_RED = 1,
};

struct mrt_next_hop {
	uint32_t link; /* a link of the source */
	/* Its far end; on a LAN, the router behind the pseudonode. */
	uint32_t router;
};

/*
 * A set of any size, ordered by link, then router. It belongs to the workspace, and is valid
 * until the next mrt_compute() or mrt_move_source(). Only a set towards a LAN of the source
 * itself names a pseudonode as `router`.
 */
struct mrt_next_hops {
	const struct mrt_next_hop *hops;
	uint32_t count;
};

/* Shortest paths through the whole graph, inside the island or not. */
uint64_t mrt_distance(const struct mrt_workspace *workspace, uint32_t destination);
struct mrt_next_hops mrt_primary_next_hops(const struct mrt_workspace *workspace,
					   uint32_t destination);
/* Every equal-cost branch of one colour; empty for the source and outside the island. */
struct mrt_next_hops mrt_color_next_hops(struct mrt_workspace *workspace, uint32_t destination,
					 enum mrt_color color);
/* Every (link, router) by which the source reaches a neighbour, inside the island or not. */
struct mrt_next_hops mrt_adjacencies(const struct mrt_workspace *workspace);

/*
 * Alternates (sections 5.8 and 7.2)
 */

/* The loss of any adjacency of the source, whether or not it is a primary next hop. */
struct mrt_failure {
	uint32_t link;
	/* The neighbour. For a lost segment, the one that was being used, or MRT_NO_INDEX. */
	uint32_t router;
	/* On a LAN: the whole segment is lost, not just this neighbour. Otherwise ignored. */
	bool segment;
};

enum mrt_choice {
	MRT_USE_NOTHING = 0,
	MRT_USE_BLUE,
	MRT_USE_RED,
	MRT_USE_EITHER,
	MRT_USE_PARALLEL, /* send to the same neighbour over other links, with no tunnel */
};

/* What every branch of an alternate is sure to avoid. */
enum mrt_avoids {
	/* The hop from the source to the neighbour over the link. Every alternate avoids it. */
	MRT_AVOIDS_ADJACENCY = 1 << 0,
	/* The link; on a LAN, the whole segment. */
	MRT_AVOIDS_LINK = 1 << 1,
	/* The neighbour router. On a LAN this does not imply MRT_AVOIDS_LINK. */
	MRT_AVOIDS_ROUTER = 1 << 2,
};

struct mrt_alternate {
	enum mrt_choice choice;
	uint32_t avoids; /* of enum mrt_avoids; for MRT_USE_EITHER, true of both colours */
	/* The colour's next hops (Blue's for MRT_USE_EITHER), or the parallel links. */
	struct mrt_next_hops next_hops;
};

/*
 * The best way to an island node around a failure. For a lost segment, avoiding the segment comes
 * first and the router second; otherwise the router comes first. The source itself and nodes
 * outside the island get MRT_USE_NOTHING.
 */
enum mrt_status mrt_select_alternate(struct mrt_workspace *workspace, uint32_t destination,
				     const struct mrt_failure *failure,
				     struct mrt_alternate *alternate);

/*
 * Prefixes: tunnel endpoint selection (RFC 7812, section 11.1)
 */

enum mrt_owner_flag {
	/* Delivers by itself whatever the costs in this graph, as an ABR or ASBR does. */
	MRT_OWNER_DELIVERS = 1 << 0,
	/*
	 * May pass the packets on by a path that this graph does not tell. It is no way to the
	 * prefix, and no repair relies on a router that finds it as near as any trusted owner.
	 */
	MRT_OWNER_UNTRUSTED = 1 << 1,
};

/* One advertisement of a prefix, by a router or a pseudonode, inside the island or not. */
struct mrt_owner {
	uint32_t node;
	uint32_t flags; /* of enum mrt_owner_flag */
	uint64_t cost;
};

enum mrt_endpoint_reason {
	MRT_ENDPOINT_FOUND = 0,
	MRT_ENDPOINT_UNREACHABLE, /* no owner could be reached even before the failure */
	MRT_ENDPOINT_LOCAL,	  /* the source's own advertisement is its best route */
	MRT_ENDPOINT_CUT_OFF,	  /* the failure leaves no path to any owner */
	MRT_ENDPOINT_NONE_SAFE,	  /* a path is left, but no island router is sure to take it */
};

struct mrt_endpoint {
	enum mrt_endpoint_reason reason;
	/* The island router that ends the tunnel; with MRT_USE_PARALLEL, the neighbour. */
	uint32_t router;
	/* How to get there. Its `avoids` holds for the whole way to the prefix. */
	struct mrt_alternate alternate;
	/* The distance from the source to the endpoint, plus that from there to the prefix. */
	uint64_t cost;
};

/*
 * Chooses among the island routers that a colour reaches around the failure, and whose shortest
 * paths to the prefix all avoid the source and the failure: the best protection first, then the
 * lowest cost. A nearest owner inside the island needs no SPF, unless another router might give
 * better protection. Other cases share a few SPFs per failure among all prefixes.
 */
enum mrt_status mrt_select_endpoint(struct mrt_workspace *workspace, const struct mrt_owner *owners,
				    size_t owner_count, const struct mrt_failure *failure,
				    struct mrt_endpoint *endpoint);

/* The source's shortest paths to a prefix. There are no hops if its own cost is the lowest. */
enum mrt_status mrt_prefix_next_hops(struct mrt_workspace *workspace,
				     const struct mrt_owner *owners, size_t owner_count,
				     struct mrt_next_hops *next_hops);

/*
 * Prefixes: the choice of a repair
 */

enum mrt_policy {
	/* An ECMP survivor or an LFA replaces a tunnel if it avoids all that the tunnel avoids. */
	MRT_POLICY_SHORTCUTS_FIRST = 0,
	MRT_POLICY_MRT_ONLY,
};

/* An adjacency of the source, and what the caller knows of it that the graph does not say. */
struct mrt_exit {
	uint32_t link;
	uint32_t router;
	bool working; /* it can carry a tunnel */
	bool usable;  /* it can carry the prefix's packets as they are */
	bool primary; /* the prefix's route uses it */
	bool chosen;  /* set by mrt_select_repair(): the repair leaves by it */
};

struct mrt_repair_request {
	struct mrt_failure failure;
	const struct mrt_owner *owners;
	size_t owner_count;
	struct mrt_exit *exits;
	size_t exit_count;
	enum mrt_policy policy;
};

enum mrt_method {
	MRT_METHOD_NONE = 0,
	MRT_METHOD_ECMP,
	MRT_METHOD_LFA,		  /* RFC 5286 */
	MRT_METHOD_PARALLEL_LINK, /* to the same neighbour, with no tunnel */
	MRT_METHOD_TUNNEL,	  /* on one colour to an endpoint */
};

struct mrt_repair {
	enum mrt_method method;
	/* Why there is no repair. MRT_ENDPOINT_FOUND says that no exit to the endpoint works. */
	enum mrt_endpoint_reason reason;
	uint32_t avoids;      /* of enum mrt_avoids */
	enum mrt_color color; /* of a tunnel */
	uint32_t endpoint;    /* of a tunnel; else MRT_NO_INDEX */
};

/*
 * How a prefix gets around a failure: as mrt_select_endpoint() says, or by a shortcut. Shortcuts
 * cost one SPF for each neighbour, shared among all prefixes and failures.
 */
enum mrt_status mrt_select_repair(struct mrt_workspace *workspace,
				  const struct mrt_repair_request *request,
				  struct mrt_repair *repair);

/*
 * Prefixes: named proxy-nodes (section 5.9)
 */

struct mrt_attachment {
	uint32_t router; /* MRT_NO_INDEX if the prefix cannot be attached */
	/* The loop-free island neighbour, or MRT_NO_INDEX if `router` advertises the prefix. */
	uint32_t neighbor;
	uint64_t cost;
};

/* It is the same for every source of an island, and so outlives mrt_move_source(). */
struct mrt_proxy {
	/* Where each colour leaves the island: Blue at X, Red at Y. They may be the same. */
	struct mrt_attachment attachments[2];
	uint32_t number; /* shared by prefixes with the same owners; valid until mrt_compute() */
};

/* Each distinct set of owners is computed once per island. A lone router is an owner at cost 0. */
enum mrt_status mrt_proxy_attach(struct mrt_workspace *workspace, const struct mrt_owner *owners,
				 size_t owner_count, struct mrt_proxy *proxy);
/* There are no hops where the colour ends at the source, which advertises the prefix. */
enum mrt_status mrt_proxy_next_hops(struct mrt_workspace *workspace, const struct mrt_proxy *proxy,
				    enum mrt_color color, struct mrt_next_hops *next_hops);
enum mrt_status mrt_proxy_alternate(struct mrt_workspace *workspace, const struct mrt_proxy *proxy,
				    const struct mrt_failure *failure,
				    struct mrt_alternate *alternate);

/*
 * Work done since the last mrt_compute(), for benchmarks and diagnostics
 */

enum mrt_counter {
	MRT_COUNT_SPF_RUNS = 0,	      /* for prefixes, beyond the source's own SPF */
	MRT_COUNT_PROXY_COMPUTATIONS, /* calls of mrt_proxy_attach() with new owners */
};

uint64_t mrt_count(const struct mrt_workspace *workspace, enum mrt_counter counter);

#ifdef __cplusplus
}
#endif

#endif /* MRT_H */
