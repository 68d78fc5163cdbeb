// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads containerlab's topologies. */
#include <string.h>

#include "tools/mrtplan/read/lab.h"

static bool is_bridge(json_object *topology, json_object *node)
{
	json_object *groups = tree_get(topology, "groups");
	json_object *group = tree_get(groups, tree_text(tree_get(node, "group")));
	json_object *places[] = { node, group, tree_get(topology, "defaults") };

	for (size_t at = 0; at < G_N_ELEMENTS(places); at++)
		if (tree_get(places[at], "kind"))
			return text_matches(tree_text(tree_get(places[at], "kind")),
					    "^(ovs-)?bridge$");
	return false;
}

static bool read_nodes(struct listing *listing, json_object *topology)
{
	static const char *const skipped[] = { "name", NULL };
	struct json_object_iter node;

	json_object_object_foreachC (tree_get(topology, "nodes"), node) {
		if (!listing_add_node(listing, tree_line(node.val), node.key))
			return false;
		listing_node(listing, listing->nodes->len - 1)->is_lan =
			is_bridge(topology, node.val);
		tree_set_attributes(&listing->node_attributes, tree_get(node.val, "labels"),
				    skipped);
	}
	return true;
}

/* NODE:INTERFACE, or a map with a node. */
static char *node_of(json_object *endpoint)
{
	const char *text = tree_text(tree_is_map(endpoint) ? tree_get(endpoint, "node") : endpoint);

	return g_strndup(text, strcspn(text, ":"));
}

static bool is_outside(const struct listing *listing, const char *node)
{
	return listing_find_node(listing, node) == NO_NODE &&
	       text_matches(node, "^(host|mgmt-net|macvlan)$");
}

static bool read_link(struct listing *listing, json_object *link, unsigned int *outward)
{
	static const char *const skipped[] = { "endpoints", "type", NULL };
	json_object *endpoints = tree_get(link, "endpoints");
	g_autofree char *from = NULL;
	g_autofree char *to = NULL;

	if (tree_get(link, "endpoint")) {
		++*outward;
		return true;
	}
	if (tree_length(endpoints) != 2)
		return reader_fail(listing->reader, tree_line(link), "a link needs two endpoints");
	from = node_of(json_object_array_get_idx(endpoints, 0));
	to = node_of(json_object_array_get_idx(endpoints, 1));
	if (is_outside(listing, from) || is_outside(listing, to)) {
		++*outward;
		return true;
	}
	if (!listing_add_link(listing, tree_line(link), from, to))
		return false;
	tree_set_attributes(&listing->link_attributes, link, skipped);
	return true;
}

bool lab_read_containerlab(struct listing *listing, json_object *topology)
{
	json_object *links = tree_get(topology, "links");
	unsigned int outward = 0;

	if (!read_nodes(listing, topology))
		return false;
	for (size_t at = 0; at < tree_length(links); at++)
		if (!read_link(listing, json_object_array_get_idx(links, at), &outward))
			return false;
	if (outward)
		network_note(listing->reader->network,
			     "Links that lead out of the lab, and so left out: %u.", outward);
	network_note(
		listing->reader->network,
		"Every node but a bridge counts as a router. Their configurations, with any metrics and areas, were not read.");
	return true;
}
