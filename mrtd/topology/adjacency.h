// SPDX-License-Identifier: GPL-2.0-or-later
/* This router's areas and adjacencies, as its IGP reports them. */
#ifndef MRTD_TOPOLOGY_ADJACENCY_H
#define MRTD_TOPOLOGY_ADJACENCY_H

#include "mrtd/topology/identity.h"

struct igp_area {
	struct area_key key;
	bool has_ipv4; /* the families that the IGP routes here */
	bool has_ipv6;
	bool takes_externals; /* AS-scope records apply: OSPF, and neither stub nor NSSA */
	bool spf_pending;     /* an SPF run is scheduled and has not happened */
	uint32_t spf_runs;
	/* The longest that its timers let the IGP wait: LSA or LSP generation plus SPF delay. */
	uint32_t longest_delay_ms;
};

/*
 * Area, ifindex and neighbour identify it. An IS-IS neighbour at both levels makes two. It exists
 * from 2-Way (OSPF) or Up (IS-IS).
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

#endif
