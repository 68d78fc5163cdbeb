// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads GraphML, with the labels and places that yEd keeps in elements of its own. */
#include <string.h>

#include "tools/mrtplan/read/listing.h"
#include "tools/mrtplan/read/xml.h"

struct key {
	char *name, *domain, *fallback;
};

struct graphml {
	struct listing *listing;
	bool reads_edges; /* in the second pass, as an edge may come before its nodes */
	unsigned int graphs;
	GHashTable *keys;    /* id to struct key */
	GPtrArray *defaults; /* the keys that have one */
	char *fallback;	     /* of the key being read */
	GPtrArray *values;   /* name and text, in turn, of the node or edge being read */
};

static void key_free(void *pointer)
{
	struct key *key = pointer;

	g_free(key->name);
	g_free(key->domain);
	g_free(key->fallback);
	g_free(key);
}

/* yEd's keys have no name: their content is elements. */
static void add_key(struct graphml *graphml, const struct xml_element *element)
{
	const char *id = xml_attribute(element, "id"), *name = xml_attribute(element, "attr.name");
	g_autofree char *fallback = g_steal_pointer(&graphml->fallback);
	struct key *key;

	if (*xml_attribute(element, "yfiles.type") || g_hash_table_contains(graphml->keys, id))
		return;
	key = g_new(struct key, 1);
	*key = (struct key){ g_strdup(*name ? name : id), g_strdup(xml_attribute(element, "for")),
			     g_steal_pointer(&fallback) };
	g_hash_table_insert(graphml->keys, g_strdup(id), key);
	if (key->fallback && graphml->defaults->len <= MOST_ATTRIBUTES)
		g_ptr_array_add(graphml->defaults, key);
}

static void keep(struct graphml *graphml, const char *name, const char *text)
{
	g_ptr_array_add(graphml->values, g_strdup(name));
	g_ptr_array_add(graphml->values, g_strdup(text));
}

/* A node may have several labels, of which the first is its name. Its y runs down the page. */
static void keep_drawing(struct graphml *graphml, const struct xml_element *element)
{
	bool is_label = !strcmp(element->name, "NodeLabel") || !strcmp(element->name, "EdgeLabel");
	char north[G_ASCII_DTOSTR_BUF_SIZE];
	double y;

	if (is_label && *element->text) {
		bool is_first = !g_ptr_array_find_with_equal_func(graphml->values, "label",
								  g_str_equal, NULL);

		keep(graphml, is_first ? "label" : "second label", element->text);
	} else if (!strcmp(element->name, "Geometry") &&
		   number_parse(xml_attribute(element, "y"), &y)) {
		keep(graphml, "page x", xml_attribute(element, "x"));
		keep(graphml, "page y", g_ascii_dtostr(north, sizeof(north), -y));
	}
}

static void store_values(struct graphml *graphml, struct attributes *attributes, const char *domain)
{
	for (unsigned int at = 0; at < graphml->defaults->len; at++) {
		const struct key *key = graphml->defaults->pdata[at];

		if (!strcmp(key->domain, domain) || !strcmp(key->domain, "all"))
			attributes_set(attributes, key->name, key->fallback);
	}
	for (unsigned int at = 0; at < graphml->values->len; at += 2)
		attributes_set(attributes, graphml->values->pdata[at],
			       graphml->values->pdata[at + 1]);
}

/* yEd's groups are nodes that hold a graph; they are frames, not routers. */
static bool is_group(const struct xml_element *element)
{
	return element && *xml_attribute(element, "yfiles.foldertype");
}

static bool close_item(struct graphml *graphml, const struct xml_element *element, bool is_edge)
{
	struct listing *listing = graphml->listing;

	if (is_edge != graphml->reads_edges || is_group(element))
		return true;
	if (is_edge ? !listing_add_link(listing, element->line, xml_attribute(element, "source"),
					xml_attribute(element, "target"))
		    : !listing_add_node(listing, element->line, xml_attribute(element, "id")))
		return false;
	store_values(graphml, is_edge ? &listing->link_attributes : &listing->node_attributes,
		     element->name);
	return true;
}

static void close_graph(struct graphml *graphml, const struct xml_element *element)
{
	if (graphml->reads_edges || is_group(element->outer))
		return;
	if (!strcmp(xml_attribute(element, "edgedefault"), "directed"))
		graphml->listing->directions = DIRECTIONS_APART;
	graphml->graphs++;
}

static bool visit(const struct xml_element *element, void *context)
{
	struct graphml *graphml = context;
	const char *name = element->name;
	bool is_item = !strcmp(name, "node") || !strcmp(name, "edge");
	const struct key *key = g_hash_table_lookup(graphml->keys, xml_attribute(element, "key"));
	bool good = true;

	if (!strcmp(name, "hyperedge") || (is_item && graphml->graphs && !graphml->reads_edges))
		return reader_fail(
			graphml->listing->reader, element->line,
			"holds hyperedges, several graphs, or nested ones; save just one plain graph");
	if (is_item && !strcmp(element->parent, "graph"))
		good = close_item(graphml, element, *name == 'e');
	else if (!strcmp(name, "graph"))
		close_graph(graphml, element);
	else if (!strcmp(name, "key"))
		add_key(graphml, element);
	else if (!strcmp(name, "default") && !graphml->fallback)
		graphml->fallback = g_strdup(element->text);
	else if (!strcmp(name, "data") && key)
		keep(graphml, key->name,
		     name_is(key->name, "label") ? element->raw_text : element->text);
	else
		keep_drawing(graphml, element);
	/* What came before belonged to the graph, or to a group. */
	if (is_item || (!strcmp(name, "data") &&
			(!strcmp(element->parent, "graph") || !strcmp(element->parent, "graphml") ||
			 is_group(element->outer))))
		g_ptr_array_set_size(graphml->values, 0);
	return good;
}

static bool read_passes(struct reader *reader, struct graphml *graphml)
{
	if (!xml_walk(reader, visit, graphml))
		return false;
	graphml->reads_edges = true;
	return xml_walk(reader, visit, graphml) && listing_build(graphml->listing);
}

static bool read_graphml(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	g_autoptr(GHashTable) keys =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, key_free);
	g_autoptr(GPtrArray) defaults = g_ptr_array_new();
	g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func(g_free);
	struct graphml graphml = { listing, .keys = keys, .defaults = defaults, .values = values };
	bool good;

	if (!text_matches(reader->text.content, "<(\\w+:)?graphml\\b"))
		return refuse_format(reader, "XML of another kind");
	listing->is_unordered = true;
	good = read_passes(reader, &graphml);
	g_free(graphml.fallback);
	return good;
}

const struct format graphml_format = { "GraphML", is_xml, read_graphml };
