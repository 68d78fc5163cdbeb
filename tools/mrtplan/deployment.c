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

static bool enlist(struct network *network, const char *name, GError **error)
{
	uint32_t router = network_find_router(network, name, error);

	if (router != NO_NODE)
		network_node(network, router)->runs_mrt = true;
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
static bool enlist_line(struct network *network, char *line, GError **error)
{
	static const char *const headings[] = { "router", "routers",  "mrtrouters", "name",
						"node",	  "hostname", NULL };
	g_autofree char *whole = g_strdup(line);

	if (enlist(network, unquote(whole), NULL))
		return true;
	while (line) {
		char *name = unquote(text_trim(strsep(&line, ",;\t")));

		if (*name == '#' || !*name || enlist(network, name, NULL))
			continue;
		if (!name_is_one_of(name, headings))
			return enlist(network, name, error);
	}
	return true;
}

static bool enlist_file(struct network *network, const char *path, GError **error)
{
	g_autoptr(GError) cause = NULL;
	struct lines lines = { 0 };
	struct text text;

	if (!text_load(&text, path, NULL, error))
		return false;
	lines.rest = text.content;
	for (char *line; !cause && (line = lines_next(&lines));)
		if (*line != '#')
			enlist_line(network, line, &cause);
	g_free(text.content);
	return !cause || fail_at(error, path, lines.number, "%s", cause->message);
}

static bool choose_members(struct network *network, GError **error)
{
	g_autofree char *names = printable(member_list);

	for (uint32_t node = 0; node < network->nodes->len; node++)
		network_node(network, node)->runs_mrt = false;
	if (g_file_test(member_list, G_FILE_TEST_EXISTS))
		return enlist_file(network, member_list, error);
	if (enlist_line(network, names, error))
		return true;
	g_prefix_error(error, "--mrt-routers names no file, and ");
	return false;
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
