// SPDX-License-Identifier: GPL-2.0-or-later
/* Databases of raw records, and the properties that hold for any input. */
#include "tests/topology/support.h"

#include <json.h>

#include "mrtd/topology/advert_wire.h"
#include "mrtd/topology/export.h"

#define LSA_LENGTH_AT 18
#define LSP_LENGTH_AT 8

void database_add(struct database *database, const uint8_t *bytes, size_t length)
{
	uint8_t *copy = items_allocate(length, 1);
	size_t count = database->count++;

	if ((count & (count - 1)) == 0)
		database->records =
			reallocarray(database->records, 2 * count + 1, sizeof(*database->records));
	FUZZ_REQUIRE(copy && database->records);
	database->records[count] = (struct lsdb_record){ memcpy(copy, bytes, length), length };
}

void database_add_all(struct database *database, const uint8_t *bytes, size_t length)
{
	struct wire rest = { bytes, length, false };

	while (rest.left) {
		struct wire header = rest;
		size_t size;

		wire_skip(&header, database->area.igp == IGP_ISIS ? LSP_LENGTH_AT : LSA_LENGTH_AT);
		size = wire_u16(&header);
		if (size == 0 || size > rest.left)
			size = rest.left;
		database_add(database, wire_take(&rest, size).at, size);
	}
}

void database_clear(struct database *database)
{
	for (size_t i = 0; i < database->count; i++)
		free((void *)database->records[i].bytes);
	free(database->records);
	*database = (struct database){ .area = database->area };
}

struct topology *database_build(const struct database *database)
{
	size_t count = database->count;
	struct lsdb_record *reversed = items_allocate(count, sizeof(*reversed));
	struct topology *topology = frontend_build(&database->area, database->records, count);
	struct topology *other;

	FUZZ_REQUIRE(topology && reversed);
	require_sound(topology);
	for (size_t i = 0; i < count; i++)
		reversed[i] = database->records[count - 1 - i];
	other = frontend_build(&database->area, reversed, count);
	FUZZ_REQUIRE(other && topologies_equal(topology, other));
	topology_free(other);
	free(reversed);
	return topology;
}

static void collect_claim(void *list, const struct net_prefix *prefix,
			  const struct prefix_claim *claim)
{
	struct found_claim found = { *prefix, *claim };

	FUZZ_REQUIRE(prefix->length <= 8 * net_address_size(&prefix->address));
	FUZZ_REQUIRE(net_prefix_contains(prefix, &prefix->address));
	FUZZ_REQUIRE(claim->kind <= CLAIM_EXTERNAL_2 && claim->variety <= VARIETY_EXTERNAL);
	FUZZ_REQUIRE(growing_array_append(list, &found, sizeof(found)));
}

struct growing_array database_claims(const struct database *database)
{
	struct growing_array claims = { 0 };

	for (size_t i = 0; i < database->count; i++)
		frontend_read_claims(database->area.igp, &database->records[i], collect_claim,
				     &claims);
	return claims;
}

void require_sound(const struct topology *topology)
{
	const struct topology_node *nodes = topology->nodes;

	for (uint32_t i = 0; i < topology->node_count; i++) {
		FUZZ_REQUIRE(i == 0 || topology_node_compare(&nodes[i - 1], &nodes[i]) < 0);
		FUZZ_REQUIRE(nodes[i].drained || !nodes[i].no_transit);
		FUZZ_REQUIRE(!nodes[i].advert || !nodes[i].key.pseudonode);
		for (const char *letter = nodes[i].name; letter && *letter; letter++)
			FUZZ_REQUIRE((uint8_t)*letter >= ' ' && *letter != 0x7F);
	}
	for (uint32_t i = 0; i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		FUZZ_REQUIRE(i == 0 || topology_link_compare(link - 1, link) <= 0);
		FUZZ_REQUIRE(link->node[0] < link->node[1] && link->node[1] < topology->node_count);
		FUZZ_REQUIRE(!nodes[link->node[0]].key.pseudonode ||
			     !nodes[link->node[1]].key.pseudonode);
		for (int end = 0; end < 2; end++)
			FUZZ_REQUIRE(!nodes[link->node[end]].key.pseudonode || !link->metric[end]);
	}
	for (uint32_t i = 0; i < topology->border_count; i++) {
		const struct topology_border *border = &topology->borders[i];

		FUZZ_REQUIRE(i == 0 || topology_border_compare(border - 1, border) <= 0);
		FUZZ_REQUIRE(border->abr < topology->node_count);
	}
}

bool adverts_equal(const struct advert *a, const struct advert *b)
{
	if (!a || !b)
		return a == b;
	if (a->root_priority != b->root_priority || a->udp_port != b->udp_port ||
	    a->convergence_ms != b->convergence_ms || a->installed_digest != b->installed_digest ||
	    memcmp(a->block, b->block, sizeof(a->block)) != 0 ||
	    memcmp(a->address, b->address, sizeof(a->address)) != 0 ||
	    a->all_ineligible != b->all_ineligible)
		return false;
	if (a->all_ineligible)
		return true;
	if (a->ineligible_count != b->ineligible_count)
		return false;
	for (uint32_t i = 0; i < a->ineligible_count; i++)
		if (node_key_compare(&a->ineligible[i].far_end, &b->ineligible[i].far_end) != 0 ||
		    a->ineligible[i].local_id != b->ineligible[i].local_id)
			return false;
	return true;
}

static bool nodes_equal(const struct topology_node *a, const struct topology_node *b)
{
	return topology_node_compare(a, b) == 0 && a->drained == b->drained &&
	       a->no_transit == b->no_transit && adverts_equal(a->advert, b->advert) &&
	       strcmp(a->name ? a->name : "", b->name ? b->name : "") == 0;
}

bool topologies_equal(const struct topology *a, const struct topology *b)
{
	bool equal = a->node_count == b->node_count && a->link_count == b->link_count &&
		     a->border_count == b->border_count && a->one_way_links == b->one_way_links &&
		     a->has_virtual_links == b->has_virtual_links &&
		     a->has_multi_topology == b->has_multi_topology &&
		     a->malformed_adverts == b->malformed_adverts;

	for (uint32_t i = 0; equal && i < a->node_count; i++)
		equal = nodes_equal(&a->nodes[i], &b->nodes[i]);
	for (uint32_t i = 0; equal && i < a->link_count; i++)
		equal = topology_link_compare(&a->links[i], &b->links[i]) == 0;
	for (uint32_t i = 0; equal && i < a->border_count; i++)
		equal = topology_border_compare(&a->borders[i], &b->borders[i]) == 0;
	return equal;
}

struct topology *topology_of_advert(enum igp igp, const uint8_t *bytes, size_t length)
{
	struct topology_builder *builder = builder_new(&(struct area_key){ .igp = igp });
	struct node_key sender = node_key_router(0x100);
	struct topology *topology;

	FUZZ_REQUIRE(builder != NULL);
	builder_add_node(builder, &sender, 0);
	advert_read(builder, igp, &sender, (struct wire){ bytes, length, false });
	topology = builder_finish(builder);
	FUZZ_REQUIRE(topology && topology->node_count == 1);
	return topology;
}

char *export_text(const struct topology *topology, const enum membership *membership, uint32_t self)
{
	struct json_object *document = export_new_document();
	char *text;

	FUZZ_REQUIRE(document && export_add_area(document, topology, membership, self));
	text = strdup(json_object_to_json_string(document));
	FUZZ_REQUIRE(text != NULL);
	json_object_put(document);
	return text;
}

/* Takes a topology through what the daemon does with it before it computes. */
static void exercise(struct topology *topology)
{
	bool *lost = items_allocate(topology->link_count, sizeof(*lost));
	struct node_key self = topology->nodes[0].key;
	enum membership *membership;

	FUZZ_REQUIRE(lost && topology_keep_reachable(topology, &self));
	require_sound(topology);
	membership = island_judge(topology, 0);
	FUZZ_REQUIRE(membership && island_digest(topology, membership));
	topology_find_lost_links(topology, topology, lost);
	FUZZ_REQUIRE(!memchr(lost, true, topology->link_count));
	free(membership);
	free(lost);
}

int fuzz_database(enum igp igp, const uint8_t *bytes, size_t length)
{
	struct database database = { .area.igp = igp };

	database_add_all(&database, bytes, length);
	free(database_claims(&database).items);
	/* Only IS-IS records say which area they are for. */
	for (uint32_t level = igp == IGP_ISIS ? 2 : 1; level > 0; level--) {
		struct topology *topology;

		database.area.id = level;
		topology = database_build(&database);
		if (topology->node_count)
			exercise(topology);
		topology_free(topology);
	}
	database_clear(&database);
	return 0;
}
