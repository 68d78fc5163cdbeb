// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads NetworkX's JSON (node-link, adjacency and Cytoscape) and its edge lists. */
#include <string.h>

#include "tools/mrtplan/read/lab.h"

/* FROM TO {'weight': 10} */
#define EDGE_LINE "^(\\S.*?)[ \\t,;]+([^\\s,;]+)[ \\t,;]+(\\{(?:\\s*['\"].*)?\\})[ \\t]*$"

static const char *const end_names[] = { "source", "target", "from", "to", NULL };

/* Cytoscape wraps each item. */
static json_object *item_at(json_object *list, size_t index)
{
	json_object *item = json_object_array_get_idx(list, index);

	return tree_get(item, "data.id") || tree_get(item, "data.source") ? tree_get(item, "data")
									  : item;
}

static json_object *either(json_object *tree, const char *path, const char *other)
{
	return tree_get(tree, path) ? tree_get(tree, path) : tree_get(tree, other);
}

/* A node may be any value, such as the pair that names one in a grid. */
static char *key_of(json_object *value)
{
	return printable(value ? json_object_get_string(value) : "");
}

static bool read_node(struct listing *listing, json_object *node)
{
	static const char *const skipped[] = { "id", NULL };
	json_object *place = tree_get(node, "pos");
	g_autofree char *key = key_of(tree_is_map(node) ? either(node, "id", "name") : node);

	if (!listing_add_node(listing, 0, key))
		return false;
	tree_set_attributes(&listing->node_attributes, node, skipped);
	if (tree_length(place) == 2) {
		tree_set_attribute(&listing->node_attributes, "x",
				   json_object_array_get_idx(place, 0));
		tree_set_attribute(&listing->node_attributes, "y",
				   json_object_array_get_idx(place, 1));
	}
	return true;
}

/* Before NetworkX 2, links gave their nodes' places in the list. */
static bool ends_are_places(const struct listing *listing, json_object *links)
{
	bool is_unknown = false;

	for (size_t at = 0; at < tree_length(links); at++) {
		for (int side = 0; side < 2; side++) {
			json_object *end = tree_get(item_at(links, at), end_names[side]);

			if (!json_object_is_type(end, json_type_int) ||
			    (uint64_t)json_object_get_int64(end) >= listing->nodes->len)
				return false;
			is_unknown |= listing_find_node(listing, tree_text(end)) == NO_NODE;
		}
	}
	return is_unknown;
}

static char *end_key(const struct listing *listing, json_object *link, int side, bool by_place)
{
	json_object *end = either(link, end_names[side], end_names[2 + side]);

	return by_place ? g_strdup(listing_node(listing, (uint32_t)json_object_get_int(end))->key)
			: key_of(end);
}

static bool read_links(struct listing *listing, json_object *links)
{
	bool by_place = ends_are_places(listing, links);

	for (size_t at = 0; at < tree_length(links); at++) {
		json_object *link = item_at(links, at);
		g_autofree char *from = end_key(listing, link, 0, by_place);
		g_autofree char *to = end_key(listing, link, 1, by_place);

		if (!listing_add_link(listing, 0, from, to))
			return false;
		tree_set_attributes(&listing->link_attributes, link, end_names);
	}
	return true;
}

static bool read_adjacency(struct listing *listing, json_object *lists)
{
	listing->directions = DIRECTIONS_APART;
	for (uint32_t node = 0; node < MIN(tree_length(lists), listing->nodes->len); node++) {
		json_object *links = json_object_array_get_idx(lists, node);

		for (size_t at = 0; at < tree_length(links); at++) {
			json_object *link = json_object_array_get_idx(links, at);
			g_autofree char *to = key_of(tree_get(link, "id"));

			if (!listing_add_link(listing, 0, listing_node(listing, node)->key, to))
				return false;
			tree_set_attributes(&listing->link_attributes, link, end_names);
		}
	}
	return true;
}

/* TopoHub's: {SOURCE: {TARGET: TRAFFIC}} */
static void read_demands(struct reader *reader, json_object *sources)
{
	struct json_object_iter source, target;

	if (!tree_is_map(sources))
		return;
	json_object_object_foreachC (sources, source) {
		if (!tree_is_map(source.val))
			continue;
		json_object_object_foreachC (source.val, target)
			reader_add_demand(reader, 0, source.key, target.key, tree_text(target.val));
	}
}

bool networkx_read_tree(struct reader *reader, json_object *tree)
{
	g_autoptr(Listing) listing = listing_new(reader);
	json_object *graph = tree_get(tree, "elements") ? tree_get(tree, "elements") : tree;
	json_object *nodes = tree_get(graph, "nodes"), *links = either(graph, "links", "edges");
	json_object *adjacency = tree_get(graph, "adjacency");

	if (!tree_length(nodes) || (!links && !adjacency))
		return refuse_format(
			reader,
			"JSON of another kind. A router's database is read as text, so leave \"json\" out of its command");
	if (tree_length(links) && !either(item_at(links, 0), "source", "from"))
		return refuse_format(reader, "a graph whose links have no source and target");
	listing->default_metric = 1; /* as in NetworkX's own shortest paths */
	if (name_is(tree_text(tree_get(tree, "directed")), "true"))
		listing->directions = DIRECTIONS_APART;
	for (size_t at = 0; at < tree_length(nodes); at++)
		if (!read_node(listing, item_at(nodes, at)))
			return false;
	read_demands(reader, tree_get(tree, "graph.demands"));
	return (links ? read_links(listing, links) : read_adjacency(listing, adjacency)) &&
	       listing_build(listing);
}

static bool read_json(struct reader *reader)
{
	g_autoptr(json_object) tree = tree_from_json(reader);

	return tree && networkx_read_tree(reader, tree);
}

/* NumPy 2 writes its numbers as np.float64(1.5). */
static char *without_numpy(const char *text)
{
	g_autoptr(GRegex) call = g_regex_new("\\bnp\\.\\w+\\(([^()]*)\\)", G_REGEX_RAW, 0, NULL);

	return g_regex_replace(call, text, -1, 0, "\\1", 0, NULL);
}

/* A Python dictionary of plain values is also YAML. */
static bool read_edge(struct listing *listing, unsigned int line, const char *text)
{
	g_auto(GStrv) parts = text_capture(text, EDGE_LINE);
	g_autoptr(json_object) attributes = NULL;

	if (!parts || strpbrk(parts[1], " \t"))
		return reader_fail(listing->reader, line,
				   "expected FROM TO {ATTRIBUTES}, without spaces in the names");
	attributes = tree_from_yaml(listing->reader, parts[3], line);
	if (!attributes || !listing_join(listing, line, parts[1], parts[2]))
		return false;
	tree_set_attributes(&listing->link_attributes, attributes, end_names);
	return true;
}

static bool read_edges(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	g_autofree char *content = without_numpy(reader->text.content);
	struct lines lines = { .rest = content ? content : reader->text.content };

	listing->default_metric = 1;
	for (char *line; (line = lines_next(&lines));)
		if (*line != '#' && !read_edge(listing, lines.number, line))
			return false;
	return listing_build(listing);
}

static bool recognise_edges(const char *content)
{
	return text_matches(content, "\\A(\\s*#.*\\n)*+\\s*[^{\\n]*[^:\\s][ \\t,;]+\\{(\\}|['\"])");
}

const struct format json_graph_format = { "NetworkX JSON", is_json, read_json };
const struct format networkx_edges_format = { "NetworkX edge list", recognise_edges, read_edges };
