// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes LSAs and LSPs field by field, from the RFCs' figures and with none of the product's code.
 */
#ifndef TESTS_TOPOLOGY_RECORDS_H
#define TESTS_TOPOLOGY_RECORDS_H

#include "tests/topology/support.h"

#define IPV4(a, b, c, d) ((uint32_t)(a) << 24 | (b) << 16 | (c) << 8 | (d))
#define MASK(length) ((uint32_t)(UINT64_C(0xFFFFFFFF00000000) >> (length)))
#define ISIS_ROUTER(number) ((uint64_t)(number) << 8)
#define ISIS_LAN(router, circuit) (ISIS_ROUTER(router) | (circuit))

enum {
	POINT_TO_POINT = 1,
	TRANSIT,
	STUB,
	VIRTUAL,
};

#define OSPF6_FORWARDS 0x13 /* the R, E and V6 options */

/* These append to the body of the record being written. Each digit of `widths` is a field's size.
 */
#define PUT(widths, ...) put_fields(widths, (const uint64_t[]){ __VA_ARGS__ })
void put_fields(const char *widths, const uint64_t *values);
void put_bytes(const void *bytes, size_t length);
/* Spaces are skipped. */
void put_hex(const char *hex);
void put_advert(enum igp igp, const struct advert *advert);
void put_ospf_link(int type, uint32_t id, uint32_t data, uint32_t metric);
void put_ospf6_link(int type, uint32_t metric, uint32_t interface, uint32_t far_interface,
		    uint32_t far_router);
void put_wide_neighbour(uint64_t node, uint32_t metric);
void put_named_neighbour(uint64_t node, uint32_t metric, uint32_t address, uint32_t far_address);
void put_narrow_neighbour(uint64_t node, uint32_t metric);
/* IPv4 and IPv6 */
void put_protocols(void);

/* These give the body a header, add the record, and start an empty body. */
void end_lsa(struct database *database, uint16_t type, uint32_t id, uint32_t router);
/* The body holds only the links, which it counts. */
void end_ospf_router(struct database *database, uint32_t router);
void end_lsp(struct database *database, uint64_t node, uint8_t fragment, uint8_t flags);
/* The body holds only the advert. */
void end_advert(struct database *database, const struct node_key *router);

/* A member's advert, with addresses of its own for each number. */
struct advert sample_advert(uint32_t number);

#endif
