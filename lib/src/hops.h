// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The source's next hops, and sets of them. Each distinct set is stored once and known by its
 * number, so a search copies and compares sets as integers, whatever their size.
 */
#ifndef MRT_HOPS_H
#define MRT_HOPS_H

#include "graph.h"

/* Set 0 is empty. Sets 1 to hops.count hold one next hop each, and so also name the hops. */
#define NO_HOPS 0
/* Marks the number of a union that is yet to be formed. */
#define PENDING (UINT32_C(1) << 31)

/* How the source reaches a neighbour, or one of its LANs. */
struct adjacency {
	struct mrt_next_hop hop;
	uint32_t arc; /* of the source */
	uint32_t lan; /* the pseudonode at the end of that arc, or NONE */
	uint64_t metric;
	bool barred;	    /* by the flags of a link, from carrying repairs */
	uint32_t spares[2]; /* parallel links for a lost neighbour and a lost segment, or NONE */
	uint32_t lan_view;  /* if the hop ends at a LAN of the island */
	uint32_t view;	    /* what neighbor_view() found, or NONE */
};

struct hop_set {
	struct mrt_next_hop *hops;
	uint32_t *members; /* the same as one-hop sets; NULL for those themselves */
	uint32_t count;
	uint32_t stamp; /* the last union that took this set in */
};

struct pending_union {
	uint32_t set;
	uint32_t rest; /* a set, or another pending union */
};

struct hop_store {
	VECTOR(struct adjacency) adjacencies; /* by link, then router */
	VECTOR(struct hop_set) sets;
	struct index by_members;
	VECTOR(struct pending_union) pending;
	uint32_t neighbors; /* the set of all hops that end at a router */

	/* The union being formed. */
	VECTOR(uint32_t) members;
	uint64_t hash;
	uint32_t stamp;

	bool failed; /* memory ran out, and a set came out wrong; whoever reports it clears this */
};

/* The best ways to a node that a search has found so far. */
struct label {
	uint64_t distance;
	uint32_t hops;
};

/* Forgets all sets, and lists the adjacencies of a source. */
bool hops_start(struct hop_store *store, const struct mrt_graph *graph, uint32_t source);
void hops_release(struct hop_store *store);

/* The one-hop set of a next hop, or NO_HOPS. */
uint32_t hops_find(const struct hop_store *store, uint32_t link, uint32_t router);
bool hops_contain(const struct hop_store *store, uint32_t set, uint32_t hop);

/* Forms one union at a time, at a cost that is linear in its parts. */
void union_begin(struct hop_store *store);
void union_add(struct hop_store *store, uint32_t set);
uint32_t union_end(struct hop_store *store);

/* Notes a union for later: forming it at each of a thousand ties would take quadratic time. */
uint32_t hops_defer_union(struct hop_store *store, uint32_t set_or_pending, uint32_t set);
uint32_t hops_form_pending(struct hop_store *store, uint32_t pending);

static inline uint32_t label_settle(struct hop_store *store, struct label *label)
{
	if (UNLIKELY(label->hops & PENDING))
		label->hops = hops_form_pending(store, label->hops);
	return label->hops;
}

static inline struct adjacency *hop_adjacency(const struct hop_store *store, uint32_t hop)
{
	return &store->adjacencies.items[hop - 1];
}

static inline uint32_t hops_member(const struct hop_store *store, uint32_t set, uint32_t at)
{
	const uint32_t *members = store->sets.items[set].members;

	return members ? members[at] : set;
}

static inline struct mrt_next_hops hops_list(const struct hop_store *store, uint32_t set)
{
	return (struct mrt_next_hops){ store->sets.items[set].hops, store->sets.items[set].count };
}

#endif
