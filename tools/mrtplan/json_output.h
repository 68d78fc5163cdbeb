// SPDX-License-Identifier: GPL-2.0-or-later
/* Short ways to build and print JSON. Like GLib, they end the program when memory runs out. */
#ifndef MRTPLAN_JSON_OUTPUT_H
#define MRTPLAN_JSON_OUTPUT_H

#include <json.h>
#include <stdbool.h>
#include <stdint.h>

struct json_object *json_new_document(void);
/* Prints the document on standard output, and frees it. */
void json_print(struct json_object *document);

/* Each sets a key of an object, or with a NULL key appends to an array. */
struct json_object *json_add_object(struct json_object *parent, const char *key);
struct json_object *json_add_array(struct json_object *parent, const char *key);
void json_add_text(struct json_object *parent, const char *key, const char *text); /* NULL: null */
void json_add_count(struct json_object *parent, const char *key, uint64_t count);
void json_add_flag(struct json_object *parent, const char *key, bool flag);
void json_add_real(struct json_object *parent, const char *key, double number); /* NAN: null */

#endif
