// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads raw LSAs and LSPs. Nothing after this stage knows the protocol. */
#ifndef MRTD_TOPOLOGY_FRONTEND_H
#define MRTD_TOPOLOGY_FRONTEND_H

#include "mrtd/topology/topology.h"

/* The containers of our advert. */
#define ADVERT_OSPF_OPAQUE_TYPE 221 /* private use (RFC 5250, 9); opaque ID 0 */
#define ADVERT_OSPF_LS_ID ((uint32_t)ADVERT_OSPF_OPAQUE_TYPE << 24)
#define ADVERT_OSPF6_LS_TYPE 0xBFF5 /* U bit, area scope, experimental function code 8181 */
#define ADVERT_ISIS_FRAGMENT 255

/* One live LSA or LSP as on the wire, from its first header byte. Its age is not looked at. */
struct lsdb_record {
	const uint8_t *bytes;
	size_t length;
};

/* In the IGP's order of preference. */
enum claim_kind {
	CLAIM_INTRA_AREA,
	CLAIM_INTER_AREA, /* also IS-IS prefixes leaked down, and the attached bit's default */
	CLAIM_EXTERNAL_1,
	CLAIM_EXTERNAL_2,
};

enum claim_variety {
	VARIETY_USUAL,
	VARIETY_EXTERNAL, /* an IPv6 prefix with the X bit, or an IPv4 prefix in TLV 130 */
};

/* A node's word that it reaches a prefix. No padding. */
struct prefix_claim {
	struct node_key owner; /* a pseudonode for a LAN's subnet; an ASBR may be in another area */
	uint32_t kind;	       /* enum claim_kind */
	uint32_t cost;
	struct net_address forwarding; /* of OSPF externals, or none */
	uint32_t variety; /* IS-IS: isisd compares costs only among the claims of one variety */
};

typedef void frontend_claim_fn(void *context, const struct net_prefix *prefix,
			       const struct prefix_claim *claim);

/* Returns NULL for a sound record, or its fault. The functions below skip unsound records. */
const char *frontend_check(enum igp igp, const struct lsdb_record *record);

/* Whether frontend_build() reads this record. Summaries of prefixes and externals are not read. */
bool frontend_shapes_topology(enum igp igp, const struct lsdb_record *record);

/* Reports the record's claims; the same bytes always give the same claims. */
void frontend_read_claims(enum igp igp, const struct lsdb_record *record, frontend_claim_fn *report,
			  void *context);

/* The order of the records does not matter. Returns NULL when out of memory. */
struct topology *frontend_build(const struct area_key *area, const struct lsdb_record *records,
				size_t count);

#endif
