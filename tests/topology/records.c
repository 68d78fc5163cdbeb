// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes LSAs and LSPs for tests. */
#include "tests/topology/records.h"

#include <ctype.h>
#include <endian.h>
#include <string.h>

#define HEADER_ROOM 32
#define FIRST_SEQUENCE 0x80000001

/* The header is written after the body, into the room before it. */
static uint8_t record[HEADER_ROOM + UINT16_MAX];
static size_t end = HEADER_ROOM;

void put_bytes(const void *bytes, size_t length)
{
	FUZZ_REQUIRE(end + length <= sizeof(record));
	memcpy(record + end, bytes, length);
	end += length;
}

void put_fields(const char *widths, const uint64_t *values)
{
	for (; *widths; widths++, values++) {
		uint64_t big_endian = htobe64(*values);
		size_t width = (size_t)(*widths - '0');

		put_bytes((uint8_t *)&big_endian + sizeof(big_endian) - width, width);
	}
}

void put_hex(const char *hex)
{
	while (*(hex += strspn(hex, " "))) {
		FUZZ_REQUIRE(isxdigit(hex[0]) && isxdigit(hex[1]));
		PUT("1", strtoul((char[]){ hex[0], hex[1], '\0' }, NULL, 16));
		hex += 2;
	}
}

void put_advert(enum igp igp, const struct advert *advert)
{
	uint8_t bytes[ADVERT_MAX_SIZE];
	size_t length = advert_encode(igp, advert, bytes);

	FUZZ_REQUIRE(length > 0);
	put_bytes(bytes, length);
}

void put_ospf_link(int type, uint32_t id, uint32_t data, uint32_t metric)
{
	PUT("44112", id, data, type, 0, metric);
}

void put_ospf6_link(int type, uint32_t metric, uint32_t interface, uint32_t far_interface,
		    uint32_t far_router)
{
	PUT("112444", type, 0, metric, interface, far_interface, far_router);
}

void put_wide_neighbour(uint64_t node, uint32_t metric)
{
	PUT("11731", 22, 11, node, metric, 0);
}

void put_named_neighbour(uint64_t node, uint32_t metric, uint32_t address, uint32_t far_address)
{
	PUT("11731114114", 22, 23, node, metric, 12, 6, 4, address, 8, 4, far_address);
}

void put_narrow_neighbour(uint64_t node, uint32_t metric)
{
	PUT("111137", 2, 12, 0, metric, 0x808080, node);
}

void put_protocols(void)
{
	PUT("1111", 129, 2, 0xCC, 0x8E);
}

/* Moves to where a header of this size starts, and returns the record's length. */
static size_t start_header(size_t size)
{
	size_t length = size + end - HEADER_ROOM;

	end = HEADER_ROOM - size;
	return length;
}

static void add_record(struct database *database, size_t header_size, size_t length)
{
	FUZZ_REQUIRE(end == HEADER_ROOM);
	database_add(database, record + HEADER_ROOM - header_size, length);
}

void end_lsa(struct database *database, uint16_t type, uint32_t id, uint32_t router)
{
	size_t length = start_header(20);

	PUT("2244422", 1, type, id, router, FIRST_SEQUENCE, 0, length);
	add_record(database, 20, length);
}

void end_ospf_router(struct database *database, uint32_t router)
{
	size_t length = start_header(24);

	PUT("22444224", 1, 1, router, router, FIRST_SEQUENCE, 0, length, (length - 24) / 12);
	add_record(database, 24, length);
}

void end_lsp(struct database *database, uint64_t node, uint8_t fragment, uint8_t flags)
{
	size_t length = start_header(27);

	PUT("413", 0x831B0100, database->area.id == 1 ? 18 : 20, 0x010000);
	PUT("2271421", length, 1200, node, fragment, 1, 0, flags | 3);
	add_record(database, 27, length);
}

void end_advert(struct database *database, const struct node_key *router)
{
	if (database->area.igp == IGP_OSPF)
		end_lsa(database, 10, IPV4(221, 0, 0, 0), (uint32_t)router->id);
	else if (database->area.igp == IGP_OSPF6)
		end_lsa(database, 0xBFF5, 0, (uint32_t)router->id);
	else
		end_lsp(database, router->id, 255, 0);
}

struct advert sample_advert(uint32_t number)
{
	struct advert advert = { .root_priority = 128, .udp_port = 3946, .convergence_ms = 1000 };

	net_prefix_parse("240.0.0.0/10", &advert.block[COLOUR_RED]);
	net_prefix_parse("240.64.0.0/10", &advert.block[COLOUR_BLUE]);
	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		advert.address[colour] = advert.block[colour].address;
		for (int i = 0; i < 3; i++)
			advert.address[colour].bytes[3 - i] |= (uint8_t)(number >> 8 * i);
	}
	return advert;
}
