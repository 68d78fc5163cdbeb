// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells containerlab's YAML from netlab's. */
#include "tools/mrtplan/read/lab.h"

static bool read_lab(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	g_autoptr(json_object) lab = NULL;
	g_autofree char *text = text_with_plain_spaces(reader->text.content);
	json_object *links;
	bool is_containerlab;

	if (text_matches(reader->text.content, "^\\s*\\{[{%]"))
		return refuse_format(reader, "a template of a lab, and not the YAML made from it");
	lab = tree_from_yaml(reader, text, 1);
	if (!lab)
		return false;
	links = tree_get(lab, "links");
	if (tree_get(lab, "edges") ||
	    (tree_length(links) && tree_get(json_object_array_get_idx(links, 0), "source")))
		return networkx_read_tree(reader, lab);
	is_containerlab = tree_is_map(tree_get(lab, "topology.nodes"));
	if (!is_containerlab &&
	    ((!tree_get(lab, "nodes") && !tree_get(lab, "groups")) || tree_get(lab, "lab")))
		return refuse_format(reader, "YAML of another kind");
	reader->network->format = is_containerlab ? "containerlab" : "netlab";
	listing->directions = DIRECTIONS_TOGETHER;
	listing->default_metric = 10; /* IS-IS's, and that of most OSPF routers on a virtual link */
	return (is_containerlab ? lab_read_containerlab(listing, tree_get(lab, "topology"))
				: lab_read_netlab(listing, lab)) &&
	       listing_build(listing);
}

static bool recognise_lab(const char *content)
{
	return text_matches(content,
			    "^ *(topology:\\s*(#.*|\\{.*)?$|nodes:(\\s|$)|[\\w.]*_auto_create:)");
}

const struct format lab_format = { "YAML", recognise_lab, read_lab };
