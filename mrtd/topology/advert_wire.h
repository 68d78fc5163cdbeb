// SPDX-License-Identifier: GPL-2.0-or-later
/* The advert's code points, and its reader (doc/advert.md). Released values never change. */
#ifndef MRTD_TOPOLOGY_ADVERT_WIRE_H
#define MRTD_TOPOLOGY_ADVERT_WIRE_H

#include "mrtd/topology/builder.h"
#include "mrtd/topology/wire.h"

/* A TLV's type is its IGP's first type plus one of these. */
enum advert_tlv {
	ADVERT_TLV_TUNNEL,
	ADVERT_TLV_BLOCK,
	ADVERT_TLV_ADDRESS,
	ADVERT_TLV_LONG_CONVERGENCE,
	ADVERT_TLV_PROFILE,
	ADVERT_TLV_INELIGIBLE,
	ADVERT_TLV_INELIGIBLE_OSPF6,
	ADVERT_TLV_CONVERGENCE,
	ADVERT_TLV_DIGEST,
	ADVERT_TLV_FLAGS,
	ADVERT_TLV_COUNT
};

#define ADVERT_FIRST_OSPF_TYPE 32768 /* gives the types of draft-atlas-ospf-mrt-01 */
#define ADVERT_FIRST_ISIS_TYPE 220

#define ADVERT_RED_MT_ID 3946 /* RFC 8320, 8; Blue's is the next */
#define ADVERT_FLAG_ALL_INELIGIBLE 0x1
#define ADVERT_EXITS_SHIFT 1 /* the next two flags */

#define ISIS_TLV_CAPABILITY 242
#define ISIS_CAPABILITY_HEADER_SIZE 5
#define ISIS_NODE_ID_SIZE 7

/* The same in both versions of OSPF, but for the stub link, which OSPFv3 lacks. */
enum ospf_link_type {
	OSPF_LINK_POINT_TO_POINT = 1,
	OSPF_LINK_TRANSIT,
	OSPF_LINK_STUB,
	OSPF_LINK_VIRTUAL,
};

static inline enum advert_tlv advert_ineligible_tlv(enum igp igp)
{
	return igp == IGP_OSPF6 ? ADVERT_TLV_INELIGIBLE_OSPF6 : ADVERT_TLV_INELIGIBLE;
}

/* Tells the builder what an LSA's body, or an LSP's TLVs, say about MRT. */
void advert_read(struct topology_builder *builder, enum igp igp, const struct node_key *sender,
		 struct wire body);

#endif
