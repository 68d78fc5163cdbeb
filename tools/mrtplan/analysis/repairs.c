// SPDX-License-Identifier: GPL-2.0-or-later
/* The repairs that LFA, remote LFA and MRT offer for one failure. */
#include <string.h>

#include "tools/mrtplan/analysis/failure.h"
#include "tools/mrtplan/graph.h"

static bool survives(const struct neighbour *neighbour, const struct failure *failure)
{
	if (failure->kind == FAILURE_NODE)
		return neighbour->router != failure->lost_node;
	return neighbour->link != failure->link &&
	       (neighbour->lan == NO_NODE || neighbour->lan != failure->lost_node);
}

static bool forwards_to(const struct atlas *atlas, uint32_t router, uint32_t destination)
{
	return !atlas->arcs.overloaded[router] || router == destination;
}

/*
 * RFC 5286, inequalities 1, 3 and 4. The lost node is on the source's shortest path, so a path
 * that avoids it avoids the source too.
 */
void failure_find_lfas(struct vantage *vantage, const struct failure *failure)
{
	const struct atlas *atlas = vantage->atlas;
	uint32_t avoided = failure->lost_node == NO_NODE ? vantage->source : failure->lost_node;

	for (unsigned int index = 0; index < vantage->neighbours->len; index++) {
		const struct neighbour *neighbour = neighbour_at(vantage->neighbours, index);
		const length_t *onward = atlas_row(atlas, neighbour->router);

		if (!survives(neighbour, failure))
			continue;
		for (uint32_t at = 0; at < vantage->scenario_count; at++) {
			struct scenario *scenario = &vantage->scenarios[at];
			uint32_t to = scenario->destination;

			if (forwards_to(atlas, neighbour->router, to) &&
			    atlas_avoids(atlas, neighbour->router, to, avoided))
				scenario->lfa = MIN(scenario->lfa, neighbour->length + onward[to]);
		}
	}
}

/* The shortest tunnel to a PQ node (RFC 7490, section 5.2; RFC 8102, section 2.2), or NO_PATH. */
static length_t tunnel_to(const struct vantage *vantage, const struct failure *failure,
			  uint32_t end)
{
	const struct atlas *atlas = vantage->atlas;
	length_t best = NO_PATH;

	if (network_node(atlas->network, end)->is_lan)
		return NO_PATH;
	for (unsigned int index = 0; index < vantage->neighbours->len; index++) {
		const struct neighbour *neighbour = neighbour_at(vantage->neighbours, index);
		uint32_t first = neighbour->router;

		if (survives(neighbour, failure) && forwards_to(atlas, first, end) &&
		    atlas_avoids(atlas, first, end, vantage->source) &&
		    (failure->lost_node == NO_NODE ||
		     atlas_avoids(atlas, first, end, failure->lost_node)))
			best = MIN(best, neighbour->length + atlas_row(atlas, first)[end]);
	}
	if (best < NO_PATH && atlas_avoids(atlas, end, failure->far_end, vantage->source))
		return best;
	return NO_PATH;
}

static void order_by_distance(struct vantage *vantage)
{
	if (vantage->by_distance_count)
		return;
	search_from(&vantage->search, vantage->source, vantage->lengths);
	vantage->by_distance_count = vantage->search.reached;
	memcpy(vantage->by_distance, vantage->search.order,
	       vantage->by_distance_count * sizeof(uint32_t));
}

/* Gives the tunnel to those waiting scenarios that it serves. Returns how many still wait. */
static uint32_t offer_tunnel(struct vantage *vantage, const struct failure *failure, uint32_t end,
			     length_t tunnel, uint32_t waiting)
{
	const struct atlas *atlas = vantage->atlas;
	uint32_t avoided = failure->lost_node == NO_NODE ? vantage->source : failure->lost_node;
	uint32_t left = 0;

	for (uint32_t index = 0; index < waiting; index++) {
		struct scenario *scenario = &vantage->scenarios[vantage->nodes[index]];
		uint32_t to = scenario->destination;

		if (forwards_to(atlas, end, to) && atlas_avoids(atlas, end, to, avoided))
			scenario->remote_lfa = tunnel + atlas_row(atlas, end)[to];
		else
			vantage->nodes[left++] = vantage->nodes[index];
	}
	return left;
}

/* Each destination takes the nearest PQ node that serves it. */
void failure_find_remote_lfas(struct vantage *vantage, const struct failure *failure)
{
	uint32_t waiting = 0;

	for (uint32_t at = 0; at < vantage->scenario_count; at++)
		if (vantage->scenarios[at].optimal < NO_PATH &&
		    vantage->scenarios[at].lfa == NO_PATH)
			vantage->nodes[waiting++] = at;
	if (waiting)
		order_by_distance(vantage);
	for (uint32_t rank = 1; waiting && rank < vantage->by_distance_count; rank++) {
		uint32_t end = vantage->by_distance[rank];
		length_t tunnel = tunnel_to(vantage, failure, end);

		if (tunnel < NO_PATH)
			waiting = offer_tunnel(vantage, failure, end, tunnel, waiting);
	}
}

static length_t endpoint_length(const struct vantage *vantage, const struct colours *colours,
				const struct mrt_endpoint *endpoint, uint32_t destination)
{
	const struct mrt_alternate *alternate = &endpoint->alternate;
	length_t onward = atlas_row(vantage->atlas, endpoint->router)[destination];
	enum mrt_color colour = alternate->choice == MRT_USE_RED ? MRT_RED : MRT_BLUE;
	const struct link *parallel;

	if (alternate->choice != MRT_USE_PARALLEL)
		return MIN(NO_PATH,
			   *colours_cell(colours, colour, vantage->source, endpoint->router) +
				   onward);
	parallel = network_link(colours->network, alternate->next_hops.hops->link);
	return length_of_hop(link_metric_from(parallel, vantage->source)) + onward;
}

/* As the daemon does: by tunnel endpoint selection (RFC 7812, section 11.1). */
void failure_find_mrt_repairs(struct vantage *vantage, const struct failure *failure,
			      const struct colours *colours, struct mrt_workspace *workspace)
{
	bool segment = network_node(colours->network, failure->far_end)->is_lan;
	struct mrt_failure lost = { failure->link, segment ? MRT_NO_INDEX : failure->far_end,
				    segment };
	uint32_t needed = failure->kind == FAILURE_NODE ? MRT_AVOIDS_ROUTER : MRT_AVOIDS_LINK;

	for (uint32_t at = 0; at < vantage->scenario_count; at++) {
		struct scenario *scenario = &vantage->scenarios[at];
		struct mrt_owner owner = { .node = scenario->destination };
		struct mrt_answer *answer = &vantage->answers[owner.node];
		struct mrt_endpoint endpoint;

		if (scenario->optimal == NO_PATH)
			continue;
		if (answer->link != failure->link || answer->far_end != failure->far_end) {
			graph_require(mrt_select_endpoint(workspace, &owner, 1, &lost, &endpoint));
			*answer =
				(struct mrt_answer){ failure->link, failure->far_end, 0, NO_PATH };
			if (endpoint.reason == MRT_ENDPOINT_FOUND) {
				answer->avoids = endpoint.alternate.avoids;
				answer->length =
					endpoint_length(vantage, colours, &endpoint, owner.node);
			}
		}
		if (answer->avoids & needed)
			scenario->mrt = answer->length;
	}
}
