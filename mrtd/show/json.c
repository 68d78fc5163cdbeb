// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/clock.h"
#include "mrtd/show/json.h"
#include "mrtd/frr/zebra.h"

#define KEY_SIZE 48

static struct json_object *put(struct json_object *json, const char *key, struct json_object *value)
{
	json_object_object_add(json, key, value);
	return value;
}

static const char *suffixed(const char *key, const char *suffix, char text[KEY_SIZE])
{
	snprintf(text, KEY_SIZE, "%s%s", key, suffix);
	return text;
}

struct json_object *put_object(struct json_object *json, const char *key)
{
	return put(json, key, json_object_new_object());
}

struct json_object *put_array(struct json_object *json, const char *key)
{
	return put(json, key, json_object_new_array());
}

struct json_object *append_object(struct json_object *array)
{
	struct json_object *entry = json_object_new_object();

	json_object_array_add(array, entry);
	return entry;
}

void put_text(struct json_object *json, const char *key, const char *text)
{
	if (text)
		put(json, key, json_object_new_string(text));
}

void put_number(struct json_object *json, const char *key, int64_t number)
{
	put(json, key, json_object_new_int64(number));
}

void put_flag(struct json_object *json, const char *key, bool flag)
{
	put(json, key, json_object_new_boolean(flag));
}

/* As text, because many readers of JSON keep only 53 bits of a number. */
void put_digest(struct json_object *json, const char *key, uint64_t digest)
{
	char text[IDENTITY_TEXT_SIZE];

	snprintf(text, sizeof(text), "%016llx", (unsigned long long)digest);
	put_text(json, key, digest ? text : NULL);
}

void put_address(struct json_object *json, const char *key, const struct net_address *address)
{
	char text[IDENTITY_TEXT_SIZE];

	if (address->family != AF_UNSPEC)
		put_text(json, key, net_address_format(address, text));
}

void put_time(struct json_object *json, const char *key, int64_t when)
{
	char date[IDENTITY_TEXT_SIZE], age_key[KEY_SIZE];
	int64_t age_us = clock_us() - when * 1000;
	struct timeval now;
	int64_t epoch_ms;
	time_t seconds;
	struct tm utc;

	if (!when)
		return;
	gettimeofday(&now, NULL);
	epoch_ms = ((int64_t)now.tv_sec * 1000000 + now.tv_usec - age_us) / 1000;
	seconds = epoch_ms / 1000;
	strftime(date, sizeof(date), "%Y-%m-%dT%H:%M:%S", gmtime_r(&seconds, &utc));
	json_object_string_addf(json, key, "%s.%03dZ", date, (int)(epoch_ms % 1000));
	put_number(json, suffixed(key, "AgoMs", age_key), age_us / 1000);
}

void put_prefix(struct json_object *json, const struct route *route)
{
	char text[IDENTITY_TEXT_SIZE];

	put_text(json, "prefix", net_prefix_format(&route->node->prefix, text));
}

void put_area(struct json_object *json, const struct area_key *area)
{
	char text[IDENTITY_TEXT_SIZE];

	put_text(json, "igp", igp_name(area->igp));
	put_text(json, "area", area_key_format(area, text));
}

void put_next_hop(struct json_object *json, const struct next_hop *hop)
{
	put_address(json, "address", &hop->gateway);
	if (hop->ifindex)
		put_text(json, "interface", zebra_interface_name(hop->ifindex));
}

/* isisd calls a LAN by the name of its DIS and the circuit's number. */
static void put_lan_name(struct json_object *json, const char *key, const struct topology *topology,
			 const struct node_key *lan)
{
	uint8_t circuit = (uint8_t)lan->id;
	uint32_t dis = topology_find_node(topology, &(struct node_key){ .id = lan->id - circuit });

	if (dis != TOPOLOGY_NONE && topology->nodes[dis].name)
		json_object_string_addf(json, key, "%s.%02x", topology->nodes[dis].name, circuit);
}

void put_node(struct json_object *json, const char *key, const struct topology *topology,
	      uint32_t node)
{
	char text[IDENTITY_TEXT_SIZE], name_key[KEY_SIZE];

	if (node >= topology->node_count)
		return;
	put_text(json, key, node_key_format(topology->area.igp, &topology->nodes[node].key, text));
	suffixed(key, "Name", name_key);
	if (topology->area.igp == IGP_ISIS && topology->nodes[node].key.pseudonode)
		put_lan_name(json, name_key, topology, &topology->nodes[node].key);
	else
		put_text(json, name_key, topology->nodes[node].name);
}

/* A router that has just died is still in the installed trees. */
void put_node_by_key(struct json_object *json, const char *key, const struct area_key *area_key,
		     const struct node_key *node)
{
	const struct area *area = area_find(router_core(), area_key);
	const struct snapshot *known[] = { area && area->trees ? area->trees->snapshot : NULL,
					   area ? area->snapshot : NULL };
	char text[IDENTITY_TEXT_SIZE];

	put_text(json, key, node_key_format(area_key->igp, node, text));
	for (size_t i = 0; i < array_size(known); i++)
		if (known[i])
			put_node(json, key, known[i]->topology,
				 topology_find_node(known[i]->topology, node));
}

struct json_object *member_of(struct json_object *json, const char *key)
{
	return json_object_object_get(json, key);
}

size_t length_of(struct json_object *array)
{
	return array ? json_object_array_length(array) : 0;
}

struct json_object *item_of(struct json_object *array, size_t index)
{
	return array ? json_object_array_get_idx(array, index) : NULL;
}

const char *text_of(struct json_object *json, const char *key)
{
	return json_object_get_string(member_of(json, key));
}

int64_t number_of(struct json_object *json, const char *key)
{
	return json_object_get_int64(member_of(json, key));
}

bool flag_of(struct json_object *json, const char *key)
{
	return json_object_get_boolean(member_of(json, key));
}

const char *label_of(struct json_object *json, const char *key)
{
	char name_key[KEY_SIZE];
	const char *name = text_of(json, suffixed(key, "Name", name_key));

	return name ? name : text_of(json, key);
}
