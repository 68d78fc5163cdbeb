// SPDX-License-Identifier: GPL-2.0-or-later
/* Which colour avoids a failure (sections 5.8 and 7.2). */
#include "alternate.h"

/* A row of the table below: the choice if F comes after D in topological order, and if before. */
#define BLUE                               \
	{                                  \
		MRT_USE_BLUE, MRT_USE_BLUE \
	}
#define RED                              \
	{                                \
		MRT_USE_RED, MRT_USE_RED \
	}
#define EITHER                                 \
	{                                      \
		MRT_USE_EITHER, MRT_USE_EITHER \
	}
#define BY_ORDER                          \
	{                                 \
		MRT_USE_BLUE, MRT_USE_RED \
	}
#define BY_LINK                                  \
	{                                        \
		MRT_USE_NOTHING, MRT_USE_NOTHING \
	}

/* Figure 25, by the relation of D, then that of F: unordered, higher, lower, both. */
static const uint8_t figure_25[4][4][2] = {
	[UNORDERED] = { BY_ORDER, BLUE, RED, BY_LINK },
	[HIGHER] = { EITHER, BY_ORDER, BLUE, BLUE },
	[LOWER] = { EITHER, RED, BY_ORDER, RED },
	[HIGHER_AND_LOWER] = { EITHER, RED, BLUE, BY_ORDER },
};

static const uint8_t choice_by_link[] = {
	[MRT_NOT_IN_GADAG] = MRT_USE_RED,
	[MRT_FORWARD] = MRT_USE_BLUE,
	[MRT_BACKWARD] = MRT_USE_RED,
	[MRT_BOTH_WAYS] = MRT_USE_EITHER,
};

static inline enum mrt_choice look_up(const struct route *goal, const struct route *failed)
{
	return figure_25[goal->relation][failed->relation][failed->topo_order < goal->topo_order];
}

enum mrt_choice select_color(const struct view *view, uint32_t destination, uint32_t failed,
			     enum mrt_direction direction)
{
	const struct route *routes = view->routes.items;
	enum mrt_choice choice;

	if (routes[destination].order_proxy == failed)
		return MRT_USE_NOTHING;
	choice = look_up(&routes[destination], &routes[failed]);
	return choice ? choice : choice_by_link[direction];
}

/* The block that holds the way from the viewer to a node with which it shares one. */
static uint32_t block_towards(const struct gadag *gadag, uint32_t viewer, uint32_t node)
{
	const struct place *places = gadag->places.items;

	return places[places[viewer].local_root == node ? viewer : node].block;
}

/* The same where no link of the GADAG joins the viewer to `failed`, or it is a LAN. */
static enum mrt_choice colors_around(const struct gadag *gadag, const struct view *view,
				     uint32_t destination, uint32_t failed)
{
	uint32_t proxy = view->routes.items[destination].order_proxy;

	if (destination == view->viewer ||
	    block_towards(gadag, view->viewer, proxy) != block_towards(gadag, view->viewer, failed))
		return MRT_USE_EITHER;
	return select_color(view, destination, failed, MRT_NOT_IN_GADAG);
}

enum mrt_direction fault_direction(const struct mrt_workspace *workspace, const struct fault *fault)
{
	const struct mrt_graph *graph = workspace->graph;

	if (fault->lan != NONE || !is_eligible_link(graph, &graph->links.items[fault->link]))
		return MRT_NOT_IN_GADAG;
	return gadag_direction(&workspace->gadag, workspace->source, fault->router);
}

static enum mrt_choice colors_around_hop(struct mrt_workspace *workspace, uint32_t hop,
					 uint32_t destination)
{
	uint32_t failed = hop_adjacency(&workspace->hops, hop)->hop.router;
	const struct view *view;

	if (!in_island(workspace, failed))
		return MRT_USE_EITHER;
	view = neighbor_view(workspace, hop);
	return view ? colors_around(&workspace->gadag, view, destination, failed) : MRT_USE_NOTHING;
}

struct evidence examine_node(struct mrt_workspace *workspace, const struct fault *fault,
			     uint32_t destination)
{
	struct evidence evidence = { 0 };
	enum mrt_direction direction;

	if (!face(workspace, destination))
		return evidence;
	memcpy(evidence.hops, workspace->routes[destination].hops, sizeof(evidence.hops));
	direction = fault_direction(workspace, fault);
	if (direction != MRT_NOT_IN_GADAG)
		evidence.avoid_router =
			select_color(workspace->views.items, destination, fault->router, direction);
	else if (fault->router != NONE)
		evidence.avoid_router = colors_around_hop(workspace, fault->hop, destination);
	if (fault->lan != NONE)
		evidence.avoid_lan = colors_around_hop(workspace, fault->lan_hop, destination);
	return evidence;
}

static uint32_t color_avoids(const struct mrt_workspace *workspace, const struct fault *fault,
			     const struct evidence *evidence, enum mrt_color color)
{
	enum mrt_choice choice = choice_of(color);
	uint32_t avoids = MRT_AVOIDS_ADJACENCY;

	if (hops_contain(&workspace->hops, evidence->hops[color], fault->hop))
		return 0;
	if (fault->lan == NONE || evidence->avoid_lan & choice)
		avoids |= MRT_AVOIDS_LINK;
	if (evidence->avoid_router & choice)
		avoids |= MRT_AVOIDS_ROUTER;
	return avoids;
}

struct mrt_alternate choose_color(const struct mrt_workspace *workspace, const struct fault *fault,
				  const struct evidence *evidence, uint32_t required)
{
	uint32_t blue = color_avoids(workspace, fault, evidence, MRT_BLUE);
	uint32_t red = color_avoids(workspace, fault, evidence, MRT_RED);

	required |= fault->segment ? MRT_AVOIDS_LINK : MRT_AVOIDS_ADJACENCY;
	if ((blue & required) != required)
		blue = 0;
	if ((red & required) != required)
		red = 0;
	/* The flags rise in value with their worth. */
	if (red > blue)
		return (struct mrt_alternate){
			MRT_USE_RED, red, hops_list(&workspace->hops, evidence->hops[MRT_RED])
		};
	if (!blue)
		return (struct mrt_alternate){ 0 };
	return (struct mrt_alternate){ red == blue ? MRT_USE_EITHER : MRT_USE_BLUE, blue,
				       hops_list(&workspace->hops, evidence->hops[MRT_BLUE]) };
}

/* The far end of one of the source's links, or NONE. */
static inline uint32_t far_end(const struct mrt_workspace *workspace, uint32_t link)
{
	const struct mrt_link *ends;

	if (link >= workspace->graph->links.count)
		return NONE;
	ends = &workspace->graph->links.items[link];
	if (ends->from != workspace->source && ends->to != workspace->source)
		return NONE;
	return ends->from ^ ends->to ^ workspace->source;
}

enum mrt_status check_failure(const struct mrt_workspace *workspace,
			      const struct mrt_failure *failure, struct fault *fault)
{
	uint32_t far;

	if (!workspace->node_count)
		return MRT_ERROR_STATE;
	far = far_end(workspace, failure->link);
	if (far == NONE)
		return MRT_ERROR_NOT_ADJACENT;
	*fault = (struct fault){ .link = failure->link, .router = failure->router, .lan = NONE };
	if (is_pseudonode(workspace->graph, far)) {
		fault->lan = far;
		fault->lan_hop = hops_find(&workspace->hops, failure->link, far);
		fault->segment = failure->segment;
	}
	if (failure->segment && failure->router == NONE) {
		fault->router = fault->segment ? NONE : far;
		fault->hop = hops_find(&workspace->hops, failure->link, far);
	} else if (failure->router != fault->lan) {
		fault->hop = hops_find(&workspace->hops, failure->link, failure->router);
	}
	return fault->hop == NO_HOPS ? MRT_ERROR_NOT_ADJACENT : MRT_OK;
}

bool list_plain_neighbors(struct mrt_workspace *workspace)
{
	const struct mrt_graph *graph = workspace->graph;
	struct span span = graph->spans[workspace->source];

	workspace->plain_neighbors.count = 0;
	if (workspace->construction == MRT_DESTINATION_ROOTED || span.first == span.eligible_end)
		return true;
	if (!RESERVE(workspace->plain_neighbors, graph->links.count))
		return false;
	workspace->plain_neighbors.count = graph->links.count;
	memset(workspace->plain_neighbors.items, 0xff, graph->links.count * sizeof(uint32_t));
	for (uint32_t arc = span.first; arc < span.eligible_end; arc++)
		if (!is_pseudonode(graph, graph->arcs[arc].to))
			workspace->plain_neighbors.items[graph->details[arc].link] =
				graph->arcs[arc].to;
	return true;
}

/* Most calls are settled by figure 25 alone. */
static inline bool select_by_table(const struct mrt_workspace *workspace, uint32_t destination,
				   const struct mrt_failure *failure,
				   struct mrt_alternate *alternate)
{
	const struct route *routes = workspace->routes;
	uint32_t failed = failure->router;
	enum mrt_choice choice;

	if (!in_island(workspace, destination) || destination == workspace->source ||
	    failure->link >= workspace->plain_neighbors.count || failed == NONE ||
	    workspace->plain_neighbors.items[failure->link] != failed ||
	    routes[destination].order_proxy == failed)
		return false;
	choice = look_up(&routes[destination], &routes[failed]);
	alternate->choice = choice;
	alternate->avoids = AVOIDS_ALL;
	alternate->next_hops =
		hops_list(&workspace->hops, routes[destination].hops[choice == MRT_USE_RED]);
	return choice != MRT_USE_NOTHING;
}

static __attribute__((noinline)) enum mrt_status select_in_full(struct mrt_workspace *workspace,
								uint32_t destination,
								const struct mrt_failure *failure,
								struct mrt_alternate *alternate)
{
	struct fault fault;
	struct evidence evidence;
	enum mrt_status status = check_failure(workspace, failure, &fault);

	*alternate = (struct mrt_alternate){ 0 };
	if (status != MRT_OK)
		return status;
	if (destination >= workspace->node_count)
		return MRT_ERROR_ARGUMENT;
	if (!in_island(workspace, destination) || destination == workspace->source)
		return MRT_OK;
	evidence = examine_node(workspace, &fault, destination);
	*alternate = choose_color(workspace, &fault, &evidence, 0);
	if (alternate->choice == MRT_USE_NOTHING) {
		struct owner owner = { .node = destination, .lan = NONE };
		struct prefix prefix = { &owner, 1, workspace->primary.items[destination].distance,
					 0 };

		*alternate = choose_parallel(workspace, &fault, &prefix);
	}
	return finish_alternate(workspace, alternate);
}

enum mrt_status mrt_select_alternate(struct mrt_workspace *workspace, uint32_t destination,
				     const struct mrt_failure *failure,
				     struct mrt_alternate *alternate)
{
	if (select_by_table(workspace, destination, failure, alternate))
		return MRT_OK;
	return select_in_full(workspace, destination, failure, alternate);
}
