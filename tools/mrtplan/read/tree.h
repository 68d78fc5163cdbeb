// SPDX-License-Identifier: GPL-2.0-or-later
/* JSON and YAML as one kind of tree, json-c's. */
#ifndef MRTPLAN_READ_TREE_H
#define MRTPLAN_READ_TREE_H

#include <json.h>

#include "tools/mrtplan/read/attributes.h"
#include "tools/mrtplan/read/reader.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_object, json_object_put)

bool is_json(const char *content);
/* Blanks the command or title before a copy from a terminal, and the prompt after it. */
void json_strip_surroundings(char *content);

/* Both return NULL with an error. YAML's scalars are all text, and its nulls are empty text. */
json_object *tree_from_json(struct reader *reader);
json_object *tree_from_yaml(struct reader *reader, const char *text, unsigned int first_line);

/* These take any value, or NULL. A path may be one key, or several with dots between. */
json_object *tree_get(json_object *tree, const char *path);
size_t tree_length(json_object *list);
const char *tree_text(json_object *scalar); /* "" for anything else */
unsigned int tree_line(json_object *tree);  /* 0 in JSON */

static inline bool tree_is_map(json_object *tree)
{
	return json_object_is_type(tree, json_type_object);
}

/* Sets an attribute of the last row to a scalar, or to a list of them with commas between. */
void tree_set_attribute(struct attributes *attributes, const char *name, json_object *value);
/* The same for each member of a map but those listed. Maps within it count as part of it. */
void tree_set_attributes(struct attributes *attributes, json_object *map,
			 const char *const *skipped);

#endif
