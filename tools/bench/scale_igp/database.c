// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "tools/bench/scale_igp/database.h"

#include "lib/stream.h"

#include "mrtd/modules/igp.h"
#include "tools/bench/scale_igp/network.h"

/* RFC 2328, A.4 */
#define LSA_HEADER_SIZE 20
#define LSA_LENGTH_AT 18
#define LINK_POINT_TO_POINT 1
#define LINK_STUB 3
#define EXTERNAL_TYPE_2_METRIC 0x80000014

#define LONGEST_DELAY_MS 1000

const enum igp igp_protocol = IGP_OSPF;
const struct record_type igp_record_types[] = {
	{ .type = LSA_ROUTER },
	{ .type = LSA_OPAQUE },
	{ .type = LSA_EXTERNAL, .as_scope = true, .bulk = true },
};
const size_t igp_record_type_count = array_size(igp_record_types);

static struct stream *lsa;

/* The other routers repeat mrtd's advert with their own addresses, and so agree with its trees. */
static struct {
	uint8_t bytes[ADVERT_MAX_SIZE];
	size_t length;
	uint32_t sequence;
	struct advert model;
} own;

static void start_lsa(enum lsa_type type, uint32_t id, uint32_t router, uint32_t sequence)
{
	stream_reset(lsa);
	stream_putl(lsa, type);
	stream_putl(lsa, id);
	stream_putl(lsa, id_of_router(router));
	stream_putl(lsa, sequence);
	stream_putl(lsa, 0);
}

static struct lsdb_record finish_lsa(void)
{
	stream_putw_at(lsa, LSA_LENGTH_AT, stream_get_endp(lsa));
	return (struct lsdb_record){ STREAM_DATA(lsa), stream_get_endp(lsa) };
}

static void put_link(uint32_t id, uint32_t data, uint8_t type, uint16_t cost)
{
	stream_putl(lsa, id);
	stream_putl(lsa, data);
	stream_putl(lsa, (uint32_t)type << 24 | cost);
}

static uint32_t put_router(uint32_t router)
{
	const struct generated_router *from = &network.routers[router];
	uint32_t links = 1;

	for (int direction = 0; direction < DIRECTION_COUNT; direction++)
		links += !from->down[direction];
	start_lsa(LSA_ROUTER, id_of_router(router), router, from->sequence);
	stream_putl(lsa, links);
	put_link(id_of_router(router), UINT32_MAX, LINK_STUB, 0);
	for (int direction = 0; direction < DIRECTION_COUNT; direction++)
		if (!from->down[direction])
			put_link(id_of_router(network_neighbour(router, direction)), direction + 1,
				 LINK_POINT_TO_POINT, from->cost[direction]);
	return from->sequence;
}

static void put_external(uint32_t external)
{
	start_lsa(LSA_EXTERNAL, prefix_of_external(external), owner_of_external(external), 0);
	stream_putl(lsa, UINT32_MAX << (32 - EXTERNAL_LENGTH));
	stream_putl(lsa, EXTERNAL_TYPE_2_METRIC);
	stream_putq(lsa, 0);
}

static uint32_t put_advert(uint32_t router)
{
	struct node_key key = node_key_router(id_of_router(router));
	struct area_key area = { .igp = IGP_OSPF };
	struct advert advert = own.model;
	uint8_t bytes[ADVERT_MAX_SIZE];

	start_lsa(LSA_OPAQUE, (uint32_t)ADVERT_OSPF_OPAQUE_TYPE << 24, router, own.sequence);
	for (int colour = 0; colour < COLOUR_COUNT; colour++)
		advert.address[colour] =
			advert_derive_address(&advert.block[colour], &area, &key, 0);
	if (router == SELF)
		stream_put(lsa, own.bytes, own.length);
	else
		stream_put(lsa, bytes, advert_encode(IGP_OSPF, &advert, bytes));
	return own.sequence;
}

static uint32_t count_of(enum lsa_type type)
{
	if (type == LSA_EXTERNAL)
		return network.external_count;
	return type == LSA_ROUTER || own.length ? network.router_count : 0;
}

bool igp_seek(const struct wire_table *table, uint64_t from, struct igp_record *record)
{
	if (from >= count_of(table->type))
		return false;
	*record = (struct igp_record){ .id = from, .live = true };
	if (table->type == LSA_EXTERNAL)
		put_external(from);
	else
		record->sequence = table->type == LSA_ROUTER ? put_router(from) : put_advert(from);
	record->length = finish_lsa().length;
	record->bytes = STREAM_DATA(lsa);
	return true;
}

void database_hint(enum lsa_type type, uint32_t number)
{
	module_hint(&(struct wire_table){ .type = type, .as_scope = type == LSA_EXTERNAL }, number);
}

void igp_describe(struct igp_description *description)
{
	struct wire_area area = {
		.spf_runs = network.spf_runs,
		.longest_delay_ms = LONGEST_DELAY_MS,
		.has_ipv4 = true,
		.takes_externals = true,
	};

	if (!network.routers) {
		description->problems = FEED_NO_INSTANCE;
		return;
	}
	description->self = id_of_router(SELF);
	module_add_area(&area, NULL);
	for (int direction = 0; direction < DIRECTION_COUNT; direction++) {
		const struct next_hop *hop = &network.next_hops[direction];
		struct wire_adjacency adjacency = {
			.ifindex = hop->ifindex,
			.neighbour = id_of_router(network_neighbour(SELF, direction)),
			.local_id = direction + 1,
			.metric = network.routers[SELF].cost[direction],
			.established = true,
			.has_bfd = true,
		};

		memcpy(adjacency.ipv4, hop->gateway.bytes, sizeof(adjacency.ipv4));
		if (!network.routers[SELF].down[direction])
			module_add_adjacency(&adjacency);
	}
}

bool igp_advert_is_current(const struct own_advert *advert)
{
	return advert->length == own.length &&
	       (own.length == 0 || memcmp(advert->bytes, own.bytes, own.length) == 0);
}

/* An advert is read only beside its router's LSA. */
static bool read_own_advert(void)
{
	struct lsdb_record records[2];
	struct topology *topology;
	struct stream *router_lsa;
	bool sound;

	put_router(SELF);
	records[0] = finish_lsa();
	router_lsa = stream_dup(lsa);
	records[0].bytes = STREAM_DATA(router_lsa);
	put_advert(SELF);
	records[1] = finish_lsa();

	topology = frontend_build(&(struct area_key){ .igp = IGP_OSPF }, records, 2);
	sound = topology && topology->node_count && topology->nodes[0].advert;
	if (sound) {
		own.model = *topology->nodes[0].advert;
		own.model.ineligible_count = 0;
	}
	topology_free(topology);
	stream_free(router_lsa);
	return sound;
}

const char *igp_flood_advert(const struct own_advert *advert)
{
	own.length = advert->length;
	own.sequence++;
	if (own.length)
		memcpy(own.bytes, advert->bytes, own.length);
	for (uint32_t router = 0; router < network.router_count; router++)
		database_hint(LSA_OPAQUE, router);
	return own.length == 0 || read_own_advert() ? NULL : "it is malformed";
}

void igp_look_for_changes(void)
{
}

void igp_start(void)
{
	lsa = stream_new(LSA_HEADER_SIZE + ADVERT_MAX_SIZE);
}
