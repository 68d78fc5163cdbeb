// SPDX-License-Identifier: GPL-2.0-or-later
/* Searches again only from the routers upstream of a failure, and moves their traffic. */
#include "tools/mrtplan/load/converge.h"

#include <math.h>
#include <string.h>

/* Of the destination's traffic: what is left where the old and the new paths have met again. */
#define ROUNDING_NOISE 1e-13

struct convergence {
	const struct flow *flow;
	struct search search;
	length_t *lengths; /* between failures, the tree's */
	uint32_t *upstream, upstream_count;
	uint32_t *ranks;   /* by router: its place in the tree's order */
	double *pending;   /* by router: traffic that it has yet to pass on; between failures, 0 */
	uint64_t *touched; /* a bit for each rank that may have some */
	uint32_t *choices; /* scratch for one router's next hops */
	double *change;
};

struct convergence *convergence_new(const struct flow *flow)
{
	struct convergence *convergence = g_new(struct convergence, 1);
	uint32_t count = flow->adjacencies->inward.node_count;

	*convergence = (struct convergence){
		.flow = flow,
		.lengths = g_new(length_t, count),
		.upstream = g_new(uint32_t, count),
		.ranks = g_new(uint32_t, count),
		.pending = g_new0(double, count),
		.touched = g_new0(uint64_t, count / 64 + 1),
		.choices = g_new(uint32_t, flow->adjacencies->count + 1),
	};
	search_init(&convergence->search, &flow->adjacencies->inward);
	convergence->search.closed = flow->broken;
	return convergence;
}

void convergence_free(struct convergence *convergence)
{
	search_clear(&convergence->search);
	g_free(convergence->lengths);
	g_free(convergence->upstream);
	g_free(convergence->ranks);
	g_free(convergence->pending);
	g_free(convergence->touched);
	g_free(convergence->choices);
	g_free(convergence);
}

void convergence_follow(struct convergence *convergence)
{
	const struct sink_tree *tree = &convergence->flow->tree;

	memcpy(convergence->lengths, tree->lengths,
	       tree->adjacencies->inward.node_count * sizeof(length_t));
	for (uint32_t rank = 0; rank < tree->search.reached; rank++)
		convergence->ranks[tree->search.order[rank]] = rank;
}

static inline void pass_on(struct convergence *convergence, uint32_t hop, double amount)
{
	uint32_t next = convergence->flow->adjacencies->all[hop].to.router;
	uint32_t rank = convergence->ranks[next];

	convergence->change[hop] += amount;
	convergence->pending[next] += amount;
	convergence->touched[rank / 64] |= UINT64_C(1) << rank % 64;
}

static void add_upstream(struct convergence *convergence, uint32_t router)
{
	convergence->upstream[convergence->upstream_count++] = router;
	convergence->lengths[router] = NO_PATH;
}

static void list_upstream(struct convergence *convergence)
{
	const struct flow *flow = convergence->flow;

	convergence->upstream_count = 0;
	for (uint32_t at = 0; at < flow->stricken_count; at++)
		add_upstream(convergence, flow->stricken[at]);
	for (uint32_t at = 0; at < convergence->upstream_count; at++) {
		for_each_arc (arc, &flow->adjacencies->inward, convergence->upstream[at])
			if (flow->primary[arc->link] && convergence->lengths[arc->to] != NO_PATH)
				add_upstream(convergence, arc->to);
	}
}

/* Takes a router's traffic off its next hops, and queues its best way to one not upstream. */
static void withdraw(struct convergence *convergence, uint32_t router)
{
	const struct flow *flow = convergence->flow;
	const struct adjacencies *adjacencies = flow->adjacencies;
	double share = flow_share(flow, router);
	length_t best = NO_PATH;

	convergence->pending[router] += flow->through[router];
	for (uint32_t hop = adjacencies->first[router]; hop < adjacencies->first[router + 1];
	     hop++) {
		const struct neighbour *next = &adjacencies->all[hop].to;
		length_t length = next->length + convergence->lengths[next->router];

		if (flow->primary[hop])
			pass_on(convergence, hop, -share);
		if (length < best && !flow->broken[hop] &&
		    sink_tree_crosses(&flow->tree, next->router))
			best = length;
	}
	if (best < NO_PATH)
		search_queue(&convergence->search, router, best);
}

static void reroute(struct convergence *convergence, uint32_t router)
{
	const struct flow *flow = convergence->flow;
	const struct adjacencies *adjacencies = flow->adjacencies;
	const length_t *lengths = convergence->lengths;
	uint32_t count = 0;

	for (uint32_t hop = adjacencies->first[router]; hop < adjacencies->first[router + 1];
	     hop++) {
		const struct neighbour *next = &adjacencies->all[hop].to;

		convergence->choices[count] = hop;
		count += sink_tree_admits(&flow->tree, next, lengths[router],
					  lengths[next->router]) &&
			 !flow->broken[hop];
	}
	for (uint32_t at = 0; at < count; at++)
		pass_on(convergence, convergence->choices[at],
			convergence->pending[router] / count);
}

/* The other routers keep their next hops. Returns the change in what arrives. */
static double settle_downstream(struct convergence *convergence)
{
	const struct sink_tree *tree = &convergence->flow->tree;
	double noise = ROUNDING_NOISE * convergence->flow->through[tree->destination], arrived = 0;

	for (uint32_t word = (tree->search.reached - 1) / 64 + 1; word--;) {
		while (convergence->touched[word]) {
			uint32_t bit = 63 - (uint32_t)__builtin_clzll(convergence->touched[word]);
			uint32_t router = tree->search.order[64 * word + bit];
			double amount = convergence->pending[router];
			struct next_hops next = tree->next[router];

			convergence->touched[word] ^= UINT64_C(1) << bit;
			convergence->pending[router] = 0;
			if (router == tree->destination)
				arrived = amount;
			for (uint32_t at = 0; fabs(amount) > noise && at < next.count; at++)
				pass_on(convergence, next.hops[at], amount / next.count);
		}
	}
	return arrived;
}

double convergence_apply(struct convergence *convergence, double *change)
{
	const struct sink_tree *tree = &convergence->flow->tree;
	struct search *search = &convergence->search;

	convergence->change = change;
	list_upstream(convergence);
	for (uint32_t at = 0; at < convergence->upstream_count; at++)
		withdraw(convergence, convergence->upstream[at]);
	search_run(search, tree->destination, convergence->lengths);
	for (uint32_t rank = search->reached; rank--;)
		reroute(convergence, search->order[rank]);
	for (uint32_t at = 0; at < convergence->upstream_count; at++) {
		uint32_t router = convergence->upstream[at], rank = convergence->ranks[router];

		convergence->lengths[router] = tree->lengths[router];
		convergence->pending[router] = 0;
		convergence->touched[rank / 64] &= ~(UINT64_C(1) << rank % 64);
	}
	return -settle_downstream(convergence);
}
