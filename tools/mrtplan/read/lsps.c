// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the system ID behind each name of an IS-IS dump, and builds the graph of one level. */
#include "tools/mrtplan/read/lsps.h"

#include <string.h>

#include "mrtd/topology/builder.h"
#include "tools/mrtplan/read/areas.h"

/* isisd and IOS show this much of a host name in an LSP ID. */
#define SHOWN_NAME_LENGTH 14
#define NEXT_SYSTEM 0x100
#define UNKNOWN_SYSTEM (LARGEST_NODE_ID & ~UINT64_C(0xff))

struct level {
	const struct lsps *lsps;
	struct reader *reader;
	GPtrArray *list;	/* its live LSPs */
	GHashTable *system_ids; /* by the names in those */
	GHashTable *by_id;	/* a system ID to a GPtrArray of its LSPs */
	GHashTable *halves;	/* a key from half_key() to its struct lsp_neighbour */
	GHashTable *made_up;	/* of system IDs */
};

bool system_id_parse(const char *text, uint64_t *id)
{
	return strlen(text) == strlen("0000.0000.0000") && text[4] == '.' &&
	       node_id_parse(text, id);
}

GHashTable *lsps_new_table(void)
{
	return g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
				     (GDestroyNotify)g_array_unref);
}

static uint64_t id_at(const GArray *ids, unsigned int index)
{
	return ((uint64_t *)(void *)ids->data)[index];
}

void lsps_name_system(GHashTable *table, const char *name, uint64_t id)
{
	for (int is_cut = 0; is_cut < 2; is_cut++) {
		g_autofree char *key = is_cut ? g_strndup(name, SHOWN_NAME_LENGTH) : g_strdup(name);
		GArray *ids = g_hash_table_lookup(table, key);

		if (!ids) {
			ids = g_array_new(FALSE, FALSE, sizeof(id));
			g_hash_table_insert(table, g_steal_pointer(&key), ids);
		}
		if (!ids->len || id_at(ids, ids->len - 1) != id)
			g_array_append_val(ids, id);
	}
}

/*
 * Names get cut, and need not be unique. But LSPs come in the order of their system IDs. So even
 * an ID that must be made up can stand where the real one does.
 */
static bool find_system_id(struct level *level, struct lsp *lsp, const struct lsp *previous)
{
	const char *name = lsp->host_name ? lsp->host_name : lsp->system;
	const GArray *ids = g_hash_table_lookup(level->lsps->system_ids, name);

	if (system_id_parse(lsp->system, &lsp->system_id))
		return true;
	lsp->system_id = previous ? previous->system_id : 0;
	if ((lsp->pseudonode || lsp->fragment) && previous &&
	    !strcmp(lsp->system, previous->system))
		return true;
	if (!ids && !level->lsps->is_from_frr) {
		lsp->system_id = (lsp->system_id + NEXT_SYSTEM) & LARGEST_NODE_ID;
		g_hash_table_add(level->made_up, &lsp->system_id);
		return true;
	}
	lsp->system_id = ids && ids->len == 1 ? id_at(ids, 0) : UINT64_MAX;
	for (unsigned int at = 0; ids && at < ids->len; at++)
		if (!previous || id_at(ids, at) > previous->system_id)
			lsp->system_id = MIN(lsp->system_id, id_at(ids, at));
	return lsp->system_id != UINT64_MAX ||
	       reader_fail(
		       level->reader, lsp->line,
		       "the system ID of \"%.60s\" is unknown; put the output of \"show isis hostname\" before the database",
		       name);
}

static void index_lsp(struct level *level, struct lsp *lsp)
{
	if (!g_hash_table_contains(level->by_id, &lsp->system_id))
		g_hash_table_insert(level->by_id, &lsp->system_id, g_ptr_array_new());
	g_ptr_array_add(g_hash_table_lookup(level->by_id, &lsp->system_id), lsp);
	lsps_name_system(level->system_ids, lsp->system, lsp->system_id);
	if (lsp->host_name)
		lsps_name_system(level->system_ids, lsp->host_name, lsp->system_id);
}

static bool identify_systems(struct level *level)
{
	g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	const struct lsp *previous = NULL;

	for (unsigned int at = 0; at < level->list->len; at++) {
		struct lsp *lsp = level->list->pdata[at];
		bool is_new;

		if (!find_system_id(level, lsp, previous))
			return false;
		is_new = g_hash_table_add(seen, g_strdup_printf("%" G_GUINT64_FORMAT " %u",
								lsp->system_id | lsp->pseudonode,
								lsp->fragment));
		if (!is_new || (previous && previous->heading != lsp->heading))
			return reader_fail(
				level->reader, lsp->line,
				"this LSP belongs to a second database of its level; dump one instance, once, on one router");
		index_lsp(level, lsp);
		previous = lsp;
	}
	return true;
}

static char *half_key(uint64_t from, uint64_t to, uint32_t metric, uint32_t address)
{
	return g_strdup_printf("%" G_GUINT64_FORMAT " %" G_GUINT64_FORMAT " %u %u", from, to,
			       metric, address);
}

static bool may_name(const struct lsp_neighbour *neighbour, const struct lsp *lsp)
{
	return neighbour->pseudonode == lsp->pseudonode &&
	       (!strcmp(neighbour->system, lsp->system) ||
		!g_strcmp0(neighbour->system, lsp->host_name) ||
		(strlen(neighbour->system) == SHOWN_NAME_LENGTH &&
		 g_str_has_prefix(lsp->system, neighbour->system)));
}

/* Whether a system lists the other end of the link that an LSP's neighbour stands for. */
static bool answers(const struct level *level, uint64_t system, const struct lsp *lsp,
		    const struct lsp_neighbour *neighbour)
{
	const GPtrArray *parts = g_hash_table_lookup(level->by_id, &system);

	for (unsigned int part = 0; part < parts->len; part++) {
		const struct lsp *other = parts->pdata[part];
		const struct lsp_neighbour *back =
			(struct lsp_neighbour *)(void *)other->neighbours->data;

		for (unsigned int at = 0; at < other->neighbours->len; at++)
			if (other != lsp && other->pseudonode == neighbour->pseudonode &&
			    may_name(&back[at], lsp) &&
			    (!neighbour->remote_address ||
			     back[at].address == neighbour->remote_address))
				return true;
	}
	return false;
}

/* A name that was cut may fit several systems, of which one should list the link too. */
static bool find_neighbour(const struct level *level, const struct lsp *lsp,
			   const struct lsp_neighbour *neighbour, uint64_t *system)
{
	const GArray *ids = g_hash_table_lookup(level->system_ids, neighbour->system);
	unsigned int fitting = 0;

	*system = UNKNOWN_SYSTEM;
	if (system_id_parse(neighbour->system, system))
		return true;
	for (unsigned int at = 0; ids && at < ids->len; at++) {
		if (ids->len == 1 || answers(level, id_at(ids, at), lsp, neighbour)) {
			*system = id_at(ids, at);
			fitting++;
		}
	}
	return fitting <= 1 ||
	       reader_fail(
		       level->reader, lsp->line,
		       "this LSP's neighbour \"%.60s\" could be any of %u systems, as their names are cut or equal; dump the database without host names",
		       neighbour->system, fitting);
}

static bool add_neighbour(struct level *level, struct topology_builder *builder,
			  const struct lsp *lsp, struct lsp_neighbour *neighbour)
{
	uint64_t system;
	struct half_link half = {
		.from = node_key_isis(lsp->system_id | lsp->pseudonode),
		.metric = neighbour->metric,
		.local_id = neighbour->address,
		.narrow = neighbour->is_narrow,
	};

	if (!find_neighbour(level, lsp, neighbour, &system))
		return false;
	half.to = node_key_isis(system | neighbour->pseudonode);
	if (neighbour->address && neighbour->remote_address)
		half.tag = half_link_tag_of_ends(&half, neighbour->remote_address);
	builder_add_half_link(builder, &half);
	g_hash_table_insert(level->halves,
			    half_key(half.from.id, half.to.id, half.metric, half.local_id),
			    neighbour);
	return true;
}

/* As in the daemon, only fragment 0 makes a node, and a LAN's flags never count (RFC 3787, 4). */
static bool add_lsp(struct level *level, struct topology_builder *builder, const struct lsp *lsp)
{
	struct node_key node = node_key_isis(lsp->system_id | lsp->pseudonode);
	bool forwards = !lsp->is_overloaded && (lsp->speaks_ip || !level->lsps->is_from_frr);
	bool is_made_up = g_hash_table_contains(level->made_up, &lsp->system_id);
	const char *host = lsp->host_name ? lsp->host_name : lsp->system;
	g_autofree char *name = lsp->pseudonode ? g_strdup_printf("%s.%02x", host, lsp->pseudonode)
						: g_strdup(host);
	uint64_t id;

	if (!lsp->fragment)
		builder_add_node(builder, &node,
				 forwards || lsp->pseudonode ? 0 : BUILDER_NO_TRANSIT);
	if (lsp->pseudonode ? is_made_up
			    : lsp->host_name || (!lsp->fragment && !system_id_parse(host, &id)))
		builder_add_name(builder, &node, name, strlen(name));
	if (lsp->has_other_topologies)
		builder_note(builder, BUILDER_MULTI_TOPOLOGY);
	for (unsigned int at = 0; at < lsp->neighbours->len; at++)
		if (!add_neighbour(level, builder, lsp,
				   (struct lsp_neighbour *)(void *)lsp->neighbours->data + at))
			return false;
	return true;
}

static void add_properties(const struct level *level, const struct topology *topology,
			   uint32_t index)
{
	const struct topology_link *from = &topology->links[index];
	struct network *network = level->reader->network;
	struct link *link = network_link(network, index);

	for (int side = 0; side < 2; side++) {
		g_autofree char *key = half_key(topology->nodes[from->node[side]].key.id,
						topology->nodes[from->node[!side]].key.id,
						from->metric[side], from->local_id[side]);
		const struct lsp_neighbour *half = g_hash_table_lookup(level->halves, key);

		if (half && half->capacity > 0) {
			link->capacities[side] = half->capacity;
			network->traffic_unit = "Mbit/s";
			network_describe(&network->capacity_source,
					 "the IGP's maximum bandwidth, in Mbit/s");
		}
		if (half && half->latency > 0) {
			link->latency = link->has_latency ? (link->latency + half->latency) / 2
							  : half->latency;
			link->has_latency = true;
			network_describe(&network->latency_source, "the IGP's link delay");
		}
	}
	for (int side = 0; side < 2; side++)
		if (link->capacities[side] == 0)
			link->capacities[side] = link->capacities[!side];
}

static void mark_made_up_ids(const struct level *level)
{
	struct network *network = level->reader->network;

	for (uint32_t index = 0; index < network->nodes->len; index++) {
		struct node *node = network_node(network, index);
		uint64_t system = node->id & UNKNOWN_SYSTEM;

		node->has_invented_id = g_hash_table_contains(level->made_up, &system);
		network->has_made_up_ids |= node->has_invented_id;
	}
	if (network->has_made_up_ids)
		network_note(
			network,
			"System IDs were made up, in the order of the LSPs. For the real ones, add the output of \"show isis hostname\".");
}

static bool build_level(struct level *level, const struct area_key *key)
{
	struct topology_builder *builder = builder_new(key);
	struct topology *topology;
	bool good =
		builder ? identify_systems(level) : reader_fail(level->reader, 0, "out of memory");

	for (unsigned int at = 0; good && at < level->list->len; at++)
		good = add_lsp(level, builder, level->list->pdata[at]);
	topology = builder ? builder_finish(builder) : NULL;
	if (good && !topology)
		return reader_fail(level->reader, 0, "out of memory");
	good = good && network_from_topology(level->reader, topology, NULL);
	for (uint32_t index = 0; good && index < topology->link_count; index++)
		add_properties(level, topology, index);
	mark_made_up_ids(level);
	topology_free(topology);
	return good;
}

/* A first fragment without details is a line of a summary; another adds nothing. */
static bool is_live(const struct lsp *lsp)
{
	return lsp->level && lsp->has_details && !lsp->is_purged;
}

static bool belongs_to(const struct lsp *lsp, const struct area_choice *choice)
{
	return lsp->level == choice->key.id && lsp->instance == choice->instance;
}

static size_t list_levels(const struct lsps *lsps, struct area_choice *choices)
{
	size_t count = 0;

	for (unsigned int at = 0; at < lsps->list->len && count < MOST_AREAS; at++) {
		const struct lsp *lsp = lsps->list->pdata[at];
		size_t index = 0;

		while (index < count && !belongs_to(lsp, &choices[index]))
			index++;
		if (index == count && is_live(lsp))
			choices[count++] =
				(struct area_choice){ { .id = lsp->level, .igp = IGP_ISIS },
						      .instance = lsp->instance };
	}
	return count;
}

bool lsps_build(const struct lsps *lsps)
{
	g_autoptr(GPtrArray) list = g_ptr_array_new();
	g_autoptr(GHashTable) system_ids = lsps_new_table();
	g_autoptr(GHashTable) halves = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GHashTable) made_up = g_hash_table_new(g_int64_hash, g_int64_equal);
	g_autoptr(GHashTable) by_id = g_hash_table_new_full(g_int64_hash, g_int64_equal, NULL,
							    (GDestroyNotify)g_ptr_array_unref);
	g_autofree struct area_choice *choices = g_new(struct area_choice, MOST_AREAS);
	struct level level = { lsps, lsps->reader, list, system_ids, by_id, halves, made_up };
	size_t count = list_levels(lsps, choices), chosen;

	if (!count && lsps->list->len)
		return reader_fail(lsps->reader, 0,
				   "this is only a summary; use \"show isis database detail\"");
	if (!area_choose(lsps->reader, choices, count, &chosen))
		return false;
	for (unsigned int at = 0; at < lsps->list->len; at++)
		if (is_live(lsps->list->pdata[at]) &&
		    belongs_to(lsps->list->pdata[at], &choices[chosen]))
			g_ptr_array_add(list, lsps->list->pdata[at]);
	return build_level(&level, &choices[chosen].key);
}
