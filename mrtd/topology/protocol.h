// SPDX-License-Identifier: GPL-2.0-or-later
/* What each IGP's front end provides, and what they share. */
#ifndef MRTD_TOPOLOGY_PROTOCOL_H
#define MRTD_TOPOLOGY_PROTOCOL_H

#include "mrtd/topology/advert_wire.h"
#include "mrtd/topology/frontend.h"

/*
 * Where a record's facts go; either or both may be NULL. One walk checks a record, finds its claims
 * and finds its links, so the three cannot disagree on its layout.
 */
struct record_sink {
	struct topology_builder *builder;
	const struct area_key *area; /* the builder's */
	frontend_claim_fn *report;
	void *context;
};

struct protocol {
	/* Returns NULL or the record's fault, by which time the sink may have had part of it. */
	const char *(*walk)(struct wire record, const struct record_sink *sink);
	bool (*shapes_topology)(struct wire record);
};

extern const struct protocol ospf_protocol;
extern const struct protocol ospf6_protocol;
extern const struct protocol isis_protocol;

/* `address` may have host bits. */
void sink_claim(const struct record_sink *sink, const struct net_address *address, uint32_t length,
		struct prefix_claim claim);
/* Takes an IPv4 mask's length as FRR does: its leading ones. */
uint32_t mask_length(uint32_t mask);

/*
 * Both versions of OSPF
 */

#define OSPF_LS_INFINITY 0xFFFFFF

struct lsa {
	uint16_t type; /* in OSPFv2, the options and then the type */
	uint32_t id;
	struct node_key router;
	struct wire body;
};

/* Returns NULL or the header's fault. */
const char *lsa_open(struct wire record, struct lsa *lsa);
/* Adds a network-LSA's pseudonode, and its links to the routers that the rest of the body lists. */
const char *lsa_walk_attached_routers(struct lsa *lsa, struct topology_builder *builder);
/* Takes the host name from a Router Information LSA (RFC 5642). */
void lsa_read_host_name(struct lsa *lsa, struct topology_builder *builder);
/* Leaves out a prefix at LSInfinity, and a forwarding address of zero. */
void lsa_claim(const struct record_sink *sink, const struct net_address *address, uint32_t length,
	       struct prefix_claim claim);

#endif
