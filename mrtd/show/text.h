// SPDX-License-Identifier: GPL-2.0-or-later
/* Prints JSON for people. Values are only ever arguments, never formats. */
#ifndef MRTD_SHOW_TEXT_H
#define MRTD_SHOW_TEXT_H

#include "lib/vty.h"

#include "mrtd/show/json.h"

/* Holds a host name of 255 bytes beside an ID. */
#define TEXT_SIZE 328

enum style {
	AS_IS,
	AS_NUMBER,
	AS_WORDS,	 /* a camelCase code, spelled out */
	AS_NODE,	 /* from put_node(): the ID, and any name */
	AS_NAME,	 /* the same, but only the name if there is one */
	AS_MILLISECONDS, /* a duration */
	AS_MICROSECONDS,
	AS_TIME, /* from put_time() */
};

/* A table's column, or a line of a form. Lists of them end with an empty one. */
struct field {
	const char *title;
	const char *key;
	enum style style;
};

/* The text of one member, or "" if it is missing. */
const char *styled(struct json_object *json, const char *key, enum style style,
		   char text[TEXT_SIZE]);

/* Leaves out a column that no row has. Prints `if_empty` in place of a table without rows. */
void print_table(struct vty *vty, struct json_object *rows, const struct field *columns,
		 const char *if_empty);
void print_form(struct vty *vty, struct json_object *json, const struct field *lines);
/* Starts a line of a form. */
void print_title(struct vty *vty, const char *title);
/* "OSPF area 0.0.0.0", for what put_area() wrote. */
const char *area_title(struct json_object *json, char text[TEXT_SIZE]);

#endif
