// SPDX-License-Identifier: GPL-2.0-or-later
/* Owns, searches, prunes and digests a finished topology. */
#include "mrtd/topology/topology.h"

#include <stdlib.h>
#include <string.h>

#include "mrtd/topology/array.h"

bool topology_node_set_name(struct topology_node *node, const char *name, size_t length)
{
	node->name = malloc(length + 1);
	if (!node->name)
		return false;
	memcpy(node->name, name, length);
	node->name[length] = '\0';
	for (size_t i = 0; i < length; i++)
		if (name[i] < ' ' || name[i] > '~')
			node->name[i] = '?';
	return true;
}

/* The marks share the advert's allocation. */
bool topology_node_set_advert(struct topology_node *node, const struct advert *advert)
{
	size_t marks_size = advert->ineligible_count * sizeof(*advert->ineligible);

	node->advert = malloc(sizeof(*advert) + marks_size);
	if (!node->advert)
		return false;
	*node->advert = *advert;
	node->advert->ineligible = (struct ineligible_link *)(node->advert + 1);
	if (marks_size)
		memcpy(node->advert->ineligible, advert->ineligible, marks_size);
	return true;
}

void topology_node_clear(struct topology_node *node)
{
	free(node->name);
	free(node->advert);
	node->name = NULL;
	node->advert = NULL;
}

void topology_free(struct topology *topology)
{
	if (!topology)
		return;
	for (uint32_t i = 0; i < topology->node_count; i++)
		topology_node_clear(&topology->nodes[i]);
	free(topology->nodes);
	free(topology->links);
	free(topology->borders);
	free(topology);
}

int topology_node_compare(const void *a, const void *b)
{
	const struct topology_node *left = a;
	const struct topology_node *right = b;

	return node_key_compare(&left->key, &right->key);
}

static int compare_ends(const uint32_t a[2], const uint32_t b[2])
{
	return compare_numbers(join_numbers(a[0], a[1]), join_numbers(b[0], b[1]));
}

static uint32_t link_flags(const struct topology_link *link)
{
	return (uint32_t)(link->drained << 2 | link->ambiguous << 1 | link->ineligible);
}

int topology_link_compare(const void *a, const void *b)
{
	const struct topology_link *left = a;
	const struct topology_link *right = b;
	int order = compare_ends(left->node, right->node);

	if (order == 0)
		order = compare_ends(left->local_id, right->local_id);
	if (order == 0)
		order = compare_ends(left->metric, right->metric);
	return order ? order : compare_numbers(link_flags(left), link_flags(right));
}

int topology_border_compare(const void *a, const void *b)
{
	const struct topology_border *left = a;
	const struct topology_border *right = b;

	if (left->asbr != right->asbr)
		return compare_numbers(left->asbr, right->asbr);
	return compare_numbers(join_numbers(left->abr, left->cost),
			       join_numbers(right->abr, right->cost));
}

uint32_t topology_find_node(const struct topology *topology, const struct node_key *key)
{
	const struct topology_node wanted = { .key = *key };
	const struct topology_node *node;

	if (topology->node_count == 0)
		return TOPOLOGY_NONE;
	node = bsearch(&wanted, topology->nodes, topology->node_count, sizeof(*node),
		       topology_node_compare);
	return node ? (uint32_t)(node - topology->nodes) : TOPOLOGY_NONE;
}

static int compare_nodes_with_link(const void *nodes, const void *link)
{
	return compare_ends(nodes, ((const struct topology_link *)link)->node);
}

uint32_t topology_find_links(const struct topology *topology, uint32_t a, uint32_t b,
			     uint32_t *first)
{
	uint32_t nodes[2] = { a < b ? a : b, a < b ? b : a };

	return items_find(nodes, topology->links, topology->link_count, sizeof(*topology->links),
			  compare_nodes_with_link, first);
}

static int compare_asbr_with_border(const void *asbr, const void *border)
{
	return compare_numbers(*(const uint64_t *)asbr,
			       ((const struct topology_border *)border)->asbr);
}

uint32_t topology_find_borders(const struct topology *topology, uint64_t asbr,
			       const struct topology_border **first)
{
	uint32_t index;
	uint32_t count = items_find(&asbr, topology->borders, topology->border_count,
				    sizeof(*topology->borders), compare_asbr_with_border, &index);

	*first = count ? &topology->borders[index] : NULL;
	return count;
}

/* Union-find with path halving. */
static uint32_t find_component(uint32_t *parent, uint32_t node)
{
	while (parent[node] != node) {
		parent[node] = parent[parent[node]];
		node = parent[node];
	}
	return node;
}

/* Keeps the nodes that have a new index. Their order stays, and so does all other order. */
static void renumber(struct topology *topology, const uint32_t *new_index)
{
	const struct topology old = *topology;

	topology->node_count = topology->link_count = topology->border_count = 0;
	for (uint32_t i = 0; i < old.node_count; i++) {
		if (new_index[i] == TOPOLOGY_NONE)
			topology_node_clear(&old.nodes[i]);
		else
			topology->nodes[topology->node_count++] = old.nodes[i];
	}
	for (uint32_t i = 0; i < old.link_count; i++) {
		struct topology_link link = old.links[i];

		link.node[0] = new_index[link.node[0]];
		link.node[1] = new_index[link.node[1]];
		if (link.node[0] != TOPOLOGY_NONE)
			topology->links[topology->link_count++] = link;
	}
	for (uint32_t i = 0; i < old.border_count; i++) {
		struct topology_border border = old.borders[i];

		border.abr = new_index[border.abr];
		if (border.abr != TOPOLOGY_NONE)
			topology->borders[topology->border_count++] = border;
	}
}

/* Overloaded routers do not stop the search, or its result would depend on where it starts. */
bool topology_keep_reachable(struct topology *topology, const struct node_key *node)
{
	uint32_t start = topology_find_node(topology, node);
	uint32_t *parent = items_allocate(topology->node_count, 2 * sizeof(*parent));
	uint32_t *new_index;
	uint32_t kept = 0;

	if (!parent)
		return false;
	new_index = parent + topology->node_count;
	for (uint32_t i = 0; i < topology->node_count; i++)
		parent[i] = i;
	for (uint32_t i = 0; i < topology->link_count; i++) {
		uint32_t low = find_component(parent, topology->links[i].node[0]);
		uint32_t high = find_component(parent, topology->links[i].node[1]);

		parent[high] = low;
	}
	if (start != TOPOLOGY_NONE)
		start = find_component(parent, start);
	for (uint32_t i = 0; i < topology->node_count; i++)
		new_index[i] = find_component(parent, i) == start ? kept++ : TOPOLOGY_NONE;
	renumber(topology, new_index);
	free(parent);
	return true;
}

uint64_t topology_graph_digest(const struct topology *topology)
{
	uint64_t digest =
		stable_hash_number(0, join_numbers(topology->node_count, topology->link_count));

	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct topology_node *node = &topology->nodes[i];
		uint32_t flags = node->key.pseudonode << 2 | node->no_transit << 1 | node->drained;

		digest = stable_hash_number(digest, node->key.id);
		digest = stable_hash_number(digest,
					    join_numbers(node->key.designated_router, flags));
	}
	for (uint32_t i = 0; i < topology->link_count; i++) {
		const struct topology_link *link = &topology->links[i];

		digest = stable_hash_number(digest, join_numbers(link->node[0], link->node[1]));
		digest = stable_hash_number(digest, join_numbers(link->metric[0], link->metric[1]));
		digest = stable_hash_number(digest,
					    join_numbers(link->local_id[0], link->local_id[1]));
	}
	return digest;
}
