// SPDX-License-Identifier: GPL-2.0-or-later
#include "hops.h"

static int compare_hops(const struct mrt_next_hop *a, const struct mrt_next_hop *b)
{
	return a->link != b->link ? COMPARE(a->link, b->link) : COMPARE(a->router, b->router);
}

static int compare_adjacencies(const void *left, const void *right)
{
	const struct adjacency *a = left, *b = right;
	int order = compare_hops(&a->hop, &b->hop);

	return order ? order : COMPARE(a->metric, b->metric);
}

static int compare_members(const void *left, const void *right)
{
	return COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}

static bool has_flags(const struct mrt_graph *graph, uint32_t arc)
{
	return graph->links.items[graph->details[arc].link].flags;
}

static bool list_arc(struct hop_store *store, const struct mrt_graph *graph, uint32_t source,
		     uint32_t arc)
{
	uint32_t to = graph->arcs[arc].to;
	struct adjacency direct = {
		.hop = { graph->details[arc].link, to },
		.arc = arc,
		.lan = is_pseudonode(graph, to) ? to : NONE,
		.metric = graph->arcs[arc].metric,
		.barred = has_flags(graph, arc),
		.spares = { NONE, NONE },
	};

	if (!APPEND(store->adjacencies, direct))
		return false;
	if (direct.lan == NONE)
		return true;
	for (uint32_t onward = graph->spans[to].first; onward < arcs_end(graph, to); onward++) {
		struct adjacency across = direct;

		across.hop.router = graph->arcs[onward].to;
		across.metric += graph->arcs[onward].metric;
		across.barred |= has_flags(graph, onward) || !(graph->traits[to] & ELIGIBLE);
		if (across.hop.router != source && !APPEND(store->adjacencies, across))
			return false;
	}
	return true;
}

static bool list_adjacencies(struct hop_store *store, const struct mrt_graph *graph,
			     uint32_t source)
{
	struct adjacency *list;
	size_t kept = 1;

	for (uint32_t arc = graph->spans[source].first; arc < arcs_end(graph, source); arc++)
		if (!list_arc(store, graph, source, arc))
			return false;
	if (store->adjacencies.count < 2)
		return true;
	list = store->adjacencies.items;
	qsort(list, store->adjacencies.count, sizeof(*list), compare_adjacencies);
	/* A router with two interfaces on a LAN is one neighbour. */
	for (size_t at = 1; at < store->adjacencies.count; at++) {
		if (compare_hops(&list[at].hop, &list[kept - 1].hop))
			list[kept++] = list[at];
		else
			list[kept - 1].barred &= list[at].barred;
	}
	store->adjacencies.count = kept;
	return true;
}

static void forget_sets(struct hop_store *store)
{
	for (size_t set = store->adjacencies.count + 1; set < store->sets.count; set++)
		free(store->sets.items[set].hops);
	store->sets.count = 0;
	store->adjacencies.count = 0;
	store->failed = false;
	index_clear(&store->by_members);
}

bool hops_start(struct hop_store *store, const struct mrt_graph *graph, uint32_t source)
{
	size_t count;

	forget_sets(store);
	if (!list_adjacencies(store, graph, source))
		return false;
	count = store->adjacencies.count;
	if (count >= PENDING - 1 || !RESERVE(store->sets, count + 1) ||
	    !RESERVE(store->members, count + 1))
		return false;
	store->sets.items[store->sets.count++] = (struct hop_set){ 0 };
	union_begin(store);
	for (uint32_t hop = 1; hop <= count; hop++) {
		struct adjacency *adjacency = hop_adjacency(store, hop);

		store->sets.items[store->sets.count++] =
			(struct hop_set){ .hops = &adjacency->hop, .count = 1 };
		if (adjacency->hop.router != adjacency->lan)
			union_add(store, hop);
	}
	store->neighbors = union_end(store);
	return !store->failed;
}

void hops_release(struct hop_store *store)
{
	forget_sets(store);
	free(store->adjacencies.items);
	free(store->sets.items);
	free(store->by_members.slots);
	free(store->pending.items);
	free(store->members.items);
}

uint32_t hops_find(const struct hop_store *store, uint32_t link, uint32_t router)
{
	struct mrt_next_hop wanted = { link, router };
	uint32_t low = 1, high = store->adjacencies.count + 1;

	while (low < high) {
		uint32_t middle = low + (high - low) / 2;
		int order = compare_hops(&wanted, &hop_adjacency(store, middle)->hop);

		if (!order)
			return middle;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return NO_HOPS;
}

bool hops_contain(const struct hop_store *store, uint32_t set, uint32_t hop)
{
	const struct hop_set *stored = &store->sets.items[set];

	if (!stored->members)
		return set == hop;
	return bsearch(&hop, stored->members, stored->count, sizeof(hop), compare_members);
}

void union_begin(struct hop_store *store)
{
	store->members.count = 0;
	store->hash = 0;
	if (++store->stamp)
		return;
	for (size_t set = 0; set < store->sets.count; set++)
		store->sets.items[set].stamp = 0;
	store->stamp = 1;
}

static inline void add_member(struct hop_store *store, uint32_t hop)
{
	if (store->sets.items[hop].stamp == store->stamp)
		return;
	store->sets.items[hop].stamp = store->stamp;
	store->members.items[store->members.count++] = hop;
	/* A sum, so that a known set is found without sorting its members. */
	store->hash += scramble(hop);
}

void union_add(struct hop_store *store, uint32_t set)
{
	struct hop_set *part = &store->sets.items[set];

	if (part->count == 1) {
		add_member(store, set);
	} else if (part->stamp != store->stamp) {
		part->stamp = store->stamp;
		for (uint32_t at = 0; at < part->count; at++)
			add_member(store, part->members[at]);
	}
}

static bool equals_union(const struct hop_store *store, const struct hop_set *set)
{
	if (set->count != store->members.count)
		return false;
	for (uint32_t at = 0; at < set->count; at++)
		if (store->sets.items[set->members[at]].stamp != store->stamp)
			return false;
	return true;
}

static uint32_t store_union(struct hop_store *store)
{
	uint32_t number = store->sets.count;
	struct hop_set set = { .count = store->members.count };

	set.hops = calloc(set.count, sizeof(*set.hops) + sizeof(*set.members));
	if (!set.hops || number == PENDING || !RESERVE(store->sets, store->sets.count + 1) ||
	    !index_add(&store->by_members, store->hash, number)) {
		free(set.hops);
		store->failed = true;
		return NO_HOPS;
	}
	set.members = (uint32_t *)(set.hops + set.count);
	memcpy(set.members, store->members.items, set.count * sizeof(*set.members));
	qsort(set.members, set.count, sizeof(*set.members), compare_members);
	for (uint32_t at = 0; at < set.count; at++)
		set.hops[at] = hop_adjacency(store, set.members[at])->hop;
	store->sets.items[store->sets.count++] = set;
	return number;
}

uint32_t union_end(struct hop_store *store)
{
	size_t probe = 0;
	uint32_t set;

	if (store->members.count < 2)
		return store->members.count ? store->members.items[0] : NO_HOPS;
	while ((set = index_next(&store->by_members, store->hash, &probe)) != NONE)
		if (equals_union(store, &store->sets.items[set]))
			return set;
	return store_union(store);
}

uint32_t hops_defer_union(struct hop_store *store, uint32_t set_or_pending, uint32_t set)
{
	struct pending_union pending = { set, set_or_pending };

	if (store->pending.count == PENDING || !APPEND(store->pending, pending)) {
		store->failed = true;
		return set;
	}
	return PENDING | (uint32_t)(store->pending.count - 1);
}

uint32_t hops_form_pending(struct hop_store *store, uint32_t pending)
{
	union_begin(store);
	for (; pending & PENDING; pending = store->pending.items[pending & ~PENDING].rest)
		union_add(store, store->pending.items[pending & ~PENDING].set);
	union_add(store, pending);
	return union_end(store);
}
