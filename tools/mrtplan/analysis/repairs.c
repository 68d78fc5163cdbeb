// SPDX-License-Identifier: GPL-2.0-or-later
/* The repairs for one failure: all that LFA and remote LFA allow, and those that mrtd installs. */
#include <string.h>

#include "tools/mrtplan/analysis/failure.h"

static bool forwards_to(const struct atlas *atlas, uint32_t router, uint32_t destination)
{
	return !atlas->arcs.overloaded[router] || router == destination;
}

/* RFC 5286, inequalities 1, 3 and 4: what LFA alone could do on any router, to compare with. */
void failure_find_lfas(struct vantage *vantage, const struct failure *failure)
{
	const struct atlas *atlas = vantage->atlas;
	uint32_t avoided = failure_avoided_node(failure, vantage->source);

	for (unsigned int index = 0; index < vantage->neighbours->len; index++) {
		const struct neighbour *neighbour = neighbour_at(vantage->neighbours, index);
		const length_t *onward = atlas_row(atlas, neighbour->router);

		if (!failure_spares(failure, neighbour))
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

		if (failure_spares(failure, neighbour) && forwards_to(atlas, first, end) &&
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
	uint32_t avoided = failure_avoided_node(failure, vantage->source);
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

static length_t repair_length(const struct vantage *vantage, const struct colours *colours,
			      const struct repair *repair, uint32_t destination)
{
	uint32_t endpoint = repair_endpoint(repair, destination);
	length_t best = NO_PATH;

	if (repair->choice.method == MRT_METHOD_TUNNEL)
		return MIN(best,
			   *colours_cell(colours, repair->choice.color, vantage->source, endpoint) +
				   (endpoint == destination
					    ? 0
					    : atlas_row(vantage->atlas, endpoint)[destination]));
	for (uint32_t at = 0; at < repair->exits.count; at++) {
		const struct neighbour *exit =
			&vantage->adjacencies->all[repair->exits.hops[at]].to;

		best = MIN(best,
			   exit->length + atlas_row(vantage->atlas, exit->router)[destination]);
	}
	return best;
}

void failure_find_mrtd_repairs(struct vantage *vantage, const struct failure *failure,
			       const struct colours *colours)
{
	bool segment = network_node(vantage->atlas->network, failure->far_end)->is_lan;
	uint32_t needed = failure->kind == FAILURE_NODE ? MRT_AVOIDS_ROUTER : MRT_AVOIDS_LINK;

	for (uint32_t at = 0; at < vantage->scenario_count; at++) {
		struct scenario *scenario = &vantage->scenarios[at];
		uint32_t to = scenario->destination;
		const struct route *route =
			forwarding_route(colours->forwarding, vantage->source, to);
		const struct standby *standby =
			route_standby(route, vantage->adjacencies, failure->link,
				      segment ? NO_NODE : failure->far_end, segment);

		for (int policy = 0; route->standby_count && policy < POLICY_COUNT; policy++) {
			/* A hop that only leads back, at no cost, is no next hop of the route. */
			if (!standby)
				scenario->mrtd[policy] = scenario->optimal;
			else if (standby->repairs[policy].choice.avoids & needed)
				scenario->mrtd[policy] = repair_length(
					vantage, colours, &standby->repairs[policy], to);
		}
	}
}
