// SPDX-License-Identifier: GPL-2.0-or-later
/* Collects what the nodes of an area say, and sorts it into a topology. */
#include "mrtd/topology/builder.h"

#include <stdlib.h>
#include <string.h>

#include "mrtd/topology/array.h"
#include "mrtd/topology/pairing.h"

/* One call's worth of facts on a node. It owns its name and advert. */
struct node_fact {
	struct topology_node node;
	uint32_t part;
	bool adds_node;
};

struct border_fact {
	struct node_key abr;
	struct topology_border border;
};

struct topology_builder {
	struct topology *topology;
	struct growing_array node_facts;
	struct growing_array halves;
	struct growing_array marks;
	struct growing_array border_facts;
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

void builder_free(struct topology_builder *builder)
{
	struct node_fact *facts;

	if (!builder)
		return;
	facts = builder->node_facts.items;
	for (uint32_t i = 0; i < builder->node_facts.count; i++)
		topology_node_clear(&facts[i].node);
	free(facts);
	free(builder->halves.items);
	free(builder->marks.items);
	free(builder->border_facts.items);
	topology_free(builder->topology);
	free(builder);
}

void builder_fail(struct topology_builder *builder)
{
	builder->failed = true;
}

static void add_node_fact(struct topology_builder *builder, struct node_fact fact)
{
	if (growing_array_append(&builder->node_facts, &fact, sizeof(fact)))
		return;
	topology_node_clear(&fact.node);
	builder_fail(builder);
}

void builder_add_node(struct topology_builder *builder, const struct node_key *node, uint32_t flags)
{
	builder_add_node_part(builder, node, 0, flags);
}

void builder_add_node_part(struct topology_builder *builder, const struct node_key *node,
			   uint32_t part, uint32_t flags)
{
	struct node_fact fact = { .node.key = *node, .part = part, .adds_node = true };

	fact.node.drained = flags & (BUILDER_DRAINED | BUILDER_NO_TRANSIT);
	fact.node.no_transit = flags & BUILDER_NO_TRANSIT;
	add_node_fact(builder, fact);
}

void builder_add_name(struct topology_builder *builder, const struct node_key *node,
		      const char *name, size_t length)
{
	struct node_fact fact = { .node.key = *node };

	if (length == 0)
		return;
	if (!topology_node_set_name(&fact.node, name, length))
		builder_fail(builder);
	add_node_fact(builder, fact);
}

void builder_add_half_link(struct topology_builder *builder, const struct half_link *half)
{
	if (!growing_array_append(&builder->halves, half, sizeof(*half)))
		builder_fail(builder);
}

void builder_add_advert(struct topology_builder *builder, const struct node_key *node,
			const struct advert *advert)
{
	struct node_fact fact = { .node.key = *node };

	if (!topology_node_set_advert(&fact.node, advert))
		builder_fail(builder);
	add_node_fact(builder, fact);
	builder_add_marks(builder, node, advert);
}

static void add_mark(struct topology_builder *builder, struct link_mark mark)
{
	if (!growing_array_append(&builder->marks, &mark, sizeof(mark)))
		builder_fail(builder);
}

void builder_add_marks(struct topology_builder *builder, const struct node_key *node,
		       const struct advert *advert)
{
	if (advert->all_ineligible)
		add_mark(builder, (struct link_mark){ .node = *node });
	for (uint32_t i = 0; i < advert->ineligible_count; i++) {
		struct link_mark mark = { *node, true, advert->ineligible[i] };

		mark.link.far_end = pairing_marked_end(builder->topology, mark.link.far_end);
		add_mark(builder, mark);
	}
}

void builder_add_border(struct topology_builder *builder, const struct node_key *abr, uint64_t asbr,
			uint32_t cost)
{
	struct border_fact fact = { *abr, { .asbr = asbr, .cost = cost } };

	if (!growing_array_append(&builder->border_facts, &fact, sizeof(fact)))
		builder_fail(builder);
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

static int compare_node_facts(const void *a, const void *b)
{
	const struct node_fact *left = a;
	const struct node_fact *right = b;

	return node_key_compare(&left->node.key, &right->node.key);
}

/* Makes one node of all the facts on it, and takes from them what it keeps. */
static void merge_node_facts(struct topology *topology, struct node_fact *facts, uint32_t count)
{
	struct topology_node merged = { .key = facts[0].node.key };
	struct topology_node *named = NULL;
	struct topology_node *advertising = NULL;
	uint32_t advert_count = 0;
	uint32_t lowest_part = UINT32_MAX;
	bool exists = false;

	for (uint32_t i = 0; i < count; i++)
		if (facts[i].adds_node && facts[i].part < lowest_part)
			lowest_part = facts[i].part;
	for (uint32_t i = 0; i < count; i++) {
		struct topology_node *node = &facts[i].node;

		exists |= facts[i].adds_node;
		if (facts[i].part == lowest_part) {
			merged.drained |= node->drained;
			merged.no_transit |= node->no_transit;
		}
		if (node->name && (!named || strcmp(node->name, named->name) < 0))
			named = node;
		if (node->advert) {
			advertising = node;
			advert_count++;
		}
	}
	if (!exists)
		return;
	if (named) {
		merged.name = named->name;
		named->name = NULL;
	}
	if (advert_count == 1 && !merged.key.pseudonode) {
		merged.advert = advertising->advert;
		advertising->advert = NULL;
	} else {
		topology->malformed_adverts += advert_count;
	}
	topology->nodes[topology->node_count++] = merged;
}

static bool make_nodes(struct topology_builder *builder)
{
	struct topology *topology = builder->topology;
	struct node_fact *facts = builder->node_facts.items;
	uint32_t count = builder->node_facts.count;
	uint32_t most_nodes = 0;
	uint32_t end = 0;

	for (uint32_t i = 0; i < count; i++)
		most_nodes += facts[i].adds_node;
	topology->nodes = items_allocate(most_nodes, sizeof(*topology->nodes));
	if (!topology->nodes)
		return false;
	items_sort(facts, count, sizeof(*facts), compare_node_facts);
	for (uint32_t first = 0; first < count; first = end) {
		while (end < count && compare_node_facts(&facts[first], &facts[end]) == 0)
			end++;
		merge_node_facts(topology, &facts[first], end - first);
	}
	return true;
}

static bool make_borders(struct topology_builder *builder)
{
	struct topology *topology = builder->topology;
	const struct border_fact *facts = builder->border_facts.items;

	topology->borders = items_allocate(builder->border_facts.count, sizeof(*topology->borders));
	if (!topology->borders)
		return false;
	for (uint32_t i = 0; i < builder->border_facts.count; i++) {
		struct topology_border border = facts[i].border;

		border.abr = topology_find_node(topology, &facts[i].abr);
		if (border.abr != TOPOLOGY_NONE)
			topology->borders[topology->border_count++] = border;
	}
	items_sort(topology->borders, topology->border_count, sizeof(*topology->borders),
		   topology_border_compare);
	return true;
}

static int compare_network_id(const void *key, const void *item)
{
	const struct node_key *wanted = key;
	struct node_key found = ((const struct topology_node *)item)->key;

	found.designated_router = wanted->designated_router;
	return node_key_compare(wanted, &found);
}

/* The first of the networks that an OSPFv2 transit link may mean, or TOPOLOGY_NONE. */
static uint32_t first_network(const struct topology *topology, const struct half_link *half)
{
	uint32_t first;

	if (!half->to.pseudonode || half->to.designated_router ||
	    !items_find(&half->to, topology->nodes, topology->node_count, sizeof(*topology->nodes),
			compare_network_id, &first))
		return TOPOLOGY_NONE;
	return first;
}

/*
 * A stale network-LSA may share its Link State ID with the live one (RFC 2328, 13.4). Prefer one
 * whose originator still says that it is the DR there; then, as ospfd does, the lowest router ID.
 */
static bool name_designated_routers(struct topology_builder *builder)
{
	const struct topology *topology = builder->topology;
	struct half_link *halves = builder->halves.items;
	uint32_t *confirmed = items_allocate(topology->node_count, sizeof(*confirmed));

	if (!confirmed)
		return false;
	for (uint32_t i = 0; i < topology->node_count; i++)
		confirmed[i] = TOPOLOGY_NONE;
	for (uint32_t i = 0; i < builder->halves.count; i++) {
		const struct half_link *half = &halves[i];
		uint32_t first = first_network(topology, half);
		struct node_key own = node_key_network(half->local_id, (uint32_t)half->from.id);
		uint32_t network;

		if (first == TOPOLOGY_NONE || half->local_id != half->to.id)
			continue;
		network = topology_find_node(topology, &own);
		if (network < confirmed[first])
			confirmed[first] = network;
	}
	for (uint32_t i = 0; i < builder->halves.count; i++) {
		uint32_t network = first_network(topology, &halves[i]);

		if (network == TOPOLOGY_NONE)
			continue;
		if (confirmed[network] != TOPOLOGY_NONE)
			network = confirmed[network];
		halves[i].to = topology->nodes[network].key;
	}
	free(confirmed);
	return true;
}

struct topology *builder_finish(struct topology_builder *builder)
{
	struct topology *topology = builder->topology;

	if (!builder->failed && make_nodes(builder) && make_borders(builder) &&
	    (topology->area.igp != IGP_OSPF || name_designated_routers(builder)) &&
	    pairing_make_links(topology, builder->halves.items, builder->halves.count,
			       builder->marks.items, builder->marks.count))
		builder->topology = NULL;
	else
		topology = NULL;
	builder_free(builder);
	return topology;
}
