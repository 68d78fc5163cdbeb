// SPDX-License-Identifier: GPL-2.0-or-later
/* Picks one area, and turns the daemon's model of it into a network. */
#include "tools/mrtplan/read/areas.h"

#include <string.h>

/* IGP:AREA, IGP or AREA, where an area is dotted, a number, or level-N. */
static bool is_named(const struct area_key *area, const char *wanted)
{
	const char *igp = igp_name(area->igp);
	char text[IDENTITY_TEXT_SIZE];
	guint64 number;

	if (!wanted || name_is(wanted, igp))
		return true;
	if (!g_ascii_strncasecmp(wanted, igp, strlen(igp)) && wanted[strlen(igp)] == ':')
		wanted += strlen(igp) + 1;
	if (g_ascii_string_to_unsigned(wanted, 10, 0, UINT32_MAX, &number, NULL))
		return number == area->id;
	return !g_ascii_strcasecmp(wanted, area_key_format(area, text));
}

/* The same, or the area's name; either may follow INSTANCE/. */
static bool is_wanted(const struct area_choice *area, const char *wanted)
{
	const char *slash = wanted && area->instance ? strchr(wanted, '/') : NULL;
	g_autofree char *instance = slash ? g_strndup(wanted, (size_t)(slash - wanted)) : NULL;

	if (slash && name_is(instance, area->instance))
		wanted = slash + 1;
	return area->name ? !wanted || !strcmp(area->name, wanted) : is_named(&area->key, wanted);
}

static char *list_choices(const struct area_choice *areas, size_t count)
{
	GString *choices = g_string_new(NULL);
	bool has_instances = false;
	char text[IDENTITY_TEXT_SIZE];

	for (size_t index = 0; index < count; index++)
		has_instances |= g_strcmp0(areas[index].instance, areas[0].instance) != 0;
	for (const struct area_choice *area = areas; area < areas + count; area++) {
		g_autofree char *instance =
			has_instances && area->instance ? text_key(area->instance) : NULL;

		g_string_append_printf(choices, "%s%s%s", area == areas ? "" : ", ",
				       instance ? instance : "", instance ? "/" : "");
		if (area->name)
			g_string_append(choices, area->name);
		else
			g_string_append_printf(choices, "%s:%s", igp_name(area->key.igp),
					       area_key_format(&area->key, text));
	}
	return g_string_free(choices, FALSE);
}

bool area_choose(struct reader *reader, const struct area_choice *areas, size_t count,
		 size_t *chosen)
{
	g_autofree char *choices = NULL;
	size_t matches = 0;

	reader->has_areas = true;
	if (!count)
		return reader_fail(reader, 0, "this %s holds no router", reader->network->format);
	for (size_t index = 0; index < count; index++) {
		if (is_wanted(&areas[index], reader->options->area)) {
			*chosen = index;
			matches++;
		}
	}
	choices = list_choices(areas, count);
	return matches == 1 ||
	       reader_fail(reader, 0, "%s; give --area with one of: %.300s",
			   matches ? "MRT works in one area at a time" : "there is no such area",
			   choices);
}

static void add_node(struct network *network, enum igp igp, const struct topology_node *from)
{
	char key[IDENTITY_TEXT_SIZE];
	const char *name =
		from->name && *from->name ? from->name : node_key_format(igp, &from->key, key);
	uint32_t index = network_add_node(network, name, from->key.id);
	struct node *node = network_node(network, index);

	node->is_lan = from->key.pseudonode;
	node->designated_router = from->key.designated_router;
	node->drained = from->drained;
	node->overloaded = from->no_transit;
	if (from->advert)
		node->root_priority = from->advert->root_priority;
}

static void note_oddities(struct network *network, const struct topology *topology)
{
	if (topology->one_way_links)
		network_note(network, "Links that only one end lists, and so left out: %u.",
			     topology->one_way_links);
	if (topology->has_virtual_links)
		network_note(network, "Virtual links were left out: mrtd does not protect them.");
	if (topology->has_multi_topology)
		network_note(network, "Only the standard IS-IS topology was read.");
}

bool network_from_topology(struct reader *reader, const struct topology *topology,
			   const enum membership *membership)
{
	struct network *network = reader->network;
	char area[IDENTITY_TEXT_SIZE];

	if (reader->metric)
		return reader_fail(reader, 0,
				   "links have no \"%s\"; they have only the IGP's metric",
				   reader->metric);
	for (uint32_t index = 0; index < topology->node_count; index++) {
		add_node(network, topology->area.igp, &topology->nodes[index]);
		network_node(network, index)->runs_mrt =
			!membership ||
			(topology->nodes[index].advert && membership[index] == MEMBERSHIP_OK);
	}
	for (uint32_t index = 0; index < topology->link_count; index++) {
		const struct topology_link *from = &topology->links[index];
		struct link *link = network_add_link(network, from->node[0], from->node[1],
						     from->metric[0], from->metric[1]);

		link->ineligible = from->ineligible;
		link->drained = from->drained;
	}
	note_oddities(network, topology);
	network_set_metric_source(network, "the IGP's, in %s:%s", igp_name(topology->area.igp),
				  area_key_format(&topology->area, area));
	return true;
}

bool network_take_topology(struct reader *reader, struct topology *topology)
{
	bool good = topology ? network_from_topology(reader, topology, NULL)
			     : reader_fail(reader, 0, "out of memory");

	topology_free(topology);
	return good;
}
