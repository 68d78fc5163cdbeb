// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How many labels TI-LFA pushes to hold a packet on a post-convergence path. A segment may start
 * wherever the labels so far have brought the packet. So the search goes by rounds: those starts
 * serve some nodes with no further label, and one more label reaches the starts of the next round.
 */
#include "tools/mrtplan/analysis/failure.h"

/* As a node's count of labels, while no round has served it; and as its round, if it has none. */
#define NOT_YET UINT32_MAX

struct steering {
	struct vantage *vantage;
	const struct failure *failure;
	uint32_t *labels;   /* by node: those needed beside its own */
	uint32_t *start_of; /* by node: the round that first had it as a start */
	uint32_t *waiting, waiting_count;
	uint32_t *starts, start_count;
	uint32_t round;
};

static void add_start(struct steering *steering, uint32_t node)
{
	if (steering->start_of[node] == NOT_YET) {
		steering->start_of[node] = steering->round;
		steering->starts[steering->start_count++] = node;
	}
}

static uint64_t converged_cost(const struct steering *steering, uint32_t node)
{
	return length_cost(steering->vantage->lengths[node]);
}

/* The source picks its first hop without a label. */
static void start_at_neighbours(struct steering *steering)
{
	const GArray *neighbours = steering->vantage->neighbours;

	for (unsigned int index = 0; index < neighbours->len; index++) {
		const struct neighbour *next = neighbour_at(neighbours, index);

		if (failure_spares(steering->failure, next) &&
		    length_cost(next->length) == converged_cost(steering, next->router))
			add_start(steering, next->router);
	}
}

/* Serves the nodes to which all of a start's own shortest paths are post-convergence paths. */
static void serve_from(struct steering *steering, uint32_t start)
{
	const struct atlas *atlas = steering->vantage->atlas;
	uint32_t avoided = failure_avoided_node(steering->failure, steering->vantage->source);
	uint64_t so_far = converged_cost(steering, start);
	uint32_t left = 0;

	for (uint32_t at = 0; at < steering->waiting_count; at++) {
		uint32_t to = steering->waiting[at];

		if (to == start ||
		    (so_far + atlas_cost(atlas, start, to) == converged_cost(steering, to) &&
		     !atlas->arcs.overloaded[start] && atlas_avoids(atlas, start, to, avoided)))
			steering->labels[to] = steering->round;
		else
			steering->waiting[left++] = to;
	}
	steering->waiting_count = left;
}

/* A node segment reaches a served router; an adjacency segment, the router after a start. */
static void start_before(struct steering *steering, uint32_t node)
{
	const struct adjacencies *adjacencies = steering->vantage->adjacencies;
	uint32_t lost = steering->failure->lost_node;

	for_each_arc (arc, &adjacencies->inward, node) {
		uint32_t before = arc->to;

		if (steering->labels[before] == NOT_YET ||
		    converged_cost(steering, before) + length_cost(arc->length) !=
			    converged_cost(steering, node) ||
		    before == steering->vantage->source || before == lost ||
		    adjacencies->inward.overloaded[before] ||
		    (lost != NO_NODE && adjacencies->all[arc->link].to.lan == lost))
			continue;
		add_start(steering, steering->start_of[before] < steering->round ? node : before);
	}
}

static void begin(struct steering *steering)
{
	const struct vantage *vantage = steering->vantage;

	for (uint32_t node = 0; node < vantage->atlas->arcs.node_count; node++) {
		steering->labels[node] = 0;
		steering->start_of[node] = NOT_YET;
	}
	for (uint32_t at = 0; at < vantage->scenario_count; at++) {
		uint32_t to = vantage->scenarios[at].destination;

		steering->labels[to] = NOT_YET;
		if (vantage->scenarios[at].optimal < NO_PATH)
			steering->waiting[steering->waiting_count++] = to;
	}
}

void failure_find_ti_lfas(struct vantage *vantage, const struct failure *failure)
{
	uint32_t count = vantage->atlas->arcs.node_count;
	g_autofree uint32_t *room = g_new(uint32_t, 3 * (size_t)count);
	struct steering steering = {
		.vantage = vantage,
		.failure = failure,
		.labels = room,
		.start_of = room + count,
		.starts = room + 2 * (size_t)count,
		.waiting = vantage->nodes,
	};

	begin(&steering);
	start_at_neighbours(&steering);
	while (steering.start_count) {
		while (steering.start_count)
			serve_from(&steering, steering.starts[--steering.start_count]);
		steering.round++;
		for (uint32_t at = 0; at < steering.waiting_count; at++)
			start_before(&steering, steering.waiting[at]);
	}
	for (uint32_t at = 0; at < vantage->scenario_count; at++) {
		struct scenario *scenario = &vantage->scenarios[at];

		scenario->labels = steering.labels[scenario->destination];
		if (scenario->labels != NOT_YET)
			scenario->ti_lfa = scenario->optimal;
	}
}
