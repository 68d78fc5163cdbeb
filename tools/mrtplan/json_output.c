// SPDX-License-Identifier: GPL-2.0-or-later
/* Short ways to build and print JSON. */
#include "tools/mrtplan/json_output.h"

#include <glib.h>
#include <math.h>
#include <stdio.h>

static void require_memory(bool allocated)
{
	if (!allocated)
		g_error("out of memory");
}

/* json-c writes a NULL value as null. */
static void attach(struct json_object *parent, const char *key, struct json_object *value)
{
	require_memory(!(key ? json_object_object_add(parent, key, value)
			     : json_object_array_add(parent, value)));
}

static struct json_object *add(struct json_object *parent, const char *key,
			       struct json_object *value)
{
	require_memory(value);
	attach(parent, key, value);
	return value;
}

struct json_object *json_new_document(void)
{
	struct json_object *document = json_object_new_object();

	require_memory(document);
	return document;
}

void json_print(struct json_object *document)
{
	const char *text = json_object_to_json_string_ext(
		document,
		JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED | JSON_C_TO_STRING_NOSLASHESCAPE);

	require_memory(text);
	puts(text);
	json_object_put(document);
}

struct json_object *json_add_object(struct json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_object());
}

struct json_object *json_add_array(struct json_object *parent, const char *key)
{
	return add(parent, key, json_object_new_array());
}

void json_add_text(struct json_object *parent, const char *key, const char *text)
{
	if (text)
		add(parent, key, json_object_new_string(text));
	else
		attach(parent, key, NULL);
}

void json_add_count(struct json_object *parent, const char *key, uint64_t count)
{
	add(parent, key, json_object_new_uint64(count));
}

void json_add_flag(struct json_object *parent, const char *key, bool flag)
{
	add(parent, key, json_object_new_boolean(flag));
}

void json_add_real(struct json_object *parent, const char *key, double number)
{
	char text[G_ASCII_DTOSTR_BUF_SIZE];

	if (isfinite(number))
		add(parent, key,
		    json_object_new_double_s(number,
					     g_ascii_formatd(text, sizeof(text), "%.8g", number)));
	else
		attach(parent, key, NULL);
}
