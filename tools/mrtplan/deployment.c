// SPDX-License-Identifier: GPL-2.0-or-later
/* Applies --mrt-routers and --root to a network. */
#include "tools/mrtplan/deployment.h"

#include <string.h>

#include "tools/mrtplan/read/reader.h"

static char *member_list, *root_name;
static gboolean mrt_only;

const GOptionEntry deployment_options[] = {
	{ "mrt-routers", 0, 0, G_OPTION_ARG_FILENAME, &member_list,
	  "Only these run MRT: names with commas between, or a file of names", "LIST" },
	{ "root", 0, 0, G_OPTION_ARG_FILENAME, &root_name,
	  "GADAG root (default: the one that the routers would elect)", "ROUTER" },
	G_OPTION_ENTRY_NULL,
};

const GOptionEntry policy_options[] = {
	{ "mrt-only", 0, 0, G_OPTION_ARG_NONE, &mrt_only,
	  "Repair as with \"mrt policy mrt-only\": take no ECMP or LFA shortcut", NULL },
	G_OPTION_ENTRY_NULL,
};

enum mrt_policy deployment_policy(void)
{
	return mrt_only ? MRT_POLICY_MRT_ONLY : MRT_POLICY_SHORTCUTS_FIRST;
}

uint32_t network_find_router(const struct network *network, const char *text, GError **error)
{
	uint32_t node = network_find(network, text, error);

	if (node == NO_NODE || !network_node(network, node)->is_lan)
		return node;
	fail(error, "\"%s\" is a LAN, not a router", text);
	return NO_NODE;
}

static bool enlist(const struct network *network, const char *name, bool *is_listed, GError **error)
{
	uint32_t router = network_find_router(network, name, error);

	if (router != NO_NODE)
		is_listed[router] = true;
	return router != NO_NODE;
}

static char *unquote(char *text)
{
	size_t length = strlen(text);

	if (length < 2 || text[0] != '"' || text[length - 1] != '"')
		return text;
	text[length - 1] = '\0';
	return text_trim(text + 1);
}

/* One name, which may hold a comma, or several. */
static bool enlist_line(const struct network *network, char *line, bool *is_listed, GError **error)
{
	static const char *const headings[] = { "router", "routers",  "mrtrouters", "name",
						"node",	  "hostname", NULL };
	g_autofree char *whole = g_strdup(line);

	if (enlist(network, unquote(whole), is_listed, NULL))
		return true;
	while (line) {
		char *name = unquote(text_trim(strsep(&line, ",;\t")));

		if (*name == '#' || !*name || enlist(network, name, is_listed, NULL))
			continue;
		if (!name_is_one_of(name, headings))
			return enlist(network, name, is_listed, error);
	}
	return true;
}

static bool enlist_file(const struct network *network, const char *path, bool *is_listed,
			GError **error)
{
	g_autoptr(GError) cause = NULL;
	struct lines lines = { 0 };
	struct text text;

	if (!text_load(&text, path, NULL, error))
		return false;
	lines.rest = text.content;
	for (char *line; !cause && (line = lines_next(&lines));)
		if (*line != '#')
			enlist_line(network, line, is_listed, &cause);
	g_free(text.content);
	return !cause || fail_at(error, path, lines.number, "%s", cause->message);
}

bool *deployment_read_list(const struct network *network, const char *list, GError **error)
{
	g_autofree bool *is_listed = g_new0(bool, network->nodes->len);
	g_autofree char *names = printable(list);

	if (g_file_test(list, G_FILE_TEST_EXISTS))
		return enlist_file(network, list, is_listed, error) ? g_steal_pointer(&is_listed)
								    : NULL;
	if (enlist_line(network, names, is_listed, error))
		return g_steal_pointer(&is_listed);
	g_prefix_error(error, "no file has this name, and ");
	return NULL;
}

static bool choose_members(struct network *network, GError **error)
{
	g_autofree bool *is_listed = deployment_read_list(network, member_list, error);

	if (!is_listed) {
		g_prefix_error(error, "--mrt-routers: ");
		return false;
	}
	for (uint32_t node = 0; node < network->nodes->len; node++)
		network_node(network, node)->runs_mrt = is_listed[node];
	return true;
}

bool deployment_apply(struct network *network, GError **error)
{
	struct node *root;
	uint32_t named_root;

	if (member_list && !choose_members(network, error))
		return false;
	if (!root_name)
		return true;
	named_root = network_find_router(network, root_name, error);
	if (named_root == NO_NODE)
		return false;
	root = network_node(network, named_root);
	if (!node_is_member(root))
		return fail(error, "\"%s\" cannot be the root: it %s", root->name,
			    root->runs_mrt ? "is drained or overloaded" : "does not run MRT");
	root->is_chosen_root = true;
	return true;
}
