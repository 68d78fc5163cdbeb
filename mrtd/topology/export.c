// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes topologies as JSON. */
#include "mrtd/topology/export.h"

#include <inttypes.h>
#include <json.h>
#include <stdio.h>

struct writer {
	const struct topology *topology;
	enum igp igp;
	bool failed;
};

/* Takes `value` and returns it, or NULL if anything ran out of memory. No key means append. */
static struct json_object *put(struct writer *writer, struct json_object *parent, const char *key,
			       struct json_object *value)
{
	if (parent && value &&
	    (key ? json_object_object_add_ex(parent, key, value, JSON_C_OBJECT_KEY_IS_CONSTANT)
		 : json_object_array_add(parent, value)) == 0)
		return value;
	json_object_put(value);
	writer->failed = true;
	return NULL;
}

static void put_text(struct writer *writer, struct json_object *object, const char *key,
		     const char *text)
{
	put(writer, object, key, json_object_new_string(text));
}

static void put_number(struct writer *writer, struct json_object *object, const char *key,
		       uint32_t number)
{
	put(writer, object, key, json_object_new_int64(number));
}

static void put_flag(struct writer *writer, struct json_object *object, const char *key, bool flag)
{
	put(writer, object, key, json_object_new_boolean(flag));
}

/* As text, because many readers of JSON keep only 53 bits of a number. */
static void put_digest(struct writer *writer, struct json_object *object, const char *key,
		       uint64_t digest)
{
	char text[IDENTITY_TEXT_SIZE];

	snprintf(text, sizeof(text), "%016" PRIx64, digest);
	put_text(writer, object, key, text);
}

static void put_node_id(struct writer *writer, struct json_object *object, const char *key,
			uint32_t node)
{
	char text[IDENTITY_TEXT_SIZE];

	put_text(writer, object, key,
		 node_key_format(writer->igp, &writer->topology->nodes[node].key, text));
}

static void write_advert(struct writer *writer, struct json_object *object,
			 const struct advert *advert)
{
	static const char *const block_keys[] = { "redBlock", "blueBlock" };
	static const char *const address_keys[] = { "redAddress", "blueAddress" };
	char text[IDENTITY_TEXT_SIZE];

	put_number(writer, object, "rootPriority", advert->root_priority);
	if (advert->udp_port)
		put_number(writer, object, "udpPort", advert->udp_port);
	if (advert->convergence_ms)
		put_number(writer, object, "convergenceMs", advert->convergence_ms);
	for (int colour = 0; colour < COLOUR_COUNT; colour++) {
		if (net_address_size(&advert->block[colour].address))
			put_text(writer, object, block_keys[colour],
				 net_prefix_format(&advert->block[colour], text));
		if (net_address_size(&advert->address[colour]))
			put_text(writer, object, address_keys[colour],
				 net_address_format(&advert->address[colour], text));
	}
	if (advert->installed_digest)
		put_digest(writer, object, "installedDigest", advert->installed_digest);
}

static void write_node(struct writer *writer, struct json_object *nodes, uint32_t index,
		       enum membership membership)
{
	const struct topology_node *node = &writer->topology->nodes[index];
	struct json_object *object = put(writer, nodes, NULL, json_object_new_object());

	put_node_id(writer, object, "id", index);
	if (node->name)
		put_text(writer, object, "name", node->name);
	put_flag(writer, object, "pseudonode", node->key.pseudonode);
	put_flag(writer, object, "drained", node->drained);
	put_flag(writer, object, "noTransit", node->no_transit);
	put_text(writer, object, "membership", membership_name(membership));
	if (node->advert)
		write_advert(writer, object, node->advert);
}

static void write_link(struct writer *writer, struct json_object *links,
		       const struct topology_link *link)
{
	struct json_object *object = put(writer, links, NULL, json_object_new_object());

	put_node_id(writer, object, "from", link->node[0]);
	put_node_id(writer, object, "to", link->node[1]);
	put_number(writer, object, "metric", link->metric[0]);
	put_number(writer, object, "reverseMetric", link->metric[1]);
	put_number(writer, object, "fromLocalId", link->local_id[0]);
	put_number(writer, object, "toLocalId", link->local_id[1]);
	put_flag(writer, object, "drained", link->drained);
	put_flag(writer, object, "ineligible", link->ineligible);
	put_flag(writer, object, "ambiguous", link->ambiguous);
}

static void write_border(struct writer *writer, struct json_object *borders,
			 const struct topology_border *border)
{
	struct json_object *object = put(writer, borders, NULL, json_object_new_object());
	struct node_key asbr = { .id = border->asbr };
	char text[IDENTITY_TEXT_SIZE];

	put_text(writer, object, "asbr", node_key_format(writer->igp, &asbr, text));
	put_node_id(writer, object, "abr", border->abr);
	put_number(writer, object, "cost", border->cost);
}

struct json_object *export_new_document(void)
{
	struct json_object *document = json_object_new_object();
	struct writer writer = { 0 };

	put_number(&writer, document, "formatVersion", EXPORT_FORMAT_VERSION);
	put(&writer, document, "areas", json_object_new_array());
	if (!writer.failed)
		return document;
	json_object_put(document);
	return NULL;
}

struct json_object *export_add_area(struct json_object *document, const struct topology *topology,
				    const enum membership *membership, uint32_t self)
{
	struct writer writer = { .topology = topology, .igp = topology->area.igp };
	struct json_object *area = json_object_new_object();
	struct json_object *list;
	char text[IDENTITY_TEXT_SIZE];

	put_text(&writer, area, "igp", igp_name(writer.igp));
	put_text(&writer, area, "area", area_key_format(&topology->area, text));
	if (self != TOPOLOGY_NONE)
		put_node_id(&writer, area, "self", self);
	put_digest(&writer, area, "graphDigest", topology_graph_digest(topology));
	put_flag(&writer, area, "virtualLinks", topology->has_virtual_links);
	put_flag(&writer, area, "multiTopology", topology->has_multi_topology);
	put_number(&writer, area, "oneWayLinks", topology->one_way_links);
	put_number(&writer, area, "malformedAdverts", topology->malformed_adverts);

	list = put(&writer, area, "nodes", json_object_new_array());
	for (uint32_t i = 0; i < topology->node_count; i++)
		write_node(&writer, list, i, membership[i]);
	list = put(&writer, area, "links", json_object_new_array());
	for (uint32_t i = 0; i < topology->link_count; i++)
		write_link(&writer, list, &topology->links[i]);
	list = put(&writer, area, "borders", json_object_new_array());
	for (uint32_t i = 0; i < topology->border_count; i++)
		write_border(&writer, list, &topology->borders[i]);

	/* A part of an area would pass for the whole. */
	list = writer.failed ? NULL : json_object_object_get(document, "areas");
	return put(&writer, list, NULL, area);
}
