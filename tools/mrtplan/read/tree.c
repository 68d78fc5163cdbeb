// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads JSON, and finds values in a tree. */
#include "tools/mrtplan/read/tree.h"

#include <string.h>

bool is_json(const char *content)
{
	return text_matches(content,
			    "\\A\\s*(.*show .*\\n\\s*)?^[ \\t]*(\\{\\s*[\"}]|\\[\\s*[[{])") ||
	       text_matches(content, "\\A[^{]*^[ \\t]*\\{\\s*\"(formatVersion|directed|nodes)\"");
}

void json_strip_surroundings(char *content)
{
	char *start = content + strspn(content, " \t\n"), *end = strrchr(content, '}');

	if (*start != '[' || !text_matches(start, "\\A\\[\\s*[[{]"))
		start = content + strcspn(content, "{");
	for (char *at = content; at < start; at++)
		*at = *at == '\n' ? '\n' : ' ';
	if (end && text_matches(end + 1, "\\A\\s*\\S+[#>]\\s*\\z"))
		end[1] = '\0';
}

json_object *tree_from_json(struct reader *reader)
{
	struct json_tokener *tokener = json_tokener_new_ex(DEEPEST_NESTING);
	char *content = reader->text.content;
	enum json_tokener_error fault;
	json_object *tree;
	const char *end;

	json_strip_surroundings(content);
	tree = json_tokener_parse_ex(tokener, content, (int)strlen(content) + 1);
	fault = json_tokener_get_error(tokener);
	end = content + MIN(json_tokener_get_parse_end(tokener), strlen(content));
	json_tokener_free(tokener);
	if (tree && !end[strspn(end, " \t\n")])
		return tree;
	json_object_put(tree);
	(void)reader_fail(reader, text_line_of(content, end), "this is not sound JSON: %s",
			  fault ? json_tokener_error_desc(fault) : "more follows its end");
	return NULL;
}

json_object *tree_get(json_object *tree, const char *path)
{
	json_object *value = NULL;

	if (!tree_is_map(tree) || json_object_object_get_ex(tree, path, &value))
		return value;
	for (const char *dot = strchr(path, '.'); dot && !value; dot = strchr(dot + 1, '.')) {
		g_autofree char *start = g_strndup(path, (size_t)(dot - path));

		value = tree_get(json_object_object_get(tree, start), dot + 1);
	}
	return value;
}

size_t tree_length(json_object *list)
{
	return json_object_is_type(list, json_type_array) ? json_object_array_length(list) : 0;
}

const char *tree_text(json_object *scalar)
{
	if (!scalar || tree_is_map(scalar) || json_object_is_type(scalar, json_type_array))
		return "";
	return json_object_get_string(scalar);
}

unsigned int tree_line(json_object *tree)
{
	/* json-c keeps a number's own spelling there. */
	if (!tree || json_object_is_type(tree, json_type_double))
		return 0;
	return GPOINTER_TO_UINT(json_object_get_userdata(tree));
}

void tree_set_attribute(struct attributes *attributes, const char *name, json_object *value)
{
	g_autoptr(GString) text = g_string_new(tree_text(value));
	g_autofree char *safe = NULL;

	for (size_t at = 0; at < tree_length(value); at++)
		g_string_append_printf(text, "%s%s", at ? ", " : "",
				       tree_text(json_object_array_get_idx(value, at)));
	safe = printable(text->str);
	attributes_set(attributes, name, safe);
}

/* Some maps only hold the user's own attributes. Others qualify a name, as in ospf: {cost: 5}. */
static void set_members(struct attributes *attributes, const char *outer, json_object *map)
{
	static const char *const holders[] = {
		"properties", "attributes", "attrs", "data", "labels", "vars", NULL,
	};
	struct json_object_iter member;

	json_object_object_foreachC (map, member) {
		g_autofree char *name = name_is_one_of(outer, holders)
						? g_strdup(member.key)
						: g_strjoin(".", outer, member.key, NULL);

		tree_set_attribute(attributes, name, member.val);
	}
}

void tree_set_attributes(struct attributes *attributes, json_object *map,
			 const char *const *skipped)
{
	struct json_object_iter member;

	if (!tree_is_map(map))
		return;
	json_object_object_foreachC (map, member) {
		if (name_is_one_of(member.key, skipped))
			continue;
		if (tree_is_map(member.val))
			set_members(attributes, member.key, member.val);
		else
			tree_set_attribute(attributes, member.key, member.val);
	}
}
