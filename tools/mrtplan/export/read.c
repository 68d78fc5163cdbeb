// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads topologies from JSON. Links come back as they were written: nothing is paired again. */
#include "tools/mrtplan/export/read.h"

#include <stdlib.h>
#include <string.h>

#include "mrtd/topology/array.h"
#include "tools/mrtplan/export/json_fields.h"

#define DIGEST_DIGITS 16

static bool read_key(const struct json_place *place, const char *field, enum igp igp,
		     struct node_key *key)
{
	const char *text = json_field_text(place, field);

	if (!text)
		return json_place_fail(place, field, "is missing");
	return node_key_parse(igp, text, key) ||
	       json_place_fail(place, field, "\"%.64s\" is not a node id of %s, such as %s", text,
			       igp_name(igp), igp == IGP_ISIS ? "0000.0000.0001" : "10.0.0.1");
}

static uint32_t read_node_index(const struct json_place *place, const char *field,
				const struct topology *topology)
{
	struct node_key key;
	uint32_t index;

	if (!read_key(place, field, topology->area.igp, &key))
		return TOPOLOGY_NONE;
	index = topology_find_node(topology, &key);
	if (index == TOPOLOGY_NONE)
		json_place_fail(place, field, "%s is not among the area's nodes",
				json_field_text(place, field));
	return index;
}

static void read_colour(const struct json_place *place, const char *block_key,
			const char *address_key, struct advert *advert, enum colour colour)
{
	const char *block = json_field_text(place, block_key);
	const char *address = json_field_text(place, address_key);

	if (block && !net_prefix_parse(block, &advert->block[colour]))
		json_place_fail(place, block_key, "\"%.64s\" is not a prefix", block);
	if (address && !net_address_parse(address, &advert->address[colour]))
		json_place_fail(place, address_key, "\"%.64s\" is not an address", address);
}

static void read_advert(const struct json_place *place, struct topology_node *node)
{
	const char *digest = json_field_text(place, "installedDigest");
	struct advert advert = { 0 };

	advert.root_priority = (uint8_t)json_field_number(place, "rootPriority", UINT8_MAX,
							  ADVERT_DEFAULT_ROOT_PRIORITY);
	advert.udp_port = (uint16_t)json_field_number(place, "udpPort", UINT16_MAX, 0);
	advert.convergence_ms = json_field_number(place, "convergenceMs", UINT32_MAX, 0);
	read_colour(place, "redBlock", "redAddress", &advert, COLOUR_RED);
	read_colour(place, "blueBlock", "blueAddress", &advert, COLOUR_BLUE);
	if (digest && (strspn(digest, "0123456789abcdefABCDEF") != DIGEST_DIGITS ||
		       digest[DIGEST_DIGITS] != '\0'))
		json_place_fail(place, "installedDigest", "must be 16 hexadecimal digits");
	else if (digest)
		advert.installed_digest = strtoull(digest, NULL, 16);
	if (!topology_node_set_advert(node, &advert))
		json_place_fail(place, NULL, "out of memory");
}

static enum membership read_membership(const struct json_place *place)
{
	const char *name = json_field_text(place, "membership");

	for (int membership = 0; membership < MEMBERSHIP_COUNT; membership++)
		if (!name || strcmp(name, membership_name(membership)) == 0)
			return membership;
	/* A later release may know more reasons for being left out. */
	return MEMBERSHIP_NO_ADVERT;
}

/* Unlike a flooded name, this one is known to be UTF-8, so only control characters become '?'. */
static bool set_name(struct topology_node *node, const char *name)
{
	const uint8_t *bytes = (const uint8_t *)name;

	if (!topology_node_set_name(node, name, strlen(name)))
		return false;
	for (size_t i = 0; bytes[i]; i++) {
		if (bytes[i] == 0xC2 && bytes[i + 1] >= 0x80 && bytes[i + 1] <= 0x9F)
			i++;
		else if (bytes[i] >= 0x80)
			node->name[i] = name[i];
	}
	return true;
}

static void read_node(const struct json_place *place, struct export_area *area)
{
	uint32_t index = read_node_index(place, "id", area->topology);
	const char *name = json_field_text(place, "name");
	struct topology_node *node = &area->topology->nodes[index];

	if (name && *name && !set_name(node, name))
		json_place_fail(place, NULL, "out of memory");
	if (json_field_flag(place, "pseudonode") && !node->key.pseudonode)
		json_place_fail(place, "pseudonode", "is true, but the id is a router's");
	node->no_transit = json_field_flag(place, "noTransit");
	node->drained = json_field_flag(place, "drained") || node->no_transit;
	if (node->key.pseudonode)
		return;
	area->membership[index] = read_membership(place);
	if (area->membership[index] != MEMBERSHIP_NO_ADVERT)
		read_advert(place, node);
}

/* Sorts the ids first, so that each node is read straight into its place. */
static bool read_nodes(const struct json_place *place, struct export_area *area)
{
	struct topology *topology = area->topology;
	size_t count = json_field_count(place, "nodes");
	char text[IDENTITY_TEXT_SIZE];

	topology->nodes = items_allocate(count, sizeof(*topology->nodes));
	area->membership = items_allocate(count, sizeof(*area->membership));
	if (!topology->nodes || !area->membership)
		return json_place_fail(place, "nodes", "out of memory");
	topology->node_count = (uint32_t)count;
	for (size_t i = 0; i < count; i++) {
		struct json_place item = json_field_item(place, "nodes", i);

		if (!read_key(&item, "id", topology->area.igp, &topology->nodes[i].key))
			return false;
	}
	items_sort(topology->nodes, count, sizeof(*topology->nodes), topology_node_compare);
	for (size_t i = 1; i < count; i++)
		if (topology_node_compare(&topology->nodes[i - 1], &topology->nodes[i]) == 0)
			return json_place_fail(
				place, "nodes", "%s is listed twice",
				node_key_format(topology->area.igp, &topology->nodes[i].key, text));
	for (size_t i = 0; i < count && json_place_is_sound(place); i++) {
		struct json_place item = json_field_item(place, "nodes", i);

		read_node(&item, area);
	}
	return json_place_is_sound(place);
}

static bool read_link(const struct json_place *place, const struct topology *topology,
		      struct topology_link *link)
{
	uint32_t from = read_node_index(place, "from", topology);
	uint32_t to = read_node_index(place, "to", topology);
	int near = from > to;

	if (from == TOPOLOGY_NONE || to == TOPOLOGY_NONE || !json_place_require(place, "metric"))
		return false;
	if (from == to)
		return json_place_fail(place, NULL, "joins a node to itself");
	if (topology->nodes[from].key.pseudonode && topology->nodes[to].key.pseudonode)
		return json_place_fail(place, NULL, "joins two pseudonodes");
	link->node[near] = from;
	link->node[!near] = to;
	link->metric[near] = json_field_number(place, "metric", UINT32_MAX, 0);
	link->metric[!near] =
		json_field_number(place, "reverseMetric", UINT32_MAX,
				  topology->nodes[to].key.pseudonode ? 0 : link->metric[near]);
	for (int end = 0; end < 2; end++)
		if (topology->nodes[link->node[end]].key.pseudonode && link->metric[end] != 0)
			return json_place_fail(place, end == near ? "metric" : "reverseMetric",
					       "must be 0, since it leaves a LAN");
	link->local_id[near] = json_field_number(place, "fromLocalId", UINT32_MAX, 0);
	link->local_id[!near] = json_field_number(place, "toLocalId", UINT32_MAX, 0);
	link->drained = json_field_flag(place, "drained");
	link->ineligible = json_field_flag(place, "ineligible");
	link->ambiguous = json_field_flag(place, "ambiguous");
	return json_place_is_sound(place);
}

static bool read_links(const struct json_place *place, struct topology *topology)
{
	size_t count = json_field_count(place, "links");

	topology->links = items_allocate(count, sizeof(*topology->links));
	if (!topology->links)
		return json_place_fail(place, "links", "out of memory");
	for (size_t i = 0; i < count; i++) {
		struct json_place item = json_field_item(place, "links", i);

		if (!read_link(&item, topology, &topology->links[topology->link_count++]))
			return false;
	}
	items_sort(topology->links, count, sizeof(*topology->links), topology_link_compare);
	return true;
}

static bool read_borders(const struct json_place *place, struct topology *topology)
{
	size_t count = json_field_count(place, "borders");

	topology->borders = items_allocate(count, sizeof(*topology->borders));
	if (!topology->borders)
		return json_place_fail(place, "borders", "out of memory");
	for (size_t i = 0; i < count; i++) {
		struct json_place item = json_field_item(place, "borders", i);
		struct topology_border *border = &topology->borders[topology->border_count++];
		struct node_key asbr = { 0 };

		if (!read_key(&item, "asbr", topology->area.igp, &asbr) ||
		    !json_place_require(&item, "cost"))
			return false;
		if (asbr.pseudonode)
			return json_place_fail(&item, "asbr", "must be a router");
		border->asbr = asbr.id;
		border->abr = read_node_index(&item, "abr", topology);
		border->cost = json_field_number(&item, "cost", UINT32_MAX, 0);
	}
	items_sort(topology->borders, count, sizeof(*topology->borders), topology_border_compare);
	return true;
}

static bool read_area_key(const struct json_place *place, struct area_key *key)
{
	const char *igp_text = json_field_text(place, "igp");
	const char *area_text = json_field_text(place, "area");
	int igp = 0;

	while (igp < IGP_COUNT && (!igp_text || strcmp(igp_text, igp_name(igp)) != 0))
		igp++;
	if (igp == IGP_COUNT)
		return json_place_fail(place, "igp", "must be \"ospf\", \"ospf6\" or \"isis\"");
	if (!area_text || !area_key_parse(igp, area_text, key))
		return json_place_fail(place, "area", "must be %s",
				       igp == IGP_ISIS ? "\"level-1\" or \"level-2\""
						       : "an area ID, such as \"0.0.0.0\"");
	return true;
}

static void read_area(const struct json_place *place, struct export_area *area)
{
	struct topology *topology = calloc(1, sizeof(*topology));

	*area = (struct export_area){ .topology = topology, .self = TOPOLOGY_NONE };
	if (!topology) {
		json_place_fail(place, NULL, "out of memory");
		return;
	}
	if (!read_area_key(place, &topology->area) || !json_place_require(place, "nodes") ||
	    !json_place_require(place, "links") || !read_nodes(place, area) ||
	    !read_links(place, topology) || !read_borders(place, topology))
		return;
	if (json_field_text(place, "self"))
		area->self = read_node_index(place, "self", topology);
	topology->has_virtual_links = json_field_flag(place, "virtualLinks");
	topology->has_multi_topology = json_field_flag(place, "multiTopology");
	topology->one_way_links = json_field_number(place, "oneWayLinks", UINT32_MAX, 0);
	topology->malformed_adverts = json_field_number(place, "malformedAdverts", UINT32_MAX, 0);
}

static bool read_document(const struct json_place *top, struct topology_export *export)
{
	uint32_t version = json_field_number(top, "formatVersion", UINT32_MAX, 0);
	size_t count;

	if (json_place_require(top, "formatVersion") && version != EXPORT_FORMAT_VERSION)
		return json_place_fail(top, "formatVersion", "is %u, and this release reads %d",
				       version, EXPORT_FORMAT_VERSION);
	json_place_require(top, "areas");
	count = json_field_count(top, "areas");
	export->areas = items_allocate(count, sizeof(*export->areas));
	if (!export->areas)
		return json_place_fail(top, "areas", "out of memory");
	for (size_t i = 0; i < count && json_place_is_sound(top); i++) {
		struct json_place item = json_field_item(top, "areas", i);

		read_area(&item, &export->areas[export->area_count++]);
	}
	return json_place_is_sound(top);
}

struct topology_export *export_read(const char *text, size_t length, char error[EXPORT_ERROR_SIZE])
{
	struct json_place top = { 0 };
	struct topology_export *export;

	top.error = error;
	if (!json_place_parse(&top, text, length))
		return NULL;
	export = calloc(1, sizeof(*export));
	if (!export) {
		json_place_fail(&top, NULL, "out of memory");
	} else if (!read_document(&top, export)) {
		export_free(export);
		export = NULL;
	}
	json_object_put(top.object);
	return export;
}

void export_free(struct topology_export *export)
{
	if (!export)
		return;
	for (size_t i = 0; i < export->area_count; i++) {
		topology_free(export->areas[i].topology);
		free(export->areas[i].membership);
	}
	free(export->areas);
	free(export);
}
