// SPDX-License-Identifier: GPL-2.0-or-later
/* Estimates which routers each repair needs. */
#include "tools/mrtplan/advice/teams.h"

#include "tools/mrtplan/analysis/parallel.h"

struct muster {
	const struct atlas *atlas;
	GPtrArray *teams;
	GMutex lock;
};

/* One thread's search from a source, around one failure. */
struct scout {
	struct muster *muster;
	uint32_t source;
	uint32_t lost_link, lost_node;
	uint32_t *order, reached;	  /* breadth first */
	uint32_t *parents;		  /* by node; NO_NODE if not reached */
	uint32_t *pending, pending_count; /* destinations that have no endpoint yet */
};

static void search(struct scout *scout)
{
	const struct arcs *arcs = &scout->muster->atlas->arcs;

	for (uint32_t node = 0; node < arcs->node_count; node++)
		scout->parents[node] = NO_NODE;
	scout->order[0] = scout->parents[scout->source] = scout->source;
	scout->reached = 1;
	for (uint32_t done = 0; done < scout->reached; done++) {
		for_each_arc (arc, arcs, scout->order[done]) {
			if (scout->parents[arc->to] == NO_NODE && arc->link != scout->lost_link &&
			    arc->to != scout->lost_node && !arcs->overloaded[arc->to]) {
				scout->parents[arc->to] = scout->order[done];
				scout->order[scout->reached++] = arc->to;
			}
		}
	}
}

static void list_pending(struct scout *scout, uint32_t far_end, uint64_t cost)
{
	const struct atlas *atlas = scout->muster->atlas;

	scout->pending_count = 0;
	for (uint32_t at = 1; at < scout->reached; at++) {
		uint32_t node = scout->order[at];

		if (cost + atlas_cost(atlas, far_end, node) ==
			    atlas_cost(atlas, scout->source, node) &&
		    !network_node(atlas->network, node)->is_lan)
			scout->pending[scout->pending_count++] = node;
	}
}

static void add_team(struct scout *scout, uint32_t endpoint, uint32_t scenarios)
{
	const struct network *network = scout->muster->atlas->network;
	struct team *team;
	uint32_t room = 1;

	for (uint32_t node = endpoint; node != scout->source; node = scout->parents[node])
		room++;
	team = g_malloc(sizeof(*team) + room * sizeof(*team->routers));
	*team = (struct team){ .scenarios = scenarios };
	for (uint32_t node = endpoint; room--; node = scout->parents[node])
		if (!network_node(network, node)->is_lan)
			team->routers[team->size++] = node;
	/* A neighbour is an LFA, and needs no MRT. */
	if (team->size == 2)
		team->routers[--team->size - 1] = scout->source;
	g_mutex_lock(&scout->muster->lock);
	g_ptr_array_add(scout->muster->teams, team);
	g_mutex_unlock(&scout->muster->lock);
}

/* Takes the destinations for which a router is a safe endpoint (RFC 7812, 11.1) off the list. */
static uint32_t serve(struct scout *scout, uint32_t endpoint)
{
	uint32_t avoided = scout->lost_node == NO_NODE ? scout->source : scout->lost_node;
	uint32_t before = scout->pending_count;

	scout->pending_count = 0;
	for (uint32_t at = 0; at < before; at++)
		if (!atlas_avoids(scout->muster->atlas, endpoint, scout->pending[at], avoided))
			scout->pending[scout->pending_count++] = scout->pending[at];
	return before - scout->pending_count;
}

static void try_failure(struct scout *scout, uint32_t link, uint32_t node, const struct arc *hop)
{
	const struct atlas *atlas = scout->muster->atlas;

	if (length_cost(hop->length) != atlas_cost(atlas, scout->source, hop->to))
		return;
	scout->lost_link = link;
	scout->lost_node = node;
	search(scout);
	list_pending(scout, hop->to, length_cost(hop->length));
	for (uint32_t at = 1; at < scout->reached && scout->pending_count; at++) {
		uint32_t endpoint = scout->order[at], served;

		if (!network_node(atlas->network, endpoint)->is_lan &&
		    (served = serve(scout, endpoint)))
			add_team(scout, endpoint, served);
	}
}

static void try_link(struct scout *scout, const struct arc *arc)
{
	const struct atlas *atlas = scout->muster->atlas;

	try_failure(scout, NO_LINK, arc->to, arc);
	if (!network_node(atlas->network, arc->to)->is_lan) {
		try_failure(scout, arc->link, NO_NODE, arc);
		return;
	}
	for_each_arc (onward, &atlas->arcs, arc->to)
		if (onward->to != scout->source)
			try_failure(scout, NO_LINK, onward->to,
				    &(struct arc){ .to = onward->to,
						   .length = arc->length + onward->length });
}

static void try_sources(struct jobs *jobs, void *context)
{
	struct muster *muster = context;
	const struct atlas *atlas = muster->atlas;
	g_autofree uint32_t *order = g_new(uint32_t, atlas->arcs.node_count);
	g_autofree uint32_t *parents = g_new(uint32_t, atlas->arcs.node_count);
	g_autofree uint32_t *pending = g_new(uint32_t, atlas->arcs.node_count);
	struct scout scout = { muster, .order = order, .parents = parents, .pending = pending };

	while (jobs_take(jobs, &scout.source))
		if (!network_node(atlas->network, scout.source)->is_lan)
			for_each_arc (arc, &atlas->arcs, scout.source)
				try_link(&scout, arc);
}

GPtrArray *teams_find(const struct atlas *atlas)
{
	struct muster muster = { .atlas = atlas, .teams = g_ptr_array_new_with_free_func(g_free) };

	g_mutex_init(&muster.lock);
	progress_begin(1, "Order");
	parallel_run(atlas->arcs.node_count, try_sources, &muster);
	progress_end();
	g_mutex_clear(&muster.lock);
	return muster.teams;
}
