// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One area's graph, free of protocol detail and the same on every router that has its database.
 * This folder owns the way there from raw LSAs and LSPs, and the advert's format. It keeps no state
 * and does no I/O: it may touch libc, json-c and libmrt.
 */
#ifndef MRTD_TOPOLOGY_TOPOLOGY_H
#define MRTD_TOPOLOGY_TOPOLOGY_H

#include "mrtd/topology/advert.h"

#define TOPOLOGY_NONE UINT32_MAX

struct topology_node {
	struct node_key key;
	char *name;	       /* the flooded host name, printable, or NULL */
	struct advert *advert; /* NULL unless it advertises our profile */
	bool drained;	       /* excluded from every island (RFC 7812, 7.3.1) */
	bool no_transit;       /* the IGP's own paths end here */
	/*
	 * The families in which isisd's paths here are not the graph's: the router lacks one, or
	 * lists a one-way link. The trees and their digests do not depend on it.
	 */
	uint8_t irregular;
};

/* A link that both ends list. Index 0 or 1 picks the end; metric[i] leads away from node[i]. */
struct topology_link {
	uint32_t node[2];
	uint32_t metric[2];
	uint32_t local_id[2];
	bool drained;	 /* at the IGP's largest cost in either direction */
	bool ineligible; /* marked by either end (RFC 7812, 7.3.2) */
	bool ambiguous;	 /* one of several parallel links whose ends were paired by rule */
};

/* An ABR's way to an ASBR in another area. */
struct topology_border {
	uint64_t asbr;
	uint32_t abr; /* node index */
	uint32_t cost;
};

struct topology {
	struct area_key area;
	uint32_t node_count;
	struct topology_node *nodes; /* sorted by key */
	uint32_t link_count;
	struct topology_link *links; /* node[0] < node[1]; sorted by topology_link_compare() */
	uint32_t border_count;
	struct topology_border *borders; /* sorted by ASBR */

	bool has_virtual_links;
	bool has_multi_topology; /* some IS-IS topology other than the standard one is in use */
	uint32_t one_way_links;
	uint32_t malformed_adverts;
};

/* One of this router's areas, as its IGP reports it. */
struct igp_area {
	struct area_key key;
	bool has_ipv4; /* the families that the IGP routes here */
	bool has_ipv6;
	bool takes_externals;	/* AS-scope records apply: OSPF, and neither stub nor NSSA */
	bool spf_pending;	/* an SPF run is scheduled and has not happened */
	bool externals_pending; /* after its SPF, the IGP has yet to follow with external routes */
	uint32_t spf_runs;
	/* The longest that its timers let the IGP wait: LSA or LSP generation plus SPF delay. */
	uint32_t longest_delay_ms;
};

/*
 * Area, ifindex and neighbour identify it, and in OSPFv2 `local_id`. An IS-IS neighbour at both
 * levels makes two. It exists from 2-Way (OSPF) or Up (IS-IS).
 */
struct igp_adjacency {
	struct area_key area;
	uint32_t ifindex;
	struct node_key neighbour;

	bool on_lan;
	struct node_key segment; /* the LAN's pseudonode; zero until one is elected */
	/*
	 * What our end of the link is called in the database, in host order: OSPFv2 Link Data,
	 * OSPFv3 Interface ID, or the IPv4 address that IS-IS gives for traffic engineering; else
	 * 0.
	 */
	uint32_t local_id;
	uint32_t metric;
	struct net_address ipv4; /* the neighbour's, as the IGP uses them in next hops */
	struct net_address ipv6;

	bool established; /* Full, or 2-Way between two routers that are neither DR nor BDR */
	bool has_bfd;	  /* a BFD session watches it and is up */
};

/* These copy their argument, and fail when out of memory. Odd bytes of a name become '?'. */
bool topology_node_set_name(struct topology_node *node, const char *name, size_t length);
bool topology_node_set_advert(struct topology_node *node, const struct advert *advert);
/* Frees the name and the advert. */
void topology_node_clear(struct topology_node *node);

/* By key. */
int topology_node_compare(const void *a, const void *b);
/* By nodes, then local ids, then metrics. */
int topology_link_compare(const void *a, const void *b);
/* By ASBR, then ABR, then cost. */
int topology_border_compare(const void *a, const void *b);

void topology_free(struct topology *topology);
/* Returns the node's index, or TOPOLOGY_NONE. */
uint32_t topology_find_node(const struct topology *topology, const struct node_key *key);
/* The links between two nodes: returns how many, and the index of the first. */
uint32_t topology_find_links(const struct topology *topology, uint32_t a, uint32_t b,
			     uint32_t *first);
/* The borders that lead to `asbr`: returns how many, and the first. */
uint32_t topology_find_borders(const struct topology *topology, uint64_t asbr,
			       const struct topology_border **first);

/*
 * Drops what `node` cannot reach: a dead router's records linger, and not equally everywhere.
 * Indexes change. Returns false when out of memory.
 */
bool topology_keep_reachable(struct topology *topology, const struct node_key *node);

/* Covers all that the IGP's SPF depends on in nodes and links, and nothing from adverts. */
uint64_t topology_graph_digest(const struct topology *topology);

/*
 * Sets links[i] to the link that adjacencies[i] of router `self` runs over, or to TOPOLOGY_NONE.
 * Neighbours on one LAN share the link to its pseudonode. Returns false when out of memory.
 */
bool topology_match_adjacencies(const struct topology *topology, uint32_t self,
				const struct igp_adjacency *adjacencies, size_t count,
				uint32_t *links);

/*
 * Sets lost[i] for each link i of `before` that `after` lacks, or has drained since. A change of
 * metric alone is no loss. If the database does not tell which of several parallel links went, each
 * that may be the one is lost.
 */
void topology_find_lost_links(const struct topology *before, const struct topology *after,
			      bool *lost);

#endif
