// SPDX-License-Identifier: GPL-2.0-or-later
/* Writes the daemon's values into JSON, and reads them back. What is unknown is left out. */
#ifndef MRTD_SHOW_JSON_H
#define MRTD_SHOW_JSON_H

#include "mrtd/frr/router.h"

#include "lib/json.h"

#include "mrtd/core/area.h"
#include "mrtd/core/group.h"
#include "mrtd/core/swap.h"

struct json_object *put_object(struct json_object *json, const char *key);
struct json_object *put_array(struct json_object *json, const char *key);
struct json_object *append_object(struct json_object *array);

void put_text(struct json_object *json, const char *key, const char *text);
void put_number(struct json_object *json, const char *key, int64_t number);
void put_flag(struct json_object *json, const char *key, bool flag);
void put_digest(struct json_object *json, const char *key, uint64_t digest);
void put_address(struct json_object *json, const char *key, const struct net_address *address);
/* A time of clock_ms(): the date under KEY, and its age under KEYAgoMs. */
void put_time(struct json_object *json, const char *key, int64_t when);

void put_prefix(struct json_object *json, const struct route *route);
/* Sets "igp" and "area". */
void put_area(struct json_object *json, const struct area_key *area);
/* Sets "address" and "interface". */
void put_next_hop(struct json_object *json, const struct next_hop *hop);
/* The node's ID under KEY, and its host name under KEYName. */
void put_node(struct json_object *json, const char *key, const struct topology *topology,
	      uint32_t node);
void put_node_by_key(struct json_object *json, const char *key, const struct area_key *area_key,
		     const struct node_key *node);

/* All of these take NULL, and give NULL, 0 or false for what is missing. */
struct json_object *member_of(struct json_object *json, const char *key);
struct json_object *item_of(struct json_object *array, size_t index);
size_t length_of(struct json_object *array);
const char *text_of(struct json_object *json, const char *key);
int64_t number_of(struct json_object *json, const char *key);
bool flag_of(struct json_object *json, const char *key);
/* What put_node() wrote: the name if there is one, or else the ID. */
const char *label_of(struct json_object *json, const char *key);

#endif
