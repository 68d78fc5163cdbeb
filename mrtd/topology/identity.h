// SPDX-License-Identifier: GPL-2.0-or-later
/* The values that name things in every stage: areas, nodes, addresses and next hops. */
#ifndef MRTD_TOPOLOGY_IDENTITY_H
#define MRTD_TOPOLOGY_IDENTITY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/socket.h> /* for AF_INET and AF_INET6 */

/*
 * These structures have no padding and keep unused bytes zero, so they may be hashed and compared
 * for equality as memory.
 */

enum igp {
	IGP_OSPF,
	IGP_OSPF6,
	IGP_ISIS
};
#define IGP_COUNT 3

enum colour {
	COLOUR_RED,
	COLOUR_BLUE
};
#define COLOUR_COUNT 2

struct area_key {
	uint32_t id;	   /* OSPF area ID in host order, or IS-IS level */
	uint16_t igp;	   /* enum igp */
	uint16_t as_scope; /* 1 names the AS-wide database of an OSPF instance; id is then 0 */
};

struct node_key {
	uint64_t id;		    /* mrt_node_id (RFC 7811, 5.1) */
	uint32_t pseudonode;	    /* 0 or 1 */
	uint32_t designated_router; /* OSPF pseudonodes only: their ids are not unique */
};

struct net_address {
	uint32_t family; /* AF_INET, AF_INET6, or AF_UNSPEC for none */
	uint8_t bytes[16];
};

struct net_prefix {
	struct net_address address; /* host bits are zero */
	uint32_t length;
};

struct next_hop {
	uint32_t ifindex;
	struct net_address gateway;
};

static inline struct node_key node_key_router(uint32_t ospf_router_id)
{
	return (struct node_key){ .id = ospf_router_id };
}

/* `link_state_id` is the DR's interface address (OSPFv2) or interface ID (OSPFv3). */
/* Whether the router is the LAN's DR, or its DIS, whose system ID begins the pseudonode's. */
static inline bool node_key_speaks_for(const struct node_key *router, const struct node_key *lan)
{
	return lan->designated_router ? lan->designated_router == router->id
				      : lan->id >> 8 == router->id >> 8;
}

static inline struct node_key node_key_network(uint32_t link_state_id, uint32_t designated_router)
{
	return (struct node_key){ link_state_id, 1, designated_router };
}

/* `id` is the six bytes of the system ID, then the pseudonode number. */
static inline struct node_key node_key_isis(uint64_t id)
{
	return (struct node_key){ .id = id, .pseudonode = (id & UINT8_MAX) != 0 };
}

/* Sets of address families are made of these bits. */
#define FAMILY_IPV4 0x1
#define FAMILY_IPV6 0x2

static inline uint8_t family_bit(uint32_t family)
{
	return family == AF_INET ? FAMILY_IPV4 : FAMILY_IPV6;
}

/* Holds any of the texts below. */
#define IDENTITY_TEXT_SIZE 64

const char *igp_name(enum igp igp);	     /* "ospf", "ospf6", "isis" */
const char *igp_daemon_name(enum igp igp);   /* "ospfd", "ospf6d", "isisd" */
const char *colour_name(enum colour colour); /* "red", "blue" */

/* A number in host order, written like an IPv4 address. */
bool dotted_parse(const char *text, uint32_t *number);

int area_key_compare(const struct area_key *a, const struct area_key *b);
/* "0.0.0.1" or "level-2" */
const char *area_key_format(const struct area_key *area, char text[IDENTITY_TEXT_SIZE]);
bool area_key_parse(enum igp igp, const char *text, struct area_key *area);

int node_key_compare(const struct node_key *a, const struct node_key *b);
/* As the IGP's own commands write it. An OSPF pseudonode is "DR[LINK-STATE-ID]". */
const char *node_key_format(enum igp igp, const struct node_key *node,
			    char text[IDENTITY_TEXT_SIZE]);
bool node_key_parse(enum igp igp, const char *text, struct node_key *node);

/* 4, 16, or 0 for none. */
size_t net_address_size(const struct net_address *address);
int net_address_compare(const struct net_address *a, const struct net_address *b);
const char *net_address_format(const struct net_address *address, char text[IDENTITY_TEXT_SIZE]);
bool net_address_parse(const char *text, struct net_address *address);

/* Clears the host bits, as net_prefix_parse() does. */
struct net_prefix net_prefix_make(const struct net_address *address, uint32_t length);
static inline struct net_prefix host_prefix(const struct net_address *address)
{
	return (struct net_prefix){ *address, net_address_size(address) * 8 };
}

const char *net_prefix_format(const struct net_prefix *prefix, char text[IDENTITY_TEXT_SIZE]);
bool net_prefix_parse(const char *text, struct net_prefix *prefix);
bool net_prefix_contains(const struct net_prefix *prefix, const struct net_address *address);

/* The same on every machine and in every release. Chain calls by passing the last result. */
uint64_t stable_hash(uint64_t seed, const void *bytes, size_t length);
/* For numbers, and so for structures too: their bytes differ from one CPU to another. */
uint64_t stable_hash_number(uint64_t seed, uint64_t number);

#endif
