// SPDX-License-Identifier: GPL-2.0-or-later
/* What a router floods about MRT in one area, and its wire form (doc/advert.md). */
#ifndef MRTD_TOPOLOGY_ADVERT_H
#define MRTD_TOPOLOGY_ADVERT_H

#include "mrtd/topology/identity.h"

#define ADVERT_PROFILE 221
#define ADVERT_DEFAULT_ROOT_PRIORITY 128
/* Fits one LSA or LSP fragment in a 1500-byte frame, authentication included. */
#define ADVERT_MAX_SIZE 1200

struct ineligible_link {
	struct node_key far_end; /* the neighbour, or the LAN's pseudonode */
	uint32_t local_id;	 /* as in struct igp_adjacency; 0 marks every link to far_end */
};

struct advert {
	uint8_t root_priority;
	uint16_t udp_port;
	uint32_t convergence_ms;
	struct net_prefix block[COLOUR_COUNT];
	struct net_address address[COLOUR_COUNT];
	/* Of the trees that the sender has installed; 0 while it has none. */
	uint64_t installed_digest;
	/* IS-IS: one of the sender's addresses, for TLV 242 (RFC 7981, 2). It is not read. */
	struct net_address router_id;
	/* The families whose default route the sender announces here, and takes out of the area. */
	uint8_t exits;
	/* Too many to list: every link of the sender is ineligible. */
	bool all_ineligible;
	uint32_t ineligible_count;
	struct ineligible_link *ineligible;
};

/*
 * Writes the LSA's body (OSPF) or whole TLVs 242 (IS-IS), and returns the length. Returns 0 if the
 * ineligible links do not fit.
 */
size_t advert_encode(enum igp igp, const struct advert *advert, uint8_t bytes[ADVERT_MAX_SIZE]);

/* Whether a colour address is inside its block, and neither the first nor the last there. */
bool advert_block_holds(const struct net_prefix *block, const struct net_address *address);

/*
 * The address that `router` derives in `block`; a clash is left by counting `attempt` up. A block
 * of fewer than four addresses gives none.
 */
struct net_address advert_derive_address(const struct net_prefix *block,
					 const struct area_key *area, const struct node_key *router,
					 uint32_t attempt);

#endif
