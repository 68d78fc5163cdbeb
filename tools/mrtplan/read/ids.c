// SPDX-License-Identifier: GPL-2.0-or-later
/* Gives ids to the nodes of a file that is not an IGP's own. Ids decide the root and the trees. */
#include <string.h>

#include "tools/mrtplan/read/reader.h"

/* Shorter keys first, so that r2 comes before r10. */
static int compare_keys(const void *left, const void *right, void *context)
{
	const char *const *keys = context;
	const char *first = keys[*(const uint32_t *)left];
	const char *second = keys[*(const uint32_t *)right];

	if (strlen(first) != strlen(second))
		return strlen(first) < strlen(second) ? -1 : 1;
	return strcmp(first, second);
}

/* Returns the first router's key that spells no id, or one already spelled; or NULL. */
static const char *find_misfit(const struct network *network, const char *const *keys)
{
	g_autoptr(GHashTable) taken = g_hash_table_new(g_int64_hash, g_int64_equal);
	g_autofree uint64_t *ids = g_new(uint64_t, network->nodes->len);

	for (uint32_t index = 0; index < network->nodes->len; index++)
		if (!network_node(network, index)->is_lan &&
		    !(node_id_parse(keys[index], &ids[index]) &&
		      g_hash_table_add(taken, &ids[index])))
			return keys[index];
	return NULL;
}

/* With "spelled", keys give ids where they can. Other nodes get the lowest that are free. */
static void number_nodes(struct network *network, const char *const *keys, bool spelled)
{
	g_autoptr(GHashTable) taken = g_hash_table_new(g_int64_hash, g_int64_equal);
	g_autofree uint32_t *order = g_new(uint32_t, network->nodes->len);
	uint32_t count = 0;
	uint64_t next = 1;

	for (uint32_t index = 0; index < network->nodes->len; index++) {
		struct node *node = network_node(network, index);

		node->has_invented_id = !spelled || !node_id_parse(keys[index], &node->id) ||
					g_hash_table_contains(taken, &node->id);
		if (node->has_invented_id)
			order[count++] = index;
		else
			g_hash_table_add(taken, &node->id);
	}
	if (count)
		qsort_r(order, count, sizeof(*order), compare_keys, (void *)keys);
	for (uint32_t rank = 0; rank < count; rank++) {
		while (g_hash_table_contains(taken, &next))
			next++;
		network_node(network, order[rank])->id = next++;
	}
}

static bool any_spells_id(const struct network *network, const char *const *keys, bool dotted)
{
	uint64_t id;

	for (uint32_t index = 0; index < network->nodes->len; index++)
		if ((!dotted || strchr(keys[index], '.')) && node_id_parse(keys[index], &id))
			return true;
	return false;
}

static void note_misfit(struct network *network, const char *misfit)
{
	network_note(
		network,
		"\"%.60s\" is no router ID, or repeats one, so none serves as an id. The root and the paths may differ from the real ones.",
		misfit);
}

static const char **list_names(const struct network *network)
{
	const char **names = g_new(const char *, network->nodes->len);

	for (uint32_t index = 0; index < network->nodes->len; index++)
		names[index] = network_name(network, index);
	return names;
}

static void ids_from_keys(struct network *network, const char *const *keys)
{
	const char *misfit = find_misfit(network, keys);

	if (misfit && any_spells_id(network, keys, false))
		note_misfit(network, misfit);
	number_nodes(network, keys, !misfit);
	network->has_made_up_ids = misfit || !any_spells_id(network, keys, true);
}

void ids_from_order(struct network *network)
{
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		network_node(network, index)->id = index;
		network_node(network, index)->has_invented_id = true;
	}
	network->has_made_up_ids = true;
}

void ids_prefer_router_ids(struct network *network, const char *const *keys)
{
	g_autofree const char **names = list_names(network);
	const char *misfit = find_misfit(network, names);
	bool in_names = any_spells_id(network, names, true) &&
			!(keys && any_spells_id(network, keys, true));

	if (in_names && misfit)
		note_misfit(network, misfit);
	if (in_names && !misfit)
		ids_from_keys(network, names);
	else if (keys)
		ids_from_keys(network, keys);
}
