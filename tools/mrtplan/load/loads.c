// SPDX-License-Identifier: GPL-2.0-or-later
/* Adds up the destinations' flows. Each job takes a batch of failures through all destinations. */
#include "tools/mrtplan/load/loads.h"

#include <math.h>
#include <string.h>

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/analysis/table.h"
#include "tools/mrtplan/load/converge.h"
#include "tools/mrtplan/load/repair.h"

/* For all threads together. Each further batch costs another SPF for every destination. */
#define BATCH_BYTES ((size_t)256 << 20)
/*
 * Destinations that take a failure in a row. Being neighbours, they mostly change the same links
 * in the same steps, which suits the processor's caches and its prediction of branches.
 */
#define LANES 8
/* Counted from the first of the highest normal load. Beyond these lies the noise of the sums. */
#define SOUND_DIGITS 10

struct sweep {
	const struct forwarding *forwarding;
	const struct traffic *traffic;
	const double *normal;
	const GArray *outages;
	const uint32_t *destinations; /* all nodes */
	uint32_t batch_count;	      /* batch i has the outages i, i + batch_count, and so on */
	double scale;
	failure_load_fn *take;
	void *context;
};

struct trial {
	struct cut cut;
	double *changes[STAGE_COUNT]; /* by adjacency */
	double lost[STAGE_COUNT];
};

struct lane {
	struct flow flow;
	struct diversion *diversion;
	struct convergence *convergence;
};

static uint32_t direction_count(const struct adjacencies *adjacencies)
{
	return 2 * adjacencies->network->links->len;
}

/* The power of ten that turns the sound digits into a whole number. */
static double scale_of(const double *loads, uint32_t count)
{
	double peak = 1e-100;

	for (uint32_t at = 0; at < count; at++)
		peak = MAX(peak, loads[at]);
	return pow(10, SOUND_DIGITS - 1 - floor(log10(peak)));
}

static double without_noise(double load, double scale)
{
	return MAX(round(load * scale), 0) / scale;
}

static void add_to_links(const struct adjacencies *adjacencies, const double *by_hop, double *loads)
{
	const struct network *network = adjacencies->network;

	for (uint32_t hop = 0; hop < adjacencies->count; hop++) {
		const struct adjacency *each = &adjacencies->all[hop];

		loads[direction_of(network, each->to.link, each->from)] += by_hop[hop];
		if (each->to.lan != NO_NODE)
			loads[direction_of(network, each->to.onward_link, each->to.lan)] +=
				by_hop[hop];
	}
}

struct normal_load loads_normally(const struct adjacencies *adjacencies,
				  const struct traffic *traffic)
{
	struct normal_load normal = { .loads = g_new0(double, direction_count(adjacencies) + 1) };
	g_autofree double *by_hop = g_new0(double, adjacencies->count + 1);
	struct flow flow;
	double scale;

	flow_init(&flow, adjacencies);
	for (uint32_t to = 0; to < traffic->node_count; to++) {
		if (!flow_turn_to(&flow, traffic, to))
			continue;
		for (uint32_t router = 0; router < traffic->node_count; router++) {
			struct next_hops next = flow.tree.next[router];

			for (uint32_t at = 0; at < next.count; at++)
				by_hop[next.hops[at]] += flow_share(&flow, router);
			if (flow.tree.lengths[router] == NO_PATH)
				normal.unrouted += flow.own[router];
		}
	}
	flow_clear(&flow);
	add_to_links(adjacencies, by_hop, normal.loads);
	scale = scale_of(normal.loads, direction_count(adjacencies));
	for (uint32_t at = 0; at < direction_count(adjacencies); at++)
		normal.loads[at] = without_noise(normal.loads[at], scale);
	return normal;
}

static void try_cut(struct trial *trial, struct lane *lane)
{
	struct flow *flow = &lane->flow;
	uint32_t dead = trial->cut.outage.node;
	double missing[STAGE_COUNT], own;

	if (!flow_cut(flow, &trial->cut))
		return;
	missing[STAGE_REPAIR] = diversion_apply(lane->diversion, trial->changes[STAGE_REPAIR]);
	missing[STAGE_CONVERGED] =
		convergence_apply(lane->convergence, trial->changes[STAGE_CONVERGED]);
	if (dead == flow->tree.destination)
		return;
	own = dead != NO_NODE && flow->tree.next[dead].count ? flow->own[dead] : 0;
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		trial->lost[stage] += missing[stage] - own;
}

/* Takes destinations that have traffic, from *next on. Returns how many. */
static uint32_t fill_lanes(struct lane *lanes, const struct sweep *sweep, uint32_t *next)
{
	uint32_t filled = 0;

	while (filled < LANES && *next < sweep->traffic->node_count)
		if (flow_turn_to(&lanes[filled].flow, sweep->traffic,
				 sweep->destinations[(*next)++]))
			convergence_follow(lanes[filled++].convergence);
	return filled;
}

static void try_destinations(const struct sweep *sweep, struct trial *trials, uint32_t count,
			     struct jobs *jobs, uint32_t batch)
{
	struct lane lanes[LANES];

	for (struct lane *lane = lanes; lane < lanes + LANES; lane++) {
		flow_init(&lane->flow, sweep->forwarding->adjacencies);
		lane->diversion = diversion_new(&lane->flow, sweep->forwarding);
		lane->convergence = convergence_new(&lane->flow);
	}
	for (uint32_t next = 0, filled; (filled = fill_lanes(lanes, sweep, &next));) {
		for (uint32_t at = 0; at < count; at++)
			for (struct lane *lane = lanes; lane < lanes + filled; lane++)
				try_cut(&trials[at], lane);
		jobs_note_progress(jobs, batch, (double)next / sweep->traffic->node_count);
	}
	for (struct lane *lane = lanes; lane < lanes + LANES; lane++) {
		convergence_free(lane->convergence);
		diversion_free(lane->diversion);
		flow_clear(&lane->flow);
	}
}

static void hand_over(const struct sweep *sweep, const struct trial *trial, uint32_t index)
{
	const struct adjacencies *adjacencies = sweep->forwarding->adjacencies;
	uint32_t count = direction_count(adjacencies);
	g_autofree double *room = g_new0(double, STAGE_COUNT *(size_t)count + 1);
	struct failure_load load = { index, .outage = trial->cut.outage };

	for (enum stage stage = 0; stage < STAGE_COUNT; stage++) {
		double *loads = room + (size_t)stage * count;

		add_to_links(adjacencies, trial->changes[stage], loads);
		for (uint32_t at = 0; at < count; at++)
			loads[at] = without_noise(sweep->normal[at] + loads[at], sweep->scale);
		load.loads[stage] = loads;
		load.lost[stage] = without_noise(trial->lost[stage], sweep->scale);
	}
	sweep->take(&load, sweep->context);
}

static void run_batch(const struct sweep *sweep, struct jobs *jobs, uint32_t batch)
{
	const struct adjacencies *adjacencies = sweep->forwarding->adjacencies;
	const struct outage *outages = (const void *)sweep->outages->data;
	uint32_t stride = sweep->batch_count;
	uint32_t count = (sweep->outages->len - batch + stride - 1) / stride;
	g_autofree struct trial *trials = g_new0(struct trial, count);
	size_t size = (size_t)count * STAGE_COUNT * adjacencies->count * sizeof(double) + 1;
	g_autofree double *room = memset(table_new(size), 0, size);

	for (uint32_t at = 0; at < count; at++) {
		cut_init(&trials[at].cut, adjacencies, outages[batch + at * stride]);
		for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
			trials[at].changes[stage] =
				room + ((size_t)at * STAGE_COUNT + stage) * adjacencies->count;
	}
	try_destinations(sweep, trials, count, jobs, batch);
	for (uint32_t at = 0; at < count; at++) {
		hand_over(sweep, &trials[at], batch + at * stride);
		cut_clear(&trials[at].cut);
	}
}

static void run_batches(struct jobs *jobs, void *context)
{
	for (uint32_t batch; jobs_take(jobs, &batch);)
		run_batch(context, jobs, batch);
}

/* Every node, most of them next to the one before. */
static uint32_t *list_depth_first(const struct arcs *arcs)
{
	g_autofree uint32_t *stack = g_new(uint32_t, arcs->first[arcs->node_count] + 1);
	g_autofree bool *listed = g_new0(bool, arcs->node_count);
	uint32_t *order = g_new(uint32_t, arcs->node_count), count = 0;

	for (uint32_t start = 0; start < arcs->node_count; start++) {
		stack[0] = start;
		for (uint32_t depth = 1; depth;) {
			uint32_t node = stack[--depth];

			if (listed[node])
				continue;
			listed[node] = true;
			order[count++] = node;
			for_each_arc (arc, arcs, node)
				stack[depth++] = arc->to;
		}
	}
	return order;
}

void loads_in_failures(const struct forwarding *forwarding, const struct traffic *traffic,
		       const double *normal, const GArray *outages, failure_load_fn *take,
		       void *context)
{
	const struct adjacencies *adjacencies = forwarding->adjacencies;
	size_t bytes = (size_t)outages->len * adjacencies->count * STAGE_COUNT * sizeof(double);
	g_autofree uint32_t *destinations = list_depth_first(&adjacencies->inward);
	struct sweep sweep = {
		.destinations = destinations,
		.forwarding = forwarding,
		.traffic = traffic,
		.normal = normal,
		.outages = outages,
		.batch_count =
			(uint32_t)MIN(parallel_threads() * (bytes / BATCH_BYTES + 1), outages->len),
		.scale = scale_of(normal, direction_count(adjacencies)),
		.take = take,
		.context = context,
	};

	progress_begin(1, "Loads");
	parallel_run(sweep.batch_count, run_batches, &sweep);
	progress_end();
}
