// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads netlab's topologies: nodes, links in each of their forms, and the IGP's settings. */
#include <string.h>

#include "tools/mrtplan/read/lab.h"

#define DEEPEST_GROUP 8
#define LONGEST_NAME 64

struct netlab {
	struct listing *listing;
	json_object *lab;
	json_object *nodes; /* a map of every node's name to its settings, hosts too */
	unsigned int hosts, silent_links, lans;
};

/* A link's settings, then those of the groups of links around it. */
struct scope {
	json_object *settings;
	const struct scope *outer;
	unsigned int depth;
};

/* One node's end of a link. */
struct attachment {
	const char *node;
	json_object *settings;
};

static bool lists(json_object *list, const char *name)
{
	for (size_t at = 0; at < tree_length(list); at++)
		if (!strcmp(tree_text(json_object_array_get_idx(list, at)), name))
			return true;
	return false;
}

/* A node's own, or else that of a group of which it is a member, or else the lab's. */
static const char *node_setting(const struct netlab *netlab, const char *node, const char *path)
{
	json_object *value = tree_get(json_object_object_get(netlab->nodes, node), path);
	json_object *groups = tree_get(netlab->lab, "groups");
	struct json_object_iter group;

	if (!value && tree_is_map(groups))
		json_object_object_foreachC (groups, group)
			if (!value && lists(tree_get(group.val, "members"), node))
				value = tree_get(group.val, path);
	return tree_text(value ? value : tree_get(netlab->lab, path));
}

static json_object *link_setting(const struct attachment *end, const struct scope *scope,
				 const char *path)
{
	json_object *value = tree_get(end->settings, path);

	for (; !value && scope; scope = scope->outer)
		value = tree_get(scope->settings, path);
	return value;
}

static void declare(struct netlab *netlab, const char *name, json_object *settings)
{
	if (!json_object_object_get_ex(netlab->nodes, name, NULL))
		json_object_object_add(netlab->nodes, name, json_object_get(settings));
}

/* A group's members become nodes too, unless they are among `groups`. */
static void declare_list(struct netlab *netlab, json_object *list, json_object *groups)
{
	for (size_t at = 0; at < tree_length(list); at++) {
		json_object *node = json_object_array_get_idx(list, at);

		if (!tree_get(groups, tree_text(node)))
			declare(netlab,
				tree_text(tree_is_map(node) ? tree_get(node, "name") : node), node);
	}
}

static void declare_nodes(struct netlab *netlab)
{
	json_object *nodes = tree_get(netlab->lab, "nodes"),
		    *groups = tree_get(netlab->lab, "groups");
	struct json_object_iter member;

	declare_list(netlab, nodes, NULL);
	if (tree_is_map(nodes))
		json_object_object_foreachC (nodes, member)
			declare(netlab, member.key, member.val);
	if (tree_is_map(groups))
		json_object_object_foreachC (groups, member)
			declare_list(netlab, tree_get(member.val, "members"), groups);
}

static bool add_node(struct netlab *netlab, const char *name, json_object *settings)
{
	struct listing *listing = netlab->listing;
	const char *role = node_setting(netlab, name, "role");

	if (tree_get(settings, "include"))
		return reader_fail(listing->reader, tree_line(settings),
				   "components are not read; write out the nodes and links");
	if (*role ? name_is(role, "host")
		  : name_is(node_setting(netlab, name, "device"), "linux")) {
		netlab->hosts++;
		return true;
	}
	if (!listing_add_node(listing, tree_line(settings), name))
		return false;
	listing_node(listing, listing->nodes->len - 1)->is_lan = name_is(role, "bridge");
	tree_set_attribute(&listing->node_attributes, "router_id", tree_get(settings, "router_id"));
	return true;
}

static bool runs_igp(const struct attachment *end, const struct scope *scope)
{
	static const char *const igps[] = { "ospf", "isis" };

	for (size_t at = 0; at < G_N_ELEMENTS(igps); at++) {
		g_autofree char *passive = g_strconcat(igps[at], ".passive", NULL);

		if (name_is(tree_text(link_setting(end, scope, igps[at])), "false") ||
		    name_is(tree_text(link_setting(end, scope, passive)), "true"))
			return false;
	}
	return !text_matches(tree_text(link_setting(end, scope, "role")), "^(external|passive)$");
}

static void set_end(struct netlab *netlab, const struct attachment *end, const struct scope *scope,
		    const char *prefix)
{
	static const struct {
		const char *path, *name;
	} settings[] = {
		{ "ospf.cost", "ospf.cost" },
		{ "isis.cost", "isis.metric" },
		{ "isis.metric", "isis.metric" },
		{ "bandwidth", "bandwidth" },
		{ "tc.delay", "tc.delay" },
		{ "isis.type", "isis.level" },
		{ "srlg", "srlg" },
		{ "disable", "disabled" },
		{ "shutdown", "shutdown" },
	};

	for (size_t at = 0; at < G_N_ELEMENTS(settings); at++) {
		g_autofree char *name = g_strconcat(prefix, settings[at].name, NULL);

		tree_set_attribute(&netlab->listing->link_attributes, name,
				   link_setting(end, scope, settings[at].path));
	}
}

static bool add_link(struct netlab *netlab, const struct attachment *near,
		     const struct attachment *far, const struct scope *scope)
{
	const char *area = tree_text(link_setting(near, scope, "ospf.area"));

	if (!listing_add_link(netlab->listing, tree_line(scope->settings), near->node, far->node))
		return false;
	set_end(netlab, near, scope, "");
	set_end(netlab, far, scope, "reverse ");
	if (!*area)
		area = node_setting(netlab, near->node, "ospf.area");
	attributes_set(&netlab->listing->link_attributes, "ospf.area", *area ? area : "0");
	return true;
}

static bool add_lan(struct netlab *netlab, const GArray *ends, const struct scope *scope)
{
	/* No node of netlab's has a space in its name. */
	g_autofree char *name = g_strdup_printf("LAN %u", ++netlab->lans);
	const struct attachment *each = (struct attachment *)(void *)ends->data;
	struct attachment lan = { .node = name };

	if (!listing_add_node(netlab->listing, tree_line(scope->settings), name))
		return false;
	listing_node(netlab->listing, netlab->listing->nodes->len - 1)->is_lan = true;
	for (unsigned int at = 0; at < ends->len; at++)
		if (!add_link(netlab, &each[at], &lan, scope))
			return false;
	return true;
}

/* Keeps the routers that form an adjacency here. Between autonomous systems there is none. */
static bool join(struct netlab *netlab, GArray *ends, const struct scope *scope)
{
	struct attachment *each = (struct attachment *)(void *)ends->data;
	unsigned int routers = 0, kept = 0;

	for (unsigned int at = 0; at < ends->len; at++) {
		if (!json_object_object_get_ex(netlab->nodes, each[at].node, NULL))
			return reader_fail(netlab->listing->reader, tree_line(scope->settings),
					   "this link's \"%.60s\" is not a declared node",
					   each[at].node);
		if (listing_find_node(netlab->listing, each[at].node) == NO_NODE)
			continue;
		routers++;
		if (runs_igp(&each[at], scope) &&
		    (!kept || !strcmp(node_setting(netlab, each[at].node, "bgp.as"),
				      node_setting(netlab, each[0].node, "bgp.as"))))
			each[kept++] = each[at];
	}
	netlab->silent_links += routers > 1 && kept < routers;
	g_array_set_size(ends, kept);
	if (kept == 2)
		return add_link(netlab, &each[0], &each[1], scope);
	return kept < 2 || add_lan(netlab, ends, scope);
}

static void attach(GArray *ends, const char *node, json_object *settings)
{
	struct attachment end = { node, settings };

	g_array_append_val(ends, end);
}

static void attach_list(GArray *ends, json_object *list)
{
	for (size_t at = 0; at < tree_length(list); at++) {
		json_object *item = json_object_array_get_idx(list, at);

		attach(ends, tree_text(tree_is_map(item) ? tree_get(item, "node") : item), item);
	}
}

/* The length of the longest declared name that the text starts with; or else of its first word. */
static size_t name_length(const struct netlab *netlab, const char *text)
{
	for (size_t length = strnlen(text, LONGEST_NAME); length; length--) {
		g_autofree char *name = g_strndup(text, length);

		if (strchr("- ", text[length]) &&
		    json_object_object_get_ex(netlab->nodes, name, NULL))
			return length;
	}
	return strcspn(text, "- ");
}

/* A-B-C, where a name may itself hold dashes. Cuts up the text. */
static void attach_named(const struct netlab *netlab, GArray *ends, char *text)
{
	while (*text) {
		char *end = text + name_length(netlab, text);

		attach(ends, text, NULL);
		text = end + strspn(end, "- ");
		*end = '\0';
	}
}

static bool read_links(struct netlab *netlab, json_object *links, const struct scope *outer);

static bool read_link(struct netlab *netlab, json_object *link, const struct scope *outer)
{
	g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(struct attachment));
	g_autofree char *text = g_strdup(tree_text(link));
	struct scope scope = { link, outer, outer ? outer->depth + 1 : 0 };
	json_object *bundled = tree_get(link, "lag.members");
	struct json_object_iter member;

	if (scope.depth >= DEEPEST_GROUP)
		return reader_fail(netlab->listing->reader, tree_line(link),
				   "groups are nested deeper than the limit of %d", DEEPEST_GROUP);
	if (tree_get(link, "members"))
		return read_links(netlab, tree_get(link, "members"), &scope);
	/* The IGP sees a bundle as one link. */
	if (tree_length(bundled))
		return read_link(netlab, json_object_array_get_idx(bundled, 0), &scope);
	attach_named(netlab, ends, text);
	attach_list(ends, tree_is_map(link) ? tree_get(link, "interfaces") : link);
	if (tree_is_map(link))
		json_object_object_foreachC (link, member)
			if (json_object_object_get_ex(netlab->nodes, member.key, NULL))
				attach(ends, member.key, member.val);
	if (!ends->len)
		return reader_fail(netlab->listing->reader, tree_line(link),
				   "this link names no declared node");
	return join(netlab, ends, &scope);
}

/* A list of links, or a map of such lists. */
static bool read_links(struct netlab *netlab, json_object *links, const struct scope *outer)
{
	struct scope scope = { NULL, outer, outer ? outer->depth + 1 : 0 };
	struct json_object_iter part;

	for (size_t at = 0; at < tree_length(links); at++)
		if (!read_link(netlab, json_object_array_get_idx(links, at), outer))
			return false;
	if (tree_is_map(links))
		json_object_object_foreachC (links, part)
			if (!read_links(netlab, part.val, &scope))
				return false;
	return true;
}

bool lab_read_netlab(struct listing *listing, json_object *lab)
{
	g_autoptr(json_object) nodes = json_object_new_object();
	struct netlab netlab = { listing, lab, .nodes = nodes };
	struct network *network = listing->reader->network;
	struct json_object_iter node;

	if (tree_get(lab, "fabric") || tree_get(lab, "fabric.leafs"))
		return reader_fail(listing->reader, 0,
				   "the fabric plugin is not read; write out the nodes and links");
	listing->capacity_unit = "kbit/s";
	listing->sets_each_end = true;
	declare_nodes(&netlab);
	json_object_object_foreachC (nodes, node)
		if (!add_node(&netlab, node.key, node.val))
			return false;
	if (!read_links(&netlab, tree_get(lab, "links"), NULL))
		return false;
	if (netlab.hosts)
		network_note(network, "Hosts, which were left out: %u.", netlab.hosts);
	if (netlab.silent_links)
		network_note(
			network,
			"Links left out, as they are passive, without the IGP or between autonomous systems: %u.",
			netlab.silent_links);
	if (tree_get(lab, "ospf.reference_bandwidth"))
		network_note(
			network,
			"No cost was derived from ospf.reference_bandwidth; give the links an ospf.cost.");
	if (tree_get(lab, "vlans") || tree_get(lab, "vrfs") || tree_get(lab, "plugin"))
		network_note(network, "The lab's VLANs, VRFs and plugins were ignored.");
	return true;
}
