// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds a topology's links again: under this router's adjacencies, and in a later topology. */
#include "mrtd/topology/topology.h"

#include <arpa/inet.h>
#include <stdlib.h>
#include <string.h>

#include "mrtd/topology/array.h"

/* What may tie an adjacency to one of several parallel links, the surest first. */
enum evidence {
	EVIDENCE_LOCAL_ID,
	EVIDENCE_REMOTE_ADDRESS, /* IS-IS with traffic engineering */
	EVIDENCE_METRIC,
	EVIDENCE_ORDER,
	EVIDENCE_COUNT
};

/* A link or an adjacency that is not matched yet. */
struct candidate {
	uint32_t neighbour;
	uint32_t value[EVIDENCE_COUNT]; /* 0 where unknown */
	uint32_t sort_value;		/* that of the evidence in use */
	uint32_t rank;			/* the link's index, or the ifindex */
	uint32_t index;
	bool matched;
};

static int compare_evidence(const struct candidate *a, const struct candidate *b)
{
	return compare_numbers(join_numbers(a->neighbour, a->sort_value),
			       join_numbers(b->neighbour, b->sort_value));
}

static int compare_candidates(const void *a, const void *b)
{
	const struct candidate *left = a;
	const struct candidate *right = b;
	int order = compare_evidence(left, right);

	return order ? order : compare_numbers(left->rank, right->rank);
}

static void sort_candidates(struct growing_array *list, enum evidence evidence)
{
	struct candidate *candidates = list->items;

	for (uint32_t i = 0; i < list->count; i++)
		candidates[i].sort_value = candidates[i].value[evidence];
	items_sort(candidates, list->count, sizeof(*candidates), compare_candidates);
}

static void match_by(enum evidence evidence, struct growing_array *link_list,
		     struct growing_array *adjacency_list, uint32_t *result)
{
	struct candidate *links = link_list->items;
	struct candidate *adjacencies = adjacency_list->items;
	uint32_t next_link = 0;
	uint32_t next_adjacency = 0;

	if (!links || !adjacencies)
		return;
	sort_candidates(link_list, evidence);
	sort_candidates(adjacency_list, evidence);
	while (next_link < link_list->count && next_adjacency < adjacency_list->count) {
		struct candidate *link = &links[next_link];
		struct candidate *adjacency = &adjacencies[next_adjacency];
		int order = compare_evidence(link, adjacency);

		if (link->matched || link->sort_value == 0 || order < 0) {
			next_link++;
		} else if (adjacency->matched || order > 0) {
			next_adjacency++;
		} else {
			link->matched = adjacency->matched = true;
			result[adjacency->index] = link->index;
		}
	}
}

/* OSPF names every link, so there a wrong name is no match, and nothing is guessed. */
static struct candidate link_candidate(const struct topology *topology, uint32_t index, int near)
{
	const struct topology_link *link = &topology->links[index];
	struct candidate candidate = { .neighbour = link->node[!near], .rank = index };

	candidate.index = index;
	candidate.value[EVIDENCE_LOCAL_ID] = link->local_id[near];
	if (topology->area.igp != IGP_ISIS && link->local_id[near])
		return candidate;
	if (!link->ambiguous)
		candidate.value[EVIDENCE_REMOTE_ADDRESS] = link->local_id[!near];
	candidate.value[EVIDENCE_METRIC] = link->metric[near];
	candidate.value[EVIDENCE_ORDER] = 1;
	return candidate;
}

static struct candidate adjacency_candidate(const struct igp_adjacency *adjacency, uint32_t index,
					    uint32_t neighbour)
{
	struct candidate candidate = { .neighbour = neighbour, .rank = adjacency->ifindex };
	uint32_t address;

	memcpy(&address, adjacency->ipv4.bytes, sizeof(address));
	candidate.index = index;
	candidate.value[EVIDENCE_LOCAL_ID] = adjacency->local_id;
	candidate.value[EVIDENCE_REMOTE_ADDRESS] = ntohl(address);
	candidate.value[EVIDENCE_METRIC] = adjacency->metric;
	candidate.value[EVIDENCE_ORDER] = 1;
	return candidate;
}

bool topology_match_adjacencies(const struct topology *topology, uint32_t self,
				const struct igp_adjacency *adjacencies, size_t count,
				uint32_t *links)
{
	struct growing_array link_list = { 0 };
	struct growing_array adjacency_list = { 0 };
	struct candidate candidate;
	bool sound = true;

	for (uint32_t i = 0; i < count; i++) {
		const struct igp_adjacency *adjacency = &adjacencies[i];
		uint32_t far_end = topology_find_node(
			topology, adjacency->on_lan ? &adjacency->segment : &adjacency->neighbour);
		uint32_t first;

		links[i] = TOPOLOGY_NONE;
		if (area_key_compare(&adjacency->area, &topology->area) != 0 ||
		    !topology_find_links(topology, self, far_end, &first))
			continue;
		candidate = adjacency_candidate(adjacency, i, far_end);
		if (!adjacency->on_lan)
			sound &= growing_array_append(&adjacency_list, &candidate,
						      sizeof(candidate));
		else if (adjacency->segment.pseudonode)
			links[i] = first;
	}
	for (uint32_t i = 0; i < topology->link_count; i++) {
		int near = topology->links[i].node[1] == self;

		if (topology->links[i].node[near] != self)
			continue;
		candidate = link_candidate(topology, i, near);
		sound &= growing_array_append(&link_list, &candidate, sizeof(candidate));
	}
	for (int evidence = 0; sound && evidence < EVIDENCE_COUNT; evidence++)
		match_by(evidence, &link_list, &adjacency_list, links);
	free(link_list.items);
	free(adjacency_list.items);
	return sound;
}

/* All the links between two nodes. */
struct bundle {
	const struct topology_link *links;
	uint32_t count;
};

static struct bundle find_bundle(const struct topology *topology, const struct node_key *a,
				 const struct node_key *b)
{
	uint32_t first;
	uint32_t count = topology_find_links(topology, topology_find_node(topology, a),
					     topology_find_node(topology, b), &first);

	return (struct bundle){ topology->links + first, count };
}

static bool has_names(const struct bundle *bundle)
{
	for (uint32_t i = 0; i < bundle->count; i++) {
		const struct topology_link *link = &bundle->links[i];

		if (link->ambiguous || (link->local_id[0] == 0 && link->local_id[1] == 0))
			return false;
	}
	return true;
}

static uint32_t count_undrained(const struct bundle *bundle)
{
	uint32_t count = 0;

	for (uint32_t i = 0; i < bundle->count; i++)
		count += !bundle->links[i].drained;
	return count;
}

static int compare_names(const void *a, const void *b)
{
	const struct topology_link *left = a;
	const struct topology_link *right = b;

	return compare_numbers(join_numbers(left->local_id[0], left->local_id[1]),
			       join_numbers(right->local_id[0], right->local_id[1]));
}

static int compare_looks(const void *a, const void *b)
{
	const struct topology_link *left = a;
	const struct topology_link *right = b;
	int order = compare_names(a, b);

	return order ? order
		     : compare_numbers(join_numbers(left->metric[0], left->metric[1]),
				       join_numbers(right->metric[0], right->metric[1]));
}

static uint32_t count_alike(const struct bundle *bundle, const struct topology_link *link,
			    item_compare_fn *compare, uint32_t *first)
{
	return items_find(link, bundle->links, bundle->count, sizeof(*link), compare, first);
}

static void find_lost_in_bundle(const struct bundle *before, const struct bundle *after, bool *lost)
{
	bool named = has_names(before) && has_names(after);
	bool shrank =
		after->count < before->count || count_undrained(after) < count_undrained(before);
	uint32_t first;

	for (uint32_t i = 0; i < before->count; i++) {
		const struct topology_link *link = &before->links[i];

		if (named)
			lost[i] = !count_alike(after, link, compare_names, &first) ||
				  (after->links[first].drained && !link->drained);
		else
			lost[i] =
				shrank && count_alike(after, link, compare_looks, &first) <
						  count_alike(before, link, compare_looks, &first);
	}
}

void topology_find_lost_links(const struct topology *before, const struct topology *after,
			      bool *lost)
{
	for (uint32_t first = 0; first < before->link_count;) {
		const struct node_key *low = &before->nodes[before->links[first].node[0]].key;
		const struct node_key *high = &before->nodes[before->links[first].node[1]].key;
		struct bundle earlier = find_bundle(before, low, high);
		struct bundle later = find_bundle(after, low, high);

		find_lost_in_bundle(&earlier, &later, &lost[first]);
		first += earlier.count;
	}
}
