// SPDX-License-Identifier: GPL-2.0-or-later
/* Collects the nodes and links of a file. */
#include "tools/mrtplan/read/listing.h"

struct listing *listing_new(struct reader *reader)
{
	struct listing *listing = g_new0(struct listing, 1);

	listing->reader = reader;
	listing->nodes = g_array_new(FALSE, FALSE, sizeof(struct listed_node));
	listing->links = g_array_new(FALSE, FALSE, sizeof(struct listed_link));
	listing->keys = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	listing->decimal_mark = '.';
	attributes_init(&listing->node_attributes);
	attributes_init(&listing->link_attributes);
	return listing;
}

void listing_free(struct listing *listing)
{
	g_array_unref(listing->nodes);
	g_array_unref(listing->links);
	g_hash_table_unref(listing->keys);
	attributes_clear(&listing->node_attributes);
	attributes_clear(&listing->link_attributes);
	g_free(listing);
}

uint32_t listing_find_node(const struct listing *listing, const char *key)
{
	return GPOINTER_TO_UINT(g_hash_table_lookup(listing->keys, key)) - 1;
}

bool listing_add_node(struct listing *listing, unsigned int line, const char *key)
{
	struct listed_node node = { 0 };

	if (!key || !*key)
		return reader_fail(listing->reader, line, "this node has no id");
	if (listing_find_node(listing, key) != NO_NODE)
		return reader_fail(listing->reader, line, "node \"%.60s\" is declared twice", key);
	node.key = g_strdup(key);
	g_array_append_val(listing->nodes, node);
	g_hash_table_insert(listing->keys, (char *)node.key, GUINT_TO_POINTER(listing->nodes->len));
	attributes_add_row(&listing->node_attributes, line);
	return true;
}

bool listing_add_link(struct listing *listing, unsigned int line, const char *from, const char *to)
{
	const char *keys[] = { from ? from : "", to ? to : "" };
	struct listed_link link;

	for (int side = 0; side < 2; side++) {
		link.ends[side] = listing_find_node(listing, keys[side]);
		if (link.ends[side] == NO_NODE)
			return reader_fail(listing->reader, line,
					   "this edge's %s, \"%.60s\", is not a declared node",
					   side ? "target" : "source", keys[side]);
	}
	g_array_append_val(listing->links, link);
	attributes_add_row(&listing->link_attributes, line);
	return true;
}

bool listing_join(struct listing *listing, unsigned int line, const char *from, const char *to)
{
	return (listing_find_node(listing, from) != NO_NODE ||
		listing_add_node(listing, line, from)) &&
	       (listing_find_node(listing, to) != NO_NODE || listing_add_node(listing, line, to)) &&
	       listing_add_link(listing, line, from, to);
}
