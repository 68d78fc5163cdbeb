// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads typed fields from untrusted JSON. */
#include "tools/mrtplan/export/json_fields.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#define MAX_MEBIBYTES 256
#define MAX_DEPTH 16
/* json-c spends about 800 bytes on an empty object, so size alone does not bound memory. */
#define MAX_CONTAINERS 1000000
#define MAX_VALUES 16000000

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static void append(char *error, const char *format, ...) __attribute__((format(printf, 2, 3)));

static void append(char *error, const char *format, ...)
{
	size_t used = strlen(error);
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(error + used, EXPORT_ERROR_SIZE - used, format, arguments);
	va_end(arguments);
}

static void append_path(const struct json_place *place, const char *key)
{
	for (const struct json_place *done = NULL, *next; done != place; done = next) {
		for (next = place; next->parent != done;)
			next = next->parent;
		if (done)
			append(place->error, "%s%s[%zu]", done->parent ? "." : "", next->list,
			       next->index);
	}
	if (key)
		append(place->error, "%s%s", place->parent ? "." : "", key);
}

bool json_place_is_sound(const struct json_place *place)
{
	return place->error[0] == '\0';
}

bool json_place_fail(const struct json_place *place, const char *key, const char *format, ...)
{
	char cause[EXPORT_ERROR_SIZE];
	va_list arguments;

	if (!json_place_is_sound(place))
		return false;
	va_start(arguments, format);
	vsnprintf(cause, sizeof(cause), format, arguments);
	va_end(arguments);
	append_path(place, key);
	append(place->error, "%s%s", place->error[0] ? ": " : "", cause);
	/* The cause may quote the file, and will be shown on a terminal. */
	for (char *character = place->error; *character; character++)
		if (*character < ' ' || *character > '~')
			*character = '?';
	return false;
}

static size_t count_bytes(const char *text, size_t length, char wanted)
{
	size_t count = 0;

	for (size_t i = 0; i < length; i++)
		count += text[i] == wanted;
	return count;
}

static bool is_within_limits(const struct json_place *top, const char *text, size_t length)
{
	if (length > (size_t)MAX_MEBIBYTES << 20)
		return json_place_fail(top, NULL, "larger than %d MiB", MAX_MEBIBYTES);
	if (count_bytes(text, length, '{') + count_bytes(text, length, '[') > MAX_CONTAINERS)
		return json_place_fail(top, NULL, "more than %d objects and lists", MAX_CONTAINERS);
	if (count_bytes(text, length, ',') > MAX_VALUES)
		return json_place_fail(top, NULL, "more than %d values", MAX_VALUES);
	return true;
}

bool json_place_parse(struct json_place *top, const char *text, size_t length)
{
	size_t mark = strlen(BYTE_ORDER_MARK);
	struct json_tokener *tokener;
	enum json_tokener_error fault;
	size_t end;

	top->error[0] = '\0';
	if (length >= mark && memcmp(text, BYTE_ORDER_MARK, mark) == 0) {
		text += mark;
		length -= mark;
	}
	if (!is_within_limits(top, text, length))
		return false;
	tokener = json_tokener_new_ex(MAX_DEPTH);
	if (!tokener)
		return json_place_fail(top, NULL, "out of memory");
	json_tokener_set_flags(tokener, JSON_TOKENER_VALIDATE_UTF8);
	top->object = json_tokener_parse_ex(tokener, text, (int)length);
	fault = json_tokener_get_error(tokener);
	end = json_tokener_get_parse_end(tokener);
	json_tokener_free(tokener);

	if (fault == json_tokener_continue)
		json_place_fail(top, NULL, "the JSON text ends too early");
	else if (fault != json_tokener_success || end < length)
		json_place_fail(top, NULL, "line %zu: %s", 1 + count_bytes(text, end, '\n'),
				fault == json_tokener_success ? "text follows the JSON document"
							      : json_tokener_error_desc(fault));
	else if (!json_object_is_type(top->object, json_type_object))
		json_place_fail(top, NULL, "the JSON document is not an object");
	if (!json_place_is_sound(top))
		json_object_put(top->object);
	return json_place_is_sound(top);
}

bool json_place_require(const struct json_place *place, const char *key)
{
	return json_object_object_get(place->object, key) ||
	       json_place_fail(place, key, "is missing");
}

static struct json_object *typed_field(const struct json_place *place, const char *key,
				       enum json_type type, const char *expected)
{
	struct json_object *value = json_object_object_get(place->object, key);

	if (!value || json_object_is_type(value, type))
		return value;
	json_place_fail(place, key, "must be %s", expected);
	return NULL;
}

const char *json_field_text(const struct json_place *place, const char *key)
{
	struct json_object *value = typed_field(place, key, json_type_string, "a string");
	const char *text = json_object_get_string(value);

	if (text && strlen(text) != (size_t)json_object_get_string_len(value))
		json_place_fail(place, key, "holds a zero byte");
	return text;
}

bool json_field_flag(const struct json_place *place, const char *key)
{
	return json_object_get_boolean(typed_field(place, key, json_type_boolean, "true or false"));
}

uint32_t json_field_number(const struct json_place *place, const char *key, uint32_t largest,
			   uint32_t fallback)
{
	struct json_object *value = json_object_object_get(place->object, key);
	double number = value ? json_object_get_double(value) : fallback;
	/* Scripts that have only one kind of number write 10.0. */
	bool is_number = !value || json_object_is_type(value, json_type_int) ||
			 (json_object_is_type(value, json_type_double) && !isnan(number));

	if (is_number && (number < 0 || number > largest))
		json_place_fail(place, key, "must be from 0 to %u", largest);
	else if (!is_number || number != (uint32_t)number)
		json_place_fail(place, key, "must be a whole number");
	else
		return (uint32_t)number;
	return fallback;
}

size_t json_field_count(const struct json_place *place, const char *list)
{
	struct json_object *value = typed_field(place, list, json_type_array, "a list");

	return value ? json_object_array_length(value) : 0;
}

struct json_place json_field_item(const struct json_place *place, const char *list, size_t index)
{
	struct json_object *items = json_object_object_get(place->object, list);
	struct json_place item = { json_object_array_get_idx(items, index), place, list, index,
				   place->error };

	if (!json_object_is_type(item.object, json_type_object))
		json_place_fail(&item, NULL, "must be an object");
	return item;
}
