// SPDX-License-Identifier: GPL-2.0-or-later
/* Joins half-links into links, by the rules of doc/topology.md. */
#include "mrtd/topology/builder_private.h"

#include <stdlib.h>

#define OSPF_DRAINED_METRIC 0xFFFF   /* RFC 7812, 7.3.1 */
#define ISIS_DRAINED_METRIC 0xFFFFFE /* likewise; isisd also routes over 0xFFFFFF */

struct node_traits {
	bool has_marks;
	bool has_usable_link;
};

/* What one node lists towards one neighbour, and is still unpaired. */
struct end_list {
	struct link_end *ends;
	uint32_t count;
};

uint64_t half_link_tag_of_ends(const struct half_link *half, uint32_t remote_id)
{
	if (node_key_compare(&half->from, &half->to) < 0)
		return join_numbers(half->local_id, remote_id);
	return join_numbers(remote_id, half->local_id);
}

uint64_t half_link_tag_of_subnet(uint32_t subnet, uint32_t length)
{
	/* No interface has an address this high, so the two kinds of tag never meet. */
	return join_numbers(UINT32_MAX - length, subnet);
}

static int compare_marks_by_nodes(const void *a, const void *b)
{
	const struct link_mark *left = a;
	const struct link_mark *right = b;

	return compare_numbers(join_numbers(left->from, left->to),
			       join_numbers(right->from, right->to));
}

static int compare_marks(const void *a, const void *b)
{
	const struct link_mark *left = a;
	const struct link_mark *right = b;
	int order = compare_marks_by_nodes(a, b);

	return order ? order : compare_numbers(left->local_id, right->local_id);
}

/* Where the mark or the link lacks a local id, the far end alone decides. */
static bool is_marked(const struct link_end *end, const struct link_mark *marks, uint32_t count)
{
	struct link_mark whole_node = { end->from, TOPOLOGY_NONE, 0 };
	struct link_mark whole_neighbour = { end->from, end->to, 0 };
	struct link_mark this_link = { end->from, end->to, end->local_id };
	uint32_t first;

	return items_find(&whole_node, marks, count, sizeof(*marks), compare_marks, &first) ||
	       items_find(&whole_neighbour, marks, count, sizeof(*marks), compare_marks, &first) ||
	       items_find(&this_link, marks, count, sizeof(*marks),
			  end->local_id ? compare_marks : compare_marks_by_nodes, &first);
}

/* 0 if the lower of its two nodes lists it. */
static int side_of(const struct link_end *end)
{
	return end->from > end->to;
}

static uint64_t nodes_of(const struct link_end *end)
{
	return side_of(end) ? join_numbers(end->to, end->from) : join_numbers(end->from, end->to);
}

static uint64_t nodes_and_side_of(const void *end)
{
	return nodes_of(end) << 1 | (uint64_t)side_of(end);
}

static int compare_ends_by_metric(const void *a, const void *b)
{
	const struct link_end *left = a;
	const struct link_end *right = b;

	return compare_numbers(join_numbers(left->metric, left->local_id),
			       join_numbers(right->metric, right->local_id));
}

static int compare_ends(const void *a, const void *b)
{
	const struct link_end *left = a;
	const struct link_end *right = b;
	int order = compare_numbers(nodes_and_side_of(left), nodes_and_side_of(right));

	if (order == 0)
		order = compare_numbers(left->narrow, right->narrow);
	if (order == 0)
		order = compare_numbers(left->tag, right->tag);
	if (order == 0)
		order = compare_ends_by_metric(a, b);
	return order ? order : compare_numbers(left->needs_tag, right->needs_tag);
}

static uint32_t drained_metric(const struct topology *topology)
{
	return topology->area.igp == IGP_ISIS ? ISIS_DRAINED_METRIC : OSPF_DRAINED_METRIC;
}

static void add_link(struct topology *topology, const struct link_end *low,
		     const struct link_end *high, bool ambiguous, bool ineligible)
{
	uint32_t drained = drained_metric(topology);

	topology->links[topology->link_count++] = (struct topology_link){
		.node = { low->from, high->from },
		.metric = { low->metric, high->metric },
		.local_id = { low->local_id, high->local_id },
		.drained = low->metric >= drained || high->metric >= drained,
		.ineligible = ineligible,
		.ambiguous = ambiguous,
	};
}

/* Wide ends sort first, and make the narrow ones after them repeats. */
static void drop_narrow_repeats(struct end_list *list)
{
	if (list->count == 0 || list->ends[0].narrow)
		return;
	while (list->ends[list->count - 1].narrow)
		list->count--;
}

static uint32_t count_with_tag(const struct end_list *list, uint32_t first, uint64_t tag)
{
	uint32_t end = first;

	while (end < list->count && list->ends[end].tag == tag)
		end++;
	return end - first;
}

/* Pairs the cheapest with the cheapest, and so on. What is left over is one-way. */
static void pair_by_rule(struct topology *topology, struct end_list sides[2])
{
	uint32_t pairs = sides[0].count < sides[1].count ? sides[0].count : sides[1].count;
	uint32_t total = sides[0].count + sides[1].count;
	bool marked = false;

	for (int side = 0; side < 2; side++) {
		items_sort(sides[side].ends, sides[side].count, sizeof(struct link_end),
			   compare_ends_by_metric);
		for (uint32_t i = 0; i < sides[side].count; i++)
			marked |= sides[side].ends[i].marked;
	}
	for (uint32_t i = 0; i < pairs; i++)
		add_link(topology, &sides[0].ends[i], &sides[1].ends[i], total > 2, marked);
	topology->one_way_links += total - 2 * pairs;
}

static uint64_t tag_at(const struct end_list *list, uint32_t index)
{
	return index < list->count ? list->ends[index].tag : UINT64_MAX;
}

/* Moves the ends that may still be paired by rule to the front of their list. */
static void keep_unpaired(struct topology *topology, const struct end_list *run,
			  struct end_list *kept)
{
	for (uint32_t i = 0; i < run->count; i++) {
		if (run->ends[i].needs_tag)
			topology->one_way_links++;
		else
			kept->ends[kept->count++] = run->ends[i];
	}
}

/* Both sides are sorted by tag. Ends that share a tag with the other side pair among themselves. */
static void pair_neighbours(struct topology *topology, struct end_list sides[2])
{
	struct end_list rest[2] = { { sides[0].ends, 0 }, { sides[1].ends, 0 } };
	uint32_t next[2] = { 0, 0 };

	drop_narrow_repeats(&sides[0]);
	drop_narrow_repeats(&sides[1]);
	while (next[0] < sides[0].count || next[1] < sides[1].count) {
		uint64_t tag = tag_at(&sides[0], next[0]);
		struct end_list runs[2];

		if (tag_at(&sides[1], next[1]) < tag)
			tag = tag_at(&sides[1], next[1]);
		for (int side = 0; side < 2; side++) {
			runs[side].ends = sides[side].ends + next[side];
			runs[side].count = count_with_tag(&sides[side], next[side], tag);
			next[side] += runs[side].count;
		}
		if (tag != 0 && runs[0].count && runs[1].count) {
			pair_by_rule(topology, runs);
		} else {
			keep_unpaired(topology, &runs[0], &rest[0]);
			keep_unpaired(topology, &runs[1], &rest[1]);
		}
	}
	pair_by_rule(topology, rest);
}

static void pair_ends(struct topology *topology, struct link_end *ends, uint32_t count)
{
	uint32_t end = 0;

	items_sort_by_lead(ends, count, sizeof(*ends), nodes_and_side_of, compare_ends);
	for (uint32_t first = 0; first < count; first = end) {
		struct end_list sides[2] = { { &ends[first], 0 }, { NULL, 0 } };
		uint32_t first_link = topology->link_count;

		for (; end < count && nodes_of(&ends[first]) == nodes_of(&ends[end]); end++)
			sides[side_of(&ends[end])].count++;
		sides[1].ends = sides[0].ends + sides[0].count;
		pair_neighbours(topology, sides);
		items_sort(topology->links + first_link, topology->link_count - first_link,
			   sizeof(*topology->links), topology_link_compare);
	}
}

/* An OSPF router is drained if every link that it lists has the largest cost (RFC 7812, 7.3.1). */
static void drain_max_metric_routers(struct topology *topology, const struct link_end *ends,
				     uint32_t count, struct node_traits *traits)
{
	for (uint32_t i = 0; i < count; i++)
		traits[ends[i].from].has_usable_link |= ends[i].metric != OSPF_DRAINED_METRIC;
	for (uint32_t i = 0; i < count; i++)
		if (!traits[ends[i].from].has_usable_link)
			topology->nodes[ends[i].from].drained = true;
}

bool pairing_make_links(struct topology *topology, struct link_end *ends, uint32_t end_count,
			struct link_mark *marks, uint32_t mark_count)
{
	struct node_traits *traits = items_allocate(topology->node_count, sizeof(*traits));

	topology->links = items_allocate(end_count / 2, sizeof(*topology->links));
	if (!traits || !topology->links) {
		free(traits);
		return false;
	}
	items_sort(marks, mark_count, sizeof(*marks), compare_marks);
	for (uint32_t i = 0; i < mark_count; i++)
		traits[marks[i].from].has_marks = true;
	for (uint32_t i = 0; i < end_count; i++)
		ends[i].marked =
			traits[ends[i].from].has_marks && is_marked(&ends[i], marks, mark_count);
	if (topology->area.igp != IGP_ISIS)
		drain_max_metric_routers(topology, ends, end_count, traits);
	pair_ends(topology, ends, end_count);
	free(traits);
	return true;
}
