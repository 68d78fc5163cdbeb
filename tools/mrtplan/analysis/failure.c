// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds the destinations that a failure affects, and the IGP's paths to them once it converges. */
#include "tools/mrtplan/analysis/failure.h"

#include <string.h>

void vantage_init(struct vantage *vantage, const struct atlas *atlas,
		  const struct adjacencies *adjacencies)
{
	uint32_t count = atlas->arcs.node_count;

	*vantage = (struct vantage){
		.atlas = atlas,
		.adjacencies = adjacencies,
		.neighbours = g_array_new(FALSE, FALSE, sizeof(struct neighbour)),
		.scenarios = g_new(struct scenario, count),
		.lengths = g_new(length_t, count),
		.nodes = g_new(uint32_t, count),
		.by_distance = g_new(uint32_t, count),
	};
	search_init(&vantage->search, &atlas->arcs);
}

void vantage_clear(struct vantage *vantage)
{
	search_clear(&vantage->search);
	g_array_unref(vantage->neighbours);
	g_free(vantage->scenarios);
	g_free(vantage->lengths);
	g_free(vantage->nodes);
	g_free(vantage->by_distance);
}

void vantage_move(struct vantage *vantage, uint32_t source)
{
	vantage->source = source;
	vantage->by_distance_count = 0;
	neighbours_list(vantage->neighbours, vantage->atlas->network, &vantage->atlas->arcs,
			source);
}

/* Fills vantage->nodes with the nodes that have a shortest path through the failure. */
static uint32_t list_affected(struct vantage *vantage, const struct failure *failure)
{
	const struct atlas *atlas = vantage->atlas;
	const length_t *direct = atlas_row(atlas, vantage->source);
	const length_t *onward = atlas_row(atlas, failure->far_end);
	uint32_t count = 0;

	if (length_cost(failure->length) > length_cost(direct[failure->far_end]))
		return 0;
	if (atlas->arcs.overloaded[failure->far_end]) {
		vantage->nodes[0] = failure->far_end;
		return failure->lost_node == NO_NODE;
	}
	for (uint32_t node = 0; node < atlas->arcs.node_count; node++) {
		vantage->nodes[count] = node;
		count += length_cost(failure->length + onward[node]) == length_cost(direct[node]) &&
			 onward[node] < NO_PATH && node != vantage->source &&
			 node != failure->lost_node;
	}
	return count;
}

/* The best way into a node from one whose length is known. */
static length_t best_entry(const struct vantage *vantage, const struct failure *failure,
			   uint32_t node)
{
	const struct arcs *arcs = &vantage->atlas->arcs;
	length_t best = NO_PATH;

	for_each_arc (arc, arcs, node) {
		bool is_lost = arc->link == failure->link && failure->kind == FAILURE_LINK;

		if (!is_lost && arc->to != failure->lost_node &&
		    (!arcs->overloaded[arc->to] || arc->to == vantage->source))
			best = MIN(best, vantage->lengths[arc->to] + arc->reverse_length);
	}
	return best;
}

/* Only the affected nodes are searched again, so all of a source's failures cost about one SPF. */
static void reroute(struct vantage *vantage, const struct failure *failure, uint32_t affected)
{
	length_t *lengths = vantage->lengths;

	memcpy(lengths, atlas_row(vantage->atlas, vantage->source),
	       vantage->atlas->arcs.node_count * sizeof(*lengths));
	for (uint32_t index = 0; index < affected; index++)
		lengths[vantage->nodes[index]] = NO_PATH;
	/* Nothing improves on 0, so the search never enters it. */
	if (failure->lost_node != NO_NODE)
		lengths[failure->lost_node] = 0;
	for (uint32_t index = 0; index < affected; index++) {
		length_t entry = best_entry(vantage, failure, vantage->nodes[index]);

		if (entry < NO_PATH)
			search_queue(&vantage->search, vantage->nodes[index], entry);
	}
	search_run(&vantage->search, vantage->source, lengths);
}

void failure_find_scenarios(struct vantage *vantage, const struct failure *failure)
{
	const length_t *onward = atlas_row(vantage->atlas, failure->far_end);
	uint32_t affected = list_affected(vantage, failure);

	vantage->scenario_count = 0;
	if (affected)
		reroute(vantage, failure, affected);
	for (uint32_t index = 0; index < affected; index++) {
		uint32_t node = vantage->nodes[index];

		if (!network_node(vantage->atlas->network, node)->is_lan)
			vantage->scenarios[vantage->scenario_count++] = (struct scenario){
				.destination = node,
				.primary = failure->length + onward[node],
				.optimal = vantage->lengths[node],
				.lfa = NO_PATH,
				.remote_lfa = NO_PATH,
				.ti_lfa = NO_PATH,
				.mrtd = { NO_PATH, NO_PATH },
			};
	}
}
