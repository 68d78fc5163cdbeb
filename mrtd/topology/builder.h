// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Turns what each node says of itself into one area's graph (doc/topology.md).
 *
 * The order of the calls does not matter. What is said of a node that is never added is dropped.
 * A lack of memory is remembered, and reported by builder_finish().
 */
#ifndef MRTD_TOPOLOGY_BUILDER_H
#define MRTD_TOPOLOGY_BUILDER_H

#include "mrtd/topology/topology.h"

struct topology_builder;

enum builder_node_flag {
	BUILDER_DRAINED = 1 << 0,    /* OSPF's max-metric needs no flag: the costs show it */
	BUILDER_NO_TRANSIT = 1 << 1, /* implies BUILDER_DRAINED */
	BUILDER_NO_IPV4 = 1 << 2,    /* IS-IS: it lists only the other family's NLPID */
	BUILDER_NO_IPV6 = 1 << 3,
};

/* One node's word that it has a link to another. */
struct half_link {
	struct node_key from;
	/* An OSPFv2 transit link does not name the DR: leave designated_router 0. */
	struct node_key to;
	/* As flooded. The builder knows which values drain a link in each IGP. */
	uint32_t metric;
	uint32_t local_id; /* as in struct igp_adjacency; 0 if the link has no name */
	/* A value that both ends of this link give, and no link parallel to it; or 0. */
	uint64_t tag;
	bool needs_tag; /* OSPFv3: it pairs by its tag or not at all */
	bool narrow;	/* IS-IS: it counts only if `from` lists no wide link to `to` */
};

/* The tag of a link whose ends know each other's interface ID or address. */
uint64_t half_link_tag_of_ends(const struct half_link *half, uint32_t remote_id);
/* The tag of a link whose ends know only its IPv4 subnet, which is in host order. */
uint64_t half_link_tag_of_subnet(uint32_t subnet, uint32_t length);

enum builder_note {
	BUILDER_VIRTUAL_LINK,
	BUILDER_MULTI_TOPOLOGY,
	BUILDER_MALFORMED_ADVERT,
};

/* Returns NULL when out of memory. */
struct topology_builder *builder_new(const struct area_key *area);

/* A node may be added many times; its flags (enum builder_node_flag) add up. */
void builder_add_node(struct topology_builder *builder, const struct node_key *node,
		      uint32_t flags);
/* For a node described in numbered parts: only the flags of its lowest part count. */
void builder_add_node_part(struct topology_builder *builder, const struct node_key *node,
			   uint32_t part, uint32_t flags);
/* Bytes other than printable ASCII become '?'. Of several names, the first in byte order wins. */
void builder_add_name(struct topology_builder *builder, const struct node_key *node,
		      const char *name, size_t length);
void builder_add_half_link(struct topology_builder *builder, const struct half_link *half);
/* Copies the advert and applies its marks. A node with two adverts has none. */
void builder_add_advert(struct topology_builder *builder, const struct node_key *node,
			const struct advert *advert);
/* Applies only the ineligible marks, which hold whatever profiles their sender supports. */
void builder_add_marks(struct topology_builder *builder, const struct node_key *node,
		       const struct advert *advert);
void builder_add_border(struct topology_builder *builder, const struct node_key *abr, uint64_t asbr,
			uint32_t cost);
void builder_note(struct topology_builder *builder, enum builder_note note);
/* For a caller whose own allocation failed. */
void builder_fail(struct topology_builder *builder);

/* Frees the builder. Returns NULL if memory ran out at any time. */
struct topology *builder_finish(struct topology_builder *builder);

#endif
