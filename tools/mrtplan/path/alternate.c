// SPDX-License-Identifier: GPL-2.0-or-later
/* Chooses between a colour and a shortcut. test_plan_matches_daemon.py holds it to mrtd's rules. */
#include "tools/mrtplan/path/alternate.h"

struct question {
	const struct guide *guide;
	uint32_t router;
	const struct neighbour *lost;
	bool segment;
	uint64_t *from_candidate; /* distances, by node */
};

struct merit {
	uint32_t avoids; /* 0 if it is no shortcut */
	bool is_primary;
	uint64_t cost;
};

static struct alternate choose_colour(const struct question *question)
{
	const struct guide *guide = question->guide;
	struct mrt_failure failure = { question->lost->link, question->lost->router,
				       question->segment };
	struct mrt_owner owner = { .node = guide->destination };
	struct mrt_endpoint endpoint;

	graph_require(mrt_select_endpoint(guide->workspace, &owner, 1, &failure, &endpoint));
	if (endpoint.reason != MRT_ENDPOINT_FOUND)
		return (struct alternate){
			.reason = endpoint.reason == MRT_ENDPOINT_NONE_SAFE
					  ? "no router of the island is sure to avoid the failure"
					  : "there is no other path",
		};
	return (struct alternate){
		.method = endpoint.alternate.choice == MRT_USE_PARALLEL ? BY_PARALLEL_LINK : BY_MRT,
		.avoids = endpoint.alternate.avoids,
		.colour = endpoint.alternate.choice == MRT_USE_RED ? MRT_RED : MRT_BLUE,
		.endpoint = endpoint.router,
		.hops = guide_resolve(guide, question->router, endpoint.alternate.next_hops),
	};
}

/* RFC 5286, inequalities 1, 3 and 4. */
static bool stays_clear(const struct question *question, uint32_t node)
{
	const struct guide *guide = question->guide;

	return node == NO_NODE || question->from_candidate[node] == MRT_UNREACHABLE ||
	       question->from_candidate[guide->destination] <
		       question->from_candidate[node] + guide->distances[node];
}

static bool takes_more_traffic(const struct network *network, const struct neighbour *next)
{
	const struct link *link = network_link(network, next->link);
	const struct node *router = network_node(network, next->router);

	return !link->drained && !link->ineligible && !router->drained && !router->overloaded;
}

/* Whether a shortest path from the candidate takes a link or router that repairs keep off. */
static bool leads_to_exclusion(const struct question *question)
{
	const struct guide *guide = question->guide;
	const uint64_t *from = question->from_candidate;

	for (uint32_t at = 0; at < 2 * guide->network->links->len; at++) {
		const struct link *link = network_link(guide->network, at / 2);
		uint32_t near = link->ends[at % 2], far = link->ends[1 - at % 2];
		const struct node *node = network_node(guide->network, near);

		if (!(link->drained || link->ineligible || node->drained) || node->overloaded ||
		    (network_node(guide->network, far)->overloaded && far != guide->destination) ||
		    from[near] == MRT_UNREACHABLE || guide->distances[far] == MRT_UNREACHABLE)
			continue;
		if (from[near] + link->metrics[at % 2] + guide->distances[far] ==
		    from[guide->destination])
			return true;
	}
	return false;
}

static struct merit judge(const struct question *question, const struct neighbour *next,
			  bool last_resort)
{
	const struct guide *guide = question->guide;
	const struct neighbour *lost = question->lost;
	uint64_t onward = guide->distances[next->router];
	struct merit merit = { .is_primary = guide_is_primary(guide, question->router, next) };

	if ((next->link == lost->link && (question->segment || next->router == lost->router)) ||
	    !(merit.is_primary || takes_more_traffic(guide->network, next)) ||
	    onward == MRT_UNREACHABLE)
		return merit;
	graph_require(mrt_distances_from(guide->graph, next->router, question->from_candidate));
	if (!stays_clear(question, question->router))
		return merit;
	if (!last_resort && !merit.is_primary && next->router != lost->router &&
	    leads_to_exclusion(question))
		return merit;
	merit.cost = length_cost(next->length) + onward;
	merit.avoids = MRT_AVOIDS_ADJACENCY;
	if (next->link != lost->link && stays_clear(question, lost->lan))
		merit.avoids |= MRT_AVOIDS_LINK;
	if (stays_clear(question, lost->router))
		merit.avoids |= MRT_AVOIDS_ROUTER;
	else if (onward >= guide->distances[question->router])
		merit.avoids = 0; /* not downstream, so two such repairs could loop */
	return merit;
}

static int compare_merits(const struct merit *first, const struct merit *second)
{
	if (first->avoids != second->avoids)
		return first->avoids > second->avoids ? 1 : -1;
	if (first->is_primary != second->is_primary)
		return first->is_primary ? 1 : -1;
	return (first->cost < second->cost) - (first->cost > second->cost);
}

/* A shortcut must avoid all that the alternate so far avoids. */
static void prefer_shortcut(const struct question *question, struct alternate *alternate)
{
	g_autoptr(GArray) neighbours = guide_neighbours(question->guide, question->router);
	uint32_t required = alternate->avoids | MRT_AVOIDS_ADJACENCY;
	bool last_resort = !alternate->avoids;
	struct merit best = { 0 };

	for (unsigned int at = 0; at < neighbours->len; at++) {
		const struct neighbour *next = neighbour_at(neighbours, at);
		struct merit merit = judge(question, next, last_resort);

		if ((merit.avoids & required) != required || compare_merits(&merit, &best) < 0)
			continue;
		if (compare_merits(&merit, &best) > 0) {
			best = merit;
			g_array_set_size(alternate->hops, 0);
			alternate->avoids = best.avoids;
			alternate->method = best.is_primary ? BY_ECMP : BY_PARALLEL_LINK;
		}
		g_array_append_vals(alternate->hops, next, 1);
		if (!best.is_primary && next->router != question->lost->router)
			alternate->method = BY_LFA;
	}
}

struct alternate alternate_choose(const struct guide *guide, uint32_t router,
				  const struct neighbour *lost, bool segment)
{
	g_autofree uint64_t *distances = g_new(uint64_t, guide->arcs.node_count);
	struct question question = { guide, router, lost, segment, distances };
	bool is_member = workspace_visit(guide->workspace, guide->graph, router, MRT_LOWPOINT);
	struct alternate alternate = { .reason = "it is in no island" };

	if (is_member)
		alternate = choose_colour(&question);
	if (!alternate.hops)
		alternate.hops = guide_resolve(guide, router, (struct mrt_next_hops){ 0 });
	if (is_member && !guide->mrt_only)
		prefer_shortcut(&question, &alternate);
	return alternate;
}

const char *alternate_method_name(const struct alternate *alternate)
{
	static const char *const names[] = {
		[BY_NOTHING] = "none", [BY_ECMP] = "ecmp",
		[BY_LFA] = "lfa",      [BY_PARALLEL_LINK] = "parallelLink",
		[BY_MRT] = "mrt",
	};

	return names[alternate->method];
}

const char *alternate_protection_name(const struct alternate *alternate)
{
	if (alternate->method == BY_NOTHING)
		return "none";
	return alternate->avoids & MRT_AVOIDS_ROUTER ? "node" : "link";
}
