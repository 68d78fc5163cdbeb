// SPDX-License-Identifier: GPL-2.0-or-later
/* Builds a tree from libyaml's events, with aliases and merge keys, within limits. */
#include <string.h>
#include <yaml.h>

#include "tools/mrtplan/read/tree.h"

/* Aliases of aliases can make a few lines stand for any amount. Counted in bytes of text. */
#define MOST_REPEATED (1 << 22)

struct anchor {
	json_object *tree;
	size_t size;
};

struct loader {
	struct reader *reader;
	unsigned int first_line;
	yaml_parser_t parser;
	yaml_event_t event;
	GHashTable *anchors; /* name to struct anchor */
	size_t size, repeated;
};

static void anchor_free(void *anchor)
{
	json_object_put(((struct anchor *)anchor)->tree);
	g_free(anchor);
}

static unsigned int line_of(const struct loader *loader, yaml_mark_t mark)
{
	return loader->first_line + (unsigned int)mark.line;
}

static bool refuse(const struct loader *loader, yaml_mark_t mark, const char *reason)
{
	return reader_fail(loader->reader, line_of(loader, mark), "this is not sound YAML: %s",
			   reason);
}

static bool advance(struct loader *loader)
{
	const char *problem;

	yaml_event_delete(&loader->event);
	if (yaml_parser_parse(&loader->parser, &loader->event))
		return true;
	problem = loader->parser.problem;
	return refuse(loader, loader->parser.problem_mark, problem ? problem : "out of memory");
}

static json_object *load(struct loader *loader, unsigned int depth);

static bool load_list(struct loader *loader, json_object *list, unsigned int depth)
{
	while (advance(loader)) {
		json_object *item;

		if (loader->event.type == YAML_SEQUENCE_END_EVENT)
			return true;
		item = load(loader, depth + 1);
		if (!item)
			break;
		json_object_array_add(list, item);
	}
	return false;
}

static void merge(json_object *map, json_object *other)
{
	struct json_object_iter member;

	if (!tree_is_map(other))
		return;
	json_object_object_foreachC (other, member)
		if (!json_object_object_get_ex(map, member.key, NULL))
			json_object_object_add(map, member.key, json_object_get(member.val));
}

static bool load_map(struct loader *loader, json_object *map, unsigned int depth)
{
	while (advance(loader)) {
		g_autoptr(json_object) key = NULL;
		g_autoptr(json_object) value = NULL;

		if (loader->event.type == YAML_MAPPING_END_EVENT)
			return true;
		key = load(loader, depth + 1);
		value = key && advance(loader) ? load(loader, depth + 1) : NULL;
		if (!value)
			break;
		if (strcmp(tree_text(key), "<<") != 0) {
			json_object_object_add(map, tree_text(key), g_steal_pointer(&value));
			continue;
		}
		merge(map, value);
		for (size_t at = 0; at < tree_length(value); at++)
			merge(map, json_object_array_get_idx(value, at));
	}
	return false;
}

static json_object *load_alias(struct loader *loader)
{
	const struct anchor *anchor =
		g_hash_table_lookup(loader->anchors, loader->event.data.alias.anchor);

	if (anchor) {
		loader->size += anchor->size;
		loader->repeated += anchor->size;
	}
	if (anchor && loader->repeated <= MOST_REPEATED)
		return json_object_get(anchor->tree);
	refuse(loader, loader->event.start_mark,
	       anchor ? "its aliases repeat more than the limit of 4 MiB"
		      : "this alias has no anchor");
	return NULL;
}

static json_object *load_content(struct loader *loader, unsigned int depth)
{
	const yaml_event_t *event = &loader->event;
	g_autoptr(json_object) tree = NULL;
	const char *text;

	loader->size++;
	if (event->type == YAML_SCALAR_EVENT) {
		text = (const char *)event->data.scalar.value;
		loader->size += strlen(text);
		return json_object_new_string(strcmp(text, "~") && strcmp(text, "null") ? text
											: "");
	}
	if (depth == DEEPEST_NESTING) {
		refuse(loader, event->start_mark,
		       "it is nested deeper than the limit of " G_STRINGIFY(DEEPEST_NESTING));
		return NULL;
	}
	tree = event->type == YAML_MAPPING_START_EVENT ? json_object_new_object()
						       : json_object_new_array();
	if (tree_is_map(tree) ? load_map(loader, tree, depth) : load_list(loader, tree, depth))
		return g_steal_pointer(&tree);
	return NULL;
}

static const yaml_char_t *anchor_of(const yaml_event_t *event)
{
	if (event->type == YAML_SCALAR_EVENT)
		return event->data.scalar.anchor;
	return event->type == YAML_MAPPING_START_EVENT ? event->data.mapping_start.anchor
						       : event->data.sequence_start.anchor;
}

/* Loads the value that starts at the current event. */
static json_object *load(struct loader *loader, unsigned int depth)
{
	unsigned int line = line_of(loader, loader->event.start_mark);
	size_t start = loader->size;
	g_autofree char *name = NULL;
	struct anchor anchor;

	if (loader->event.type == YAML_ALIAS_EVENT)
		return load_alias(loader);
	name = g_strdup((const char *)anchor_of(&loader->event));
	anchor.tree = load_content(loader, depth);
	anchor.size = loader->size - start;
	if (!anchor.tree)
		return NULL;
	json_object_set_userdata(anchor.tree, GUINT_TO_POINTER(line), NULL);
	if (name) {
		json_object_get(anchor.tree);
		g_hash_table_insert(loader->anchors, g_steal_pointer(&name),
				    g_memdup2(&anchor, sizeof(anchor)));
	}
	return anchor.tree;
}

/* Steps over the marks around documents, to a value or to the end. */
static bool find_value(struct loader *loader)
{
	do {
		if (!advance(loader))
			return false;
	} while (loader->event.type == YAML_STREAM_START_EVENT ||
		 loader->event.type == YAML_DOCUMENT_START_EVENT ||
		 loader->event.type == YAML_DOCUMENT_END_EVENT);
	return true;
}

static json_object *load_document(struct loader *loader)
{
	g_autoptr(json_object) tree = NULL;

	while (find_value(loader)) {
		g_autoptr(json_object) next = NULL;

		if (loader->event.type == YAML_STREAM_END_EVENT)
			return tree ? g_steal_pointer(&tree) : json_object_new_object();
		next = load(loader, 0);
		if (!next)
			break;
		if (tree && tree_is_map(next)) {
			refuse(loader, loader->event.start_mark,
			       "it holds several documents; save just one");
			break;
		}
		if (tree_is_map(next))
			tree = g_steal_pointer(&next);
	}
	return NULL;
}

json_object *tree_from_yaml(struct reader *reader, const char *text, unsigned int first_line)
{
	g_autoptr(GHashTable) anchors =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, anchor_free);
	struct loader loader = { reader, first_line, .anchors = anchors };
	json_object *tree;

	if (!yaml_parser_initialize(&loader.parser)) {
		(void)reader_fail(reader, 0, "out of memory");
		return NULL;
	}
	yaml_parser_set_input_string(&loader.parser, (const unsigned char *)text, strlen(text));
	tree = load_document(&loader);
	yaml_event_delete(&loader.event);
	yaml_parser_delete(&loader.parser);
	return tree;
}
