// SPDX-License-Identifier: GPL-2.0-or-later
/* Compares, writes, parses and hashes the values that name things. */
#include "mrtd/topology/identity.h"

#include <arpa/inet.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mrtd/topology/array.h"

#define SYSTEM_ID_TEXT_LENGTH 14 /* 0000.0000.0001 */
#define LAN_ID_TEXT_LENGTH 17	 /* 0000.0000.0001.02 */

const char *igp_name(enum igp igp)
{
	static const char *const names[IGP_COUNT] = { "ospf", "ospf6", "isis" };

	return names[igp];
}

const char *igp_daemon_name(enum igp igp)
{
	static const char *const names[IGP_COUNT] = { "ospfd", "ospf6d", "isisd" };

	return names[igp];
}

const char *colour_name(enum colour colour)
{
	return colour == COLOUR_RED ? "red" : "blue";
}

static const char *dotted_format(uint32_t number, char text[IDENTITY_TEXT_SIZE])
{
	struct in_addr address = { htonl(number) };

	return inet_ntop(AF_INET, &address, text, IDENTITY_TEXT_SIZE);
}

bool dotted_parse(const char *text, uint32_t *number)
{
	struct in_addr address;

	if (inet_pton(AF_INET, text, &address) != 1)
		return false;
	*number = ntohl(address.s_addr);
	return true;
}

int area_key_compare(const struct area_key *a, const struct area_key *b)
{
	if (a->igp != b->igp)
		return compare_numbers(a->igp, b->igp);
	if (a->as_scope != b->as_scope)
		return compare_numbers(a->as_scope, b->as_scope);
	return compare_numbers(a->id, b->id);
}

const char *area_key_format(const struct area_key *area, char text[IDENTITY_TEXT_SIZE])
{
	if (area->as_scope)
		snprintf(text, IDENTITY_TEXT_SIZE, "AS");
	else if (area->igp == IGP_ISIS)
		snprintf(text, IDENTITY_TEXT_SIZE, "level-%u", area->id);
	else
		dotted_format(area->id, text);
	return text;
}

bool area_key_parse(enum igp igp, const char *text, struct area_key *area)
{
	*area = (struct area_key){ .igp = (uint16_t)igp };
	if (igp != IGP_ISIS)
		return dotted_parse(text, &area->id);
	if (strcmp(text, "level-1") == 0)
		area->id = 1;
	else if (strcmp(text, "level-2") == 0)
		area->id = 2;
	return area->id != 0;
}

int node_key_compare(const struct node_key *a, const struct node_key *b)
{
	if (a->id != b->id)
		return compare_numbers(a->id, b->id);
	if (a->pseudonode != b->pseudonode)
		return compare_numbers(a->pseudonode, b->pseudonode);
	return compare_numbers(a->designated_router, b->designated_router);
}

const char *node_key_format(enum igp igp, const struct node_key *node,
			    char text[IDENTITY_TEXT_SIZE])
{
	char router[IDENTITY_TEXT_SIZE];
	char network[IDENTITY_TEXT_SIZE];

	if (igp == IGP_ISIS) {
		snprintf(text, IDENTITY_TEXT_SIZE, "%04x.%04x.%04x.%02x",
			 (uint16_t)(node->id >> 40), (uint16_t)(node->id >> 24),
			 (uint16_t)(node->id >> 8), (uint8_t)node->id);
		if (!node->pseudonode)
			text[SYSTEM_ID_TEXT_LENGTH] = '\0';
	} else if (node->pseudonode) {
		snprintf(text, IDENTITY_TEXT_SIZE, "%.15s[%.15s]",
			 dotted_format(node->designated_router, router),
			 dotted_format((uint32_t)node->id, network));
	} else {
		dotted_format((uint32_t)node->id, text);
	}
	return text;
}

static bool parse_isis_node(const char *text, struct node_key *node)
{
	size_t length = strlen(text);
	char digits[] = "00000000000000";
	size_t count = 0;

	if (length != SYSTEM_ID_TEXT_LENGTH && length != LAN_ID_TEXT_LENGTH)
		return false;
	for (size_t i = 0; i < length; i++) {
		bool wants_dot = i % 5 == 4;

		if (wants_dot ? text[i] != '.' : !isxdigit((unsigned char)text[i]))
			return false;
		if (!wants_dot)
			digits[count++] = text[i];
	}
	*node = node_key_isis(strtoull(digits, NULL, 16));
	return true;
}

static bool parse_ospf_node(const char *text, struct node_key *node)
{
	char router[INET_ADDRSTRLEN];
	char network[INET_ADDRSTRLEN];
	uint32_t router_id;
	uint32_t network_id;
	int end = 0;

	if (dotted_parse(text, &router_id)) {
		*node = node_key_router(router_id);
		return true;
	}
	if (sscanf(text, "%15[0-9.][%15[0-9.]]%n", router, network, &end) != 2 || end == 0 ||
	    text[end] != '\0' || !dotted_parse(router, &router_id) ||
	    !dotted_parse(network, &network_id))
		return false;
	*node = node_key_network(network_id, router_id);
	return true;
}

bool node_key_parse(enum igp igp, const char *text, struct node_key *node)
{
	return igp == IGP_ISIS ? parse_isis_node(text, node) : parse_ospf_node(text, node);
}

size_t net_address_size(const struct net_address *address)
{
	if (address->family == AF_INET)
		return sizeof(struct in_addr);
	return address->family == AF_INET6 ? sizeof(struct in6_addr) : 0;
}

int net_address_compare(const struct net_address *a, const struct net_address *b)
{
	if (a->family != b->family)
		return compare_numbers(a->family, b->family);
	return memcmp(a->bytes, b->bytes, sizeof(a->bytes));
}

const char *net_address_format(const struct net_address *address, char text[IDENTITY_TEXT_SIZE])
{
	if (!inet_ntop((int)address->family, address->bytes, text, IDENTITY_TEXT_SIZE))
		snprintf(text, IDENTITY_TEXT_SIZE, "none");
	return text;
}

bool net_address_parse(const char *text, struct net_address *address)
{
	*address = (struct net_address){ .family = strchr(text, ':') ? AF_INET6 : AF_INET };
	return inet_pton((int)address->family, text, address->bytes) == 1;
}

struct net_prefix net_prefix_make(const struct net_address *address, uint32_t length)
{
	struct net_prefix prefix = { .address = *address, .length = length };

	for (size_t i = length / 8; i < sizeof(address->bytes); i++)
		prefix.address.bytes[i] &= i == length / 8 ? (uint8_t)(0xFF00U >> length % 8) : 0;
	return prefix;
}

const char *net_prefix_format(const struct net_prefix *prefix, char text[IDENTITY_TEXT_SIZE])
{
	size_t used = strlen(net_address_format(&prefix->address, text));

	snprintf(text + used, IDENTITY_TEXT_SIZE - used, "/%u", prefix->length);
	return text;
}

bool net_prefix_parse(const char *text, struct net_prefix *prefix)
{
	const char *slash = strchr(text, '/');
	char address_text[INET6_ADDRSTRLEN] = "";
	struct net_address address;
	unsigned long length;
	char *end;

	if (!slash || (size_t)(slash - text) >= sizeof(address_text) ||
	    !isdigit((unsigned char)slash[1]))
		return false;
	memcpy(address_text, text, (size_t)(slash - text));
	length = strtoul(slash + 1, &end, 10);
	if (*end || !net_address_parse(address_text, &address) ||
	    length > 8 * net_address_size(&address))
		return false;
	*prefix = net_prefix_make(&address, (uint32_t)length);
	return true;
}

bool net_prefix_contains(const struct net_prefix *prefix, const struct net_address *address)
{
	struct net_prefix covering = net_prefix_make(address, prefix->length);

	return net_address_size(address) &&
	       net_address_compare(&covering.address, &prefix->address) == 0;
}

/* FNV-1a, then the finaliser of SplitMix64, so that every bit depends on all of the input. */
uint64_t stable_hash(uint64_t seed, const void *bytes, size_t length)
{
	const uint8_t *input = bytes;
	uint64_t hash = seed ^ UINT64_C(0xCBF29CE484222325);

	for (size_t i = 0; i < length; i++)
		hash = (hash ^ input[i]) * UINT64_C(0x100000001B3);
	hash = (hash ^ hash >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
	hash = (hash ^ hash >> 27) * UINT64_C(0x94D049BB133111EB);
	return hash ^ hash >> 31;
}

uint64_t stable_hash_number(uint64_t seed, uint64_t number)
{
	uint64_t big_endian = htobe64(number);

	return stable_hash(seed, &big_endian, sizeof(big_endian));
}
