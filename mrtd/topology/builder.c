// SPDX-License-Identifier: GPL-2.0-or-later
/* Collects what the nodes of an area say, and sorts it into a topology. */
#include "mrtd/topology/builder.h"

#include <stdlib.h>
#include <string.h>

#include "mrtd/topology/builder_private.h"

/* Until builder_finish(), ends, marks and borders name nodes by their numbers in the table. */
struct topology_builder {
	struct topology *topology;
	struct node_table table;
	struct growing_array ends;
	struct growing_array marks;
	struct growing_array borders;
	bool failed;
};

struct topology_builder *builder_new(const struct area_key *area)
{
	struct topology_builder *builder = calloc(1, sizeof(*builder));
	struct topology *topology = calloc(1, sizeof(*topology));

	if (!builder || !topology) {
		free(builder);
		free(topology);
		return NULL;
	}
	topology->area = *area;
	builder->topology = topology;
	return builder;
}

static void builder_free(struct topology_builder *builder)
{
	node_table_clear(&builder->table);
	free(builder->ends.items);
	free(builder->marks.items);
	free(builder->borders.items);
	topology_free(builder->topology);
	free(builder);
}

void builder_fail(struct topology_builder *builder)
{
	builder->failed = true;
}

static uint32_t mention(struct topology_builder *builder, const struct node_key *node)
{
	uint32_t number = node_table_mention(&builder->table, node);

	builder->failed |= number == TOPOLOGY_NONE;
	return number;
}

/* Returns NULL when out of memory. */
static struct node_entry *entry_of(struct topology_builder *builder, const struct node_key *node)
{
	uint32_t number = mention(builder, node);

	return number == TOPOLOGY_NONE ? NULL : node_table_entry(&builder->table, number);
}

void builder_add_node(struct topology_builder *builder, const struct node_key *node, uint32_t flags)
{
	builder_add_node_part(builder, node, 0, flags);
}

void builder_add_node_part(struct topology_builder *builder, const struct node_key *node,
			   uint32_t part, uint32_t flags)
{
	struct node_entry *entry = entry_of(builder, node);

	if (!entry || (entry->exists && part > entry->part))
		return;
	if (part < entry->part)
		entry->node.drained = entry->node.no_transit = false;
	entry->exists = true;
	entry->part = part;
	entry->node.drained |= (flags & (BUILDER_DRAINED | BUILDER_NO_TRANSIT)) != 0;
	entry->node.no_transit |= (flags & BUILDER_NO_TRANSIT) != 0;
	entry->node.irregular |= (flags & BUILDER_NO_IPV4 ? FAMILY_IPV4 : 0) |
				 (flags & BUILDER_NO_IPV6 ? FAMILY_IPV6 : 0);
}

void builder_add_name(struct topology_builder *builder, const struct node_key *node,
		      const char *name, size_t length)
{
	struct node_entry *entry = entry_of(builder, node);
	char *earlier;

	if (!entry || length == 0)
		return;
	earlier = entry->node.name;
	if (!topology_node_set_name(&entry->node, name, length)) {
		builder_fail(builder);
	} else if (earlier && strcmp(earlier, entry->node.name) < 0) {
		free(entry->node.name);
		entry->node.name = earlier;
		return;
	}
	free(earlier);
}

void builder_add_half_link(struct topology_builder *builder, const struct half_link *half)
{
	struct link_end end = {
		.from = mention(builder, &half->from),
		.to = mention(builder, &half->to),
		.metric = half->from.pseudonode ? 0 : half->metric, /* RFC 7811, 7 */
		.local_id = half->local_id,
		.tag = half->tag,
		.needs_tag = half->needs_tag,
		.narrow = half->narrow,
	};

	builder->failed |= !growing_array_append(&builder->ends, &end, sizeof(end));
}

void builder_add_advert(struct topology_builder *builder, const struct node_key *node,
			const struct advert *advert)
{
	struct node_entry *entry = entry_of(builder, node);

	if (entry && entry->advert_count++ == 0 && !topology_node_set_advert(&entry->node, advert))
		builder_fail(builder);
	builder_add_marks(builder, node, advert);
}

static void add_mark(struct topology_builder *builder, const struct node_key *node, uint32_t to,
		     uint32_t local_id)
{
	struct link_mark mark = { mention(builder, node), to, local_id };

	builder->failed |= !growing_array_append(&builder->marks, &mark, sizeof(mark));
}

void builder_add_marks(struct topology_builder *builder, const struct node_key *node,
		       const struct advert *advert)
{
	if (advert->all_ineligible)
		add_mark(builder, node, TOPOLOGY_NONE, 0);
	for (uint32_t i = 0; i < advert->ineligible_count; i++)
		add_mark(builder, node, mention(builder, &advert->ineligible[i].far_end),
			 advert->ineligible[i].local_id);
}

void builder_add_border(struct topology_builder *builder, const struct node_key *abr, uint64_t asbr,
			uint32_t cost)
{
	struct topology_border border = { asbr, mention(builder, abr), cost };

	builder->failed |= !growing_array_append(&builder->borders, &border, sizeof(border));
}

void builder_note(struct topology_builder *builder, enum builder_note note)
{
	switch (note) {
	case BUILDER_VIRTUAL_LINK:
		builder->topology->has_virtual_links = true;
		break;
	case BUILDER_MULTI_TOPOLOGY:
		builder->topology->has_multi_topology = true;
		break;
	case BUILDER_MALFORMED_ADVERT:
		builder->topology->malformed_adverts++;
		break;
	}
}

static uint64_t id_of_entry(const void *entry)
{
	return (*(struct node_entry *const *)entry)->node.key.id;
}

static int compare_entries(const void *a, const void *b)
{
	return topology_node_compare(&(*(struct node_entry *const *)a)->node,
				     &(*(struct node_entry *const *)b)->node);
}

static void take_node(struct topology *topology, struct node_entry *entry)
{
	if (entry->advert_count > 1 || entry->node.key.pseudonode) {
		topology->malformed_adverts += entry->advert_count;
		free(entry->node.advert);
		entry->node.advert = NULL;
	}
	entry->index = topology->node_count++;
	topology->nodes[entry->index] = entry->node;
	entry->node = (struct topology_node){ .key = entry->node.key };
}

static bool make_nodes(struct topology *topology, const struct node_table *table)
{
	struct node_entry **sorted = items_allocate(table->entries.count, sizeof(*sorted));
	uint32_t count = 0;

	for (uint32_t i = 0; sorted && i < table->entries.count; i++)
		if (node_table_entry(table, i)->exists)
			sorted[count++] = node_table_entry(table, i);
	topology->nodes = sorted ? items_allocate(count, sizeof(*topology->nodes)) : NULL;
	if (topology->nodes) {
		items_sort_by_lead(sorted, count, sizeof(*sorted), id_of_entry, compare_entries);
		for (uint32_t i = 0; i < count; i++)
			take_node(topology, sorted[i]);
	}
	free(sorted);
	return topology->nodes != NULL;
}

/* An OSPFv2 transit link names its network by Link State ID alone. */
static bool lacks_designated_router(const struct node_entry *entry)
{
	return !entry->exists && entry->node.key.pseudonode && !entry->node.key.designated_router;
}

static uint32_t first_network(const struct topology *topology, const struct node_key *key)
{
	struct topology_node wanted = { .key = *key };
	uint32_t first;

	items_find(&wanted, topology->nodes, topology->node_count, sizeof(wanted),
		   topology_node_compare, &first);
	return first < topology->node_count && topology->nodes[first].key.id == key->id
		       ? first
		       : TOPOLOGY_NONE;
}

/*
 * A stale network-LSA may share its Link State ID with the live one (RFC 2328, 13.4). Prefer one
 * whose originator still says that it is the DR there; then, as ospfd does, the lowest router ID.
 */
static void find_designated_routers(const struct topology_builder *builder)
{
	const struct node_table *table = &builder->table;
	const struct link_end *ends = builder->ends.items;

	for (uint32_t i = 0; i < builder->ends.count; i++) {
		struct node_entry *target = node_table_entry(table, ends[i].to);
		struct node_key own;

		if (!lacks_designated_router(target) || ends[i].local_id != target->node.key.id)
			continue;
		own = node_key_network(
			ends[i].local_id,
			(uint32_t)node_table_entry(table, ends[i].from)->node.key.id);
		if (topology_find_node(builder->topology, &own) < target->index)
			target->index = topology_find_node(builder->topology, &own);
	}
	for (uint32_t i = 0; i < table->entries.count; i++) {
		struct node_entry *target = node_table_entry(table, i);

		if (lacks_designated_router(target) && target->index == TOPOLOGY_NONE)
			target->index = first_network(builder->topology, &target->node.key);
	}
}

static uint32_t index_of(const struct topology_builder *builder, uint32_t number)
{
	return node_table_entry(&builder->table, number)->index;
}

static void resolve_ends(struct topology_builder *builder)
{
	struct topology *topology = builder->topology;
	struct link_end *ends = builder->ends.items;
	uint32_t kept = 0;

	for (uint32_t i = 0; i < builder->ends.count; i++) {
		const struct node_entry *from = node_table_entry(&builder->table, ends[i].from);
		const struct node_entry *to = node_table_entry(&builder->table, ends[i].to);

		if (!from->exists)
			continue;
		if (to->index == TOPOLOGY_NONE || to == from ||
		    (from->node.key.pseudonode && to->node.key.pseudonode)) {
			topology->one_way_links++;
			continue;
		}
		ends[kept] = ends[i];
		ends[kept].from = from->index;
		ends[kept++].to = to->index;
	}
	builder->ends.count = kept;
}

static void resolve_marks(struct topology_builder *builder)
{
	struct link_mark *marks = builder->marks.items;
	uint32_t kept = 0;

	for (uint32_t i = 0; i < builder->marks.count; i++) {
		struct link_mark mark = marks[i];
		bool whole_node = mark.to == TOPOLOGY_NONE;

		mark.from = index_of(builder, mark.from);
		mark.to = whole_node ? TOPOLOGY_NONE : index_of(builder, mark.to);
		if (mark.from != TOPOLOGY_NONE && (whole_node || mark.to != TOPOLOGY_NONE))
			marks[kept++] = mark;
	}
	builder->marks.count = kept;
}

static void make_borders(struct topology_builder *builder)
{
	struct topology *topology = builder->topology;

	topology->borders = builder->borders.items;
	builder->borders.items = NULL;
	for (uint32_t i = 0; i < builder->borders.count; i++) {
		struct topology_border border = topology->borders[i];

		border.abr = index_of(builder, border.abr);
		if (border.abr != TOPOLOGY_NONE)
			topology->borders[topology->border_count++] = border;
	}
	items_sort(topology->borders, topology->border_count, sizeof(*topology->borders),
		   topology_border_compare);
}

/* isisd checks that a link is two-way only on the first hop. */
static void find_one_way_links(const struct topology_builder *builder)
{
	const struct link_end *ends = builder->ends.items;
	struct topology *topology = builder->topology;
	uint32_t first;

	for (uint32_t i = 0; topology->one_way_links && i < builder->ends.count; i++)
		if (!topology_find_links(topology, ends[i].from, ends[i].to, &first))
			topology->nodes[ends[i].from].irregular = FAMILY_IPV4 | FAMILY_IPV6;
}

struct topology *builder_finish(struct topology_builder *builder)
{
	struct topology *topology = NULL;

	if (!builder->failed && make_nodes(builder->topology, &builder->table)) {
		if (builder->topology->area.igp == IGP_OSPF)
			find_designated_routers(builder);
		resolve_ends(builder);
		resolve_marks(builder);
		make_borders(builder);
		if (pairing_make_links(builder->topology, builder->ends.items, builder->ends.count,
				       builder->marks.items, builder->marks.count)) {
			if (builder->topology->area.igp == IGP_ISIS)
				find_one_way_links(builder);
			topology = builder->topology;
			builder->topology = NULL;
		}
	}
	builder_free(builder);
	return topology;
}
