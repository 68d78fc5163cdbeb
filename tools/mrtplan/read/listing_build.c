// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns a listing into a network. */
#include <string.h>

#include "tools/mrtplan/read/survey.h"

static const char *const label_names[] = { "label", "name", "hostname", NULL };
static const char *const id_names[] = { "routerid", "ospfrouterid", "systemid", "id", NULL };
static const char *const east_names[] = { "longitude", "lon", "lng", "long", "x", "page x", NULL };
static const char *const north_names[] = { "latitude", "lat", "y", "page y", NULL };

static struct column describe_column(const struct survey *survey, unsigned int index)
{
	struct column column = { .name = attributes_name(&survey->listing->link_attributes,
							 index) };
	double value;

	column.heading = heading_parse(column.name);
	for (unsigned int row = 0; row < survey->height; row++) {
		const char *text = survey_cell(survey, row, index);

		column.values += *text != '\0';
		column.numbers += number_parse(text, &value);
		if (!column.decimal_mark)
			column.decimal_mark = number_decimal_mark(text);
	}
	return column;
}

/* For each listed node, its index in the network; NO_NODE if it has links only in other areas. */
static uint32_t *number_nodes(const struct survey *survey)
{
	const struct listing *listing = survey->listing;
	uint32_t *indexes = g_new0(uint32_t, listing->nodes->len + 1), count = 0;

	for (int own = 0; own < 2; own++)
		for (unsigned int row = 0; row < survey->height; row++)
			for (int side = 0; side < 2 && survey->entries[row].is_foreign != own;
			     side++)
				indexes[listing_link(listing, row)->ends[side]] = own ? 0 : NO_NODE;
	for (uint32_t node = 0; node < listing->nodes->len; node++)
		if (indexes[node] != NO_NODE)
			indexes[node] = count++;
	return indexes;
}

static const char *text_or(const char *text, const char *fallback)
{
	return text[strspn(text, " \t\n")] ? text : fallback;
}

static void add_nodes(const struct survey *survey, const uint32_t *indexes, GPtrArray *keys)
{
	const struct attributes *nodes = &survey->listing->node_attributes;
	unsigned int label = attributes_find(nodes, label_names);
	unsigned int id = attributes_find(nodes, id_names);
	unsigned int east = attributes_find(nodes, east_names);
	unsigned int north = attributes_find(nodes, north_names);

	for (uint32_t row = 0; row < survey->listing->nodes->len; row++) {
		const struct listed_node *node = listing_node(survey->listing, row);
		double x, y;

		if (indexes[row] == NO_NODE)
			continue;
		g_ptr_array_add(keys, g_strstrip(printable(
					      text_or(attributes_get(nodes, row, id), node->key))));
		network_add_node(survey->network,
				 text_or(attributes_get(nodes, row, label), node->key), 0);
		network_node(survey->network, indexes[row])->is_lan = node->is_lan;
		if (number_parse(attributes_get(nodes, row, east), &x) &&
		    number_parse(attributes_get(nodes, row, north), &y))
			network_place(survey->network, indexes[row], x, y);
	}
}

static void add_link(const struct survey *survey, const uint32_t *indexes, unsigned int row,
		     GArray *origins)
{
	const struct entry *entry = &survey->entries[row];
	const uint32_t *ends = listing_link(survey->listing, row)->ends;
	struct origin origin = { { row, entry->partner } };
	struct link *link = network_add_link(survey->network, indexes[ends[0]], indexes[ends[1]],
					     entry->metrics[0], entry->metrics[1]);

	if (!link)
		return;
	if (entry->partner != NO_ROW)
		link->metrics[1] = survey->entries[entry->partner].metrics[0];
	for (int side = 0; side < 2; side++)
		if (listing_node(survey->listing, ends[side])->is_lan)
			link->metrics[side] = 0;
	g_array_append_val(origins, origin);
}

/* A link that is listed twice takes the place of its first row, and starts at its first node. */
static void add_links(const struct survey *survey, const uint32_t *indexes, GArray *origins)
{
	uint32_t self_loops = 0;

	for (unsigned int row = 0; row < survey->height; row++) {
		const struct entry *entry = &survey->entries[row];
		const uint32_t *ends = listing_link(survey->listing, row)->ends;

		if (entry->is_left_out || entry->partner < row)
			continue;
		if (survey->is_paired && ends[0] == ends[1])
			self_loops++;
		else
			add_link(survey, indexes,
				 entry->partner != NO_ROW && ends[0] > ends[1] ? entry->partner
									       : row,
				 origins);
	}
	survey->network->self_loops += self_loops;
}

/* A LAN is a node that costs nothing to leave and something to enter, as in the IGPs. */
static void mark_lans(struct network *network)
{
	g_autofree bool *is_router = g_new0(bool, network->nodes->len);

	for (uint32_t index = 0; index < network->links->len; index++) {
		const struct link *link = network_link(network, index);

		for (int side = 0; side < 2; side++) {
			uint32_t node = link->ends[side];

			is_router[node] |= link->metrics[side] || !link->metrics[!side];
			network_node(network, node)->is_lan = !is_router[node];
		}
	}
}

static bool is_unread(const struct column *column)
{
	enum role role = column->heading.role;

	if (column->is_used || !column->values)
		return false;
	if (role == ROLE_LABEL)
		return column->numbers;
	return role != ROLE_REMARK && role != ROLE_PORT && role != ROLE_CIRCUIT &&
	       role != ROLE_CAPACITY;
}

/* Where a table shows no metric, any of its numbers may be meant as one. */
static bool is_unread_or_numeric(const struct column *column)
{
	return is_unread(column) || column->numbers;
}

static void note_unread(const struct survey *survey)
{
	static const char *const weighty_names[] = {
		"area", "ospfarea", "level", "status", "overload", "overloaded", "srlg", NULL,
	};
	const struct attributes *nodes = &survey->listing->node_attributes;
	unsigned int weighty = attributes_find(nodes, weighty_names);
	const char *metric = survey->metric.forward == NO_COLUMN
				     ? NULL
				     : survey->columns[survey->metric.forward].name;
	bool lacks_metric = !metric && !survey->reader->options->metric;
	g_autofree char *unread =
		survey_list(survey, lacks_metric && survey->listing->is_table ? is_unread_or_numeric
									      : is_unread);

	if (weighty != NO_COLUMN)
		network_note(survey->network, "The nodes' attribute \"%.60s\" was ignored.",
			     attributes_name(nodes, weighty));
	if (!*unread)
		return;
	if (survey->reader->options->metric)
		network_note(survey->network, "These %ss were not read: %.200s.", survey->noun,
			     unread);
	else if (metric)
		network_note(
			survey->network,
			"The metric is \"%.60s\", and these %ss were not read: %.200s. If one is the metric, give --metric; if that of the way back, name it \"reverse %.60s\".",
			metric, survey->noun, unread, metric);
	else
		network_note(
			survey->network,
			"Each link counts as one hop. If the metric is among these %ss, give --metric: %.200s.",
			survey->noun, unread);
}

static void put_later_ends_first(struct network *network)
{
	for (uint32_t index = 0; index < network->links->len; index++) {
		struct link *link = network_link(network, index), listed = *link;

		for (int side = 0; side < 2 && listed.ends[0] < listed.ends[1]; side++) {
			link->ends[side] = listed.ends[!side];
			link->metrics[side] = listed.metrics[!side];
			link->capacities[side] = listed.capacities[!side];
		}
	}
}

static bool fill_network(struct survey *survey)
{
	g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);
	g_autoptr(GArray) origins = g_array_new(FALSE, FALSE, sizeof(struct origin));
	g_autofree uint32_t *indexes = number_nodes(survey);

	add_nodes(survey, indexes, keys);
	add_links(survey, indexes, origins);
	if (survey->listing->is_table)
		mark_lans(survey->network);
	if (survey->listing->has_no_ids)
		ids_from_order(survey->network);
	ids_prefer_router_ids(survey->network, survey->listing->has_no_ids
						       ? NULL
						       : (const char *const *)keys->pdata);
	return survey_read_properties(survey, (struct origin *)(void *)origins->data);
}

bool listing_build(struct listing *listing)
{
	g_autofree struct entry *entries = g_new0(struct entry, listing->links->len + 1);
	struct column columns[MOST_ATTRIBUTES];
	struct survey survey = {
		.listing = listing,
		.reader = listing->reader,
		.network = listing->reader->network,
		.noun = listing->is_table ? "column" : "attribute",
		.width = listing->link_attributes.names->len,
		.height = listing->links->len,
		.columns = columns,
		.entries = entries,
	};

	if (listing->link_attributes.overflowed)
		return reader_fail(survey.reader, 0, "links have more %ss than the limit of %d",
				   survey.noun, MOST_ATTRIBUTES);
	for (unsigned int at = 0; at < survey.width; at++)
		columns[at] = describe_column(&survey, at);
	if (!survey_select_links(&survey) || !survey_read_metrics(&survey))
		return false;
	survey_pair_directions(&survey);
	if (!fill_network(&survey))
		return false;
	if (listing->is_unordered && !survey.is_paired)
		put_later_ends_first(survey.network);
	note_unread(&survey);
	return true;
}
