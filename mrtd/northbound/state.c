// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * One walk of the state reads one JSON document that has the model's shape. A list entry is an
 * object of that document, with its place as user data.
 */
#include "mrtd/compat.h"

#include "mrtd/northbound/state.h"

struct place {
	const struct lysc_node *list;
	size_t index;
};

static struct json_object *document;
static struct event *expiry;

void state_finish(void)
{
	event_cancel(&expiry);
	json_object_put(document);
	document = NULL;
}

static void expire(struct event *event)
{
	state_finish();
}

/* libfrr marks neither end of a walk, but a walk that yields looks its entries up again. */
static struct json_object *current_document(void)
{
	if (!document) {
		document = state_describe();
		event_add_event(master, expire, NULL, 0, &expiry);
	}
	return document;
}

struct json_object *state_member(struct json_object *object, const char *path)
{
	char key[IDENTITY_TEXT_SIZE];
	size_t length = 0;

	for (; *path && *path != '/' && length < sizeof(key) - 1; path++) {
		key[length] = *path == '-' && path[1] ? toupper((unsigned char)*++path) : *path;
		length = *path == ':' ? 0 : length + 1;
	}
	key[length] = '\0';
	return *path ? state_member(member_of(object, key), path + 1) : member_of(object, key);
}

/* Goes by the text of the path: asking libyang for each leaf's node takes a third of a walk. */
struct yang_data *state_get_leaf(struct nb_cb_get_elem_args *args)
{
	const char *keys_end = strrchr(args->xpath, ']');
	struct json_object *value =
		state_member(keys_end ? (struct json_object *)args->list_entry : current_document(),
			     strchr(keys_end ?: strstr(args->xpath, "state/"), '/') + 1);

	return value ? yang_data_new(args->xpath, json_object_get_string(value)) : NULL;
}

static const struct place *place_of(const void *entry)
{
	return json_object_get_userdata((struct json_object *)entry);
}

/* `path` leads to the list from the entry around it, or from the top. */
static const void *next_entry(const char *xpath, const char *path, const void *parent,
			      const void *previous)
{
	struct place place = { previous ? place_of(previous)->list : nb_node_find(xpath)->snode,
			       previous ? place_of(previous)->index + 1 : 0 };
	struct json_object *entry =
		item_of(state_member((struct json_object *)parent ?: current_document(), path),
			place.index);
	struct place *kept = entry ? malloc(sizeof(place)) : NULL;

	if (!kept)
		return NULL;
	*kept = place;
	json_object_set_userdata(entry, kept, json_object_free_userdata);
	return entry;
}

int state_get_keys(struct nb_cb_get_keys_args *args)
{
	struct json_object *entry = (struct json_object *)args->list_entry;
	const struct lysc_node *key = lysc_node_child(place_of(entry)->list);
	struct yang_list_keys *keys = args->keys;

	for (keys->num = 0; lysc_is_key(key); key = key->next)
		strlcpy(keys->key[keys->num++],
			json_object_get_string(state_member(entry, key->name)),
			sizeof(keys->key[0]));
	return NB_OK;
}

static bool has_keys(const void *entry, const struct yang_list_keys *wanted)
{
	struct yang_list_keys keys;

	state_get_keys(&(struct nb_cb_get_keys_args){ .list_entry = entry, .keys = &keys });
	for (size_t i = 0; i < keys.num && i < wanted->num; i++)
		if (!strmatch(keys.key[i], wanted->key[i]))
			return false;
	return true;
}

#define DEFINE_STATE_LIST(name, around, path)                                                 \
	const void *name(struct nb_cb_get_next_args *args)                                    \
	{                                                                                     \
		return next_entry(STATE_XPATH around "/" path, path, args->parent_list_entry, \
				  args->list_entry);                                          \
	}                                                                                     \
	const void *name##_lookup(struct nb_cb_lookup_entry_args *args)                       \
	{                                                                                     \
		struct nb_cb_get_next_args next = { .parent_list_entry =                      \
							    args->parent_list_entry };        \
		do                                                                            \
			next.list_entry = name(&next);                                        \
		while (next.list_entry && !has_keys(next.list_entry, args->keys));            \
		return next.list_entry;                                                       \
	}                                                                                     \
	MACRO_REQUIRE_SEMICOLON()

DEFINE_STATE_LIST(state_warnings, "", "warning");
DEFINE_STATE_LIST(state_areas, "", "area");
DEFINE_STATE_LIST(state_repairs, "/area", "repair");
DEFINE_STATE_LIST(state_methods, "/area", "protection-statistics");
DEFINE_STATE_LIST(state_families, "/area/protection-statistics", "address-family-stats");
DEFINE_STATE_LIST(state_protected, "/area", "protected-routes/address-family-stats");
DEFINE_STATE_LIST(state_unprotected, "/area", "unprotected-routes/address-family-stats");
