// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads typed fields from untrusted JSON, and keeps the first fault with its place. */
#ifndef MRTPLAN_EXPORT_JSON_FIELDS_H
#define MRTPLAN_EXPORT_JSON_FIELDS_H

#include <json.h>

#include "tools/mrtplan/export/read.h"

/* An object and the way to it. After a fault, fields still read, as their defaults. */
struct json_place {
	struct json_object *object;
	const struct json_place *parent; /* NULL at the top */
	const char *list;		 /* the parent's key that holds it */
	size_t index;
	char *error; /* of EXPORT_ERROR_SIZE; empty while all is well */
};

/* Parses within the limits of doc/topology-format.md. On success, put the place's object. */
bool json_place_parse(struct json_place *top, const char *text, size_t length);
/* `key` may be NULL. Always returns false. */
bool json_place_fail(const struct json_place *place, const char *key, const char *format, ...)
	__attribute__((format(printf, 3, 4)));
bool json_place_is_sound(const struct json_place *place);
bool json_place_require(const struct json_place *place, const char *key);

/* A missing field and null are the same: NULL, false, `fallback`, or an empty list. */
const char *json_field_text(const struct json_place *place, const char *key);
bool json_field_flag(const struct json_place *place, const char *key);
uint32_t json_field_number(const struct json_place *place, const char *key, uint32_t largest,
			   uint32_t fallback);
size_t json_field_count(const struct json_place *place, const char *list);
struct json_place json_field_item(const struct json_place *place, const char *list, size_t index);

#endif
