// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Blue and Red next hops (section 5.7, figure 23). A block without its local root has no cycle,
 * so each of the two SPFs is one pass in topological order, with no heap.
 */
#include "workspace.h"

struct pass {
	struct mrt_workspace *workspace;
	struct route *routes;
	uint32_t viewer;
	uint32_t lan_link; /* the source's link to the viewer, if that is a LAN; else NONE */
	struct place home; /* of the viewer */
};

static inline void relax(struct hop_store *store, struct label *label, uint64_t distance,
			 uint32_t hops)
{
	bool shorter = distance < label->distance;

	if (UNLIKELY(distance == label->distance && hops != label->hops))
		label->hops = hops_defer_union(store, label->hops, hops);
	label->hops = shorter ? hops : label->hops;
	label->distance = shorter ? distance : label->distance;
}

/* Returns whether the viewer is the local root of any block. */
static bool leave_viewer(const struct pass *pass, enum mrt_direction direction)
{
	struct mrt_workspace *workspace = pass->workspace;
	const struct mrt_graph *graph = workspace->graph;
	struct label *labels = workspace->labels.items;
	struct span span = graph->spans[pass->viewer];
	bool has_blocks = false;

	memset(labels, 0xff, graph->nodes.count * sizeof(*labels));
	workspace->hops.pending.count = 0;
	for (uint32_t arc = span.first; arc < span.eligible_end; arc++) {
		uint32_t to = graph->arcs[arc].to;
		uint32_t link = pass->lan_link != NONE ? pass->lan_link : graph->details[arc].link;

		has_blocks |= workspace->gadag.places.items[to].local_root == pass->viewer;
		if (gadag_direction(&workspace->gadag, pass->viewer, to) & direction)
			relax(&workspace->hops, &labels[to], graph->arcs[arc].metric,
			      hops_find(&workspace->hops, link, to));
	}
	return has_blocks;
}

static inline bool shares_block(const struct pass *pass, const struct place *place)
{
	return place->block == pass->home.block || place->local_root == pass->viewer;
}

/*
 * Relaxes all arcs of a node, whatever their direction, and returns its next hops. The arcs that
 * point the wrong way only touch nodes that the pass has left behind, or will skip.
 */
static inline uint32_t spread_from(const struct pass *pass, uint32_t node)
{
	struct mrt_workspace *workspace = pass->workspace;
	const struct arc *arcs = workspace->graph->arcs;
	struct span span = workspace->graph->spans[node];
	struct label *labels = workspace->labels.items;
	uint64_t distance = labels[node].distance;
	uint32_t hops = label_settle(&workspace->hops, &labels[node]);

	for (uint32_t arc = span.first; arc < span.eligible_end; arc++)
		relax(&workspace->hops, &labels[arcs[arc].to], distance + arcs[arc].metric, hops);
	return hops;
}

/* Each pass stores its colour in the nodes that it reaches, the local root among them. */
static void increase(const struct pass *pass)
{
	struct mrt_workspace *workspace = pass->workspace;
	const struct gadag *gadag = &workspace->gadag;
	struct label *labels = workspace->labels.items;
	uint32_t local_root = pass->home.local_root;

	leave_viewer(pass, MRT_FORWARD);
	if (pass->home.roles & CLOSES_BLOCK)
		pass->routes[local_root].hops[MRT_BLUE] =
			label_settle(&workspace->hops, &labels[local_root]);
	for (uint32_t order = pass->home.topo_order + 1; order < gadag->size; order++) {
		uint32_t node = gadag->sorted.items[order];
		const struct place *place = &gadag->places.items[node];
		struct route *route = &pass->routes[node];

		if (labels[node].distance == MRT_UNREACHABLE || !shares_block(pass, place))
			continue;
		route->hops[MRT_BLUE] = spread_from(pass, node);
		if (place->roles & CLOSES_BLOCK && place->block == pass->home.block)
			pass->routes[local_root].hops[MRT_BLUE] = route->hops[MRT_BLUE];
	}
}

static void decrease(const struct pass *pass)
{
	struct mrt_workspace *workspace = pass->workspace;
	const struct gadag *gadag = &workspace->gadag;
	struct label *labels = workspace->labels.items;
	uint32_t local_root = pass->home.local_root;
	uint32_t bottom = local_root == NONE ? 0 : gadag->places.items[local_root].topo_order;
	uint32_t order = leave_viewer(pass, MRT_BACKWARD) ? gadag->size : pass->home.topo_order;

	while (order-- > bottom + 1) {
		uint32_t node = gadag->sorted.items[order];

		if (labels[node].distance != MRT_UNREACHABLE && node != pass->viewer &&
		    shares_block(pass, &gadag->places.items[node]))
			pass->routes[node].hops[MRT_RED] = spread_from(pass, node);
	}
	if (local_root != NONE)
		pass->routes[local_root].hops[MRT_RED] =
			label_settle(&workspace->hops, &labels[local_root]);
}

/* Fills in the colours that the passes left open, and lets other blocks inherit. */
static void complete(const struct pass *pass)
{
	const struct gadag *gadag = &pass->workspace->gadag;
	struct route *routes = pass->routes;
	uint32_t local_root = pass->home.local_root;
	struct route upward = { 0 };

	if (local_root != NONE) {
		upward = routes[local_root];
		upward.order_proxy = local_root;
		upward.topo_order = gadag->places.items[local_root].topo_order;
		upward.relation = HIGHER_AND_LOWER;
		routes[gadag->root] = upward;
	}
	for (uint32_t order = 1; order < gadag->size; order++) {
		uint32_t node = gadag->sorted.items[order];
		const struct place *place = &gadag->places.items[node];
		uint32_t blue = routes[node].hops[MRT_BLUE], red = routes[node].hops[MRT_RED];
		uint32_t relation = (blue != NONE ? HIGHER : 0) | (red != NONE ? LOWER : 0);

		if (!shares_block(pass, place)) {
			routes[node] = routes[place->local_root];
			continue;
		}
		/* An unordered node is reached by setting off the opposite way. */
		if (blue == NONE)
			blue = upward.hops[relation == UNORDERED ? MRT_RED : MRT_BLUE];
		if (red == NONE)
			red = upward.hops[relation == UNORDERED ? MRT_BLUE : MRT_RED];
		routes[node] = (struct route){ node, order, relation, { blue, red } };
	}
	routes[pass->viewer] = (struct route){ .order_proxy = pass->viewer,
					       .topo_order = pass->home.topo_order,
					       .relation = HIGHER_AND_LOWER };
}

/* Returns the number of the new view, or NONE. */
static uint32_t add_view(struct mrt_workspace *workspace, uint32_t viewer, uint32_t lan_link)
{
	size_t node_count = workspace->graph->nodes.count;
	struct pass pass = { workspace, NULL, viewer, lan_link,
			     workspace->gadag.places.items[viewer] };
	struct view *view;

	if (workspace->view_count == workspace->views.count &&
	    !APPEND(workspace->views, (struct view){ 0 }))
		return NONE;
	view = &workspace->views.items[workspace->view_count];
	if (!RESERVE(view->routes, node_count) || !RESERVE(workspace->labels, node_count))
		return NONE;
	view->viewer = viewer;
	pass.routes = view->routes.items;
	memset(pass.routes, 0xff, node_count * sizeof(*pass.routes));
	increase(&pass);
	decrease(&pass);
	complete(&pass);
	return workspace->hops.failed ? NONE : workspace->view_count++;
}

/* The first node on every way from the source to `node` that shares a block with it. */
static uint32_t block_entrance(const struct mrt_workspace *workspace, uint32_t node)
{
	const struct place *places = workspace->gadag.places.items;

	for (uint32_t cut = workspace->source; cut != NONE; cut = places[cut].local_root)
		if (in_common_block(&workspace->gadag, cut, node))
			return cut;
	return places[node].local_root;
}

const struct view *neighbor_view(struct mrt_workspace *workspace, uint32_t hop)
{
	struct adjacency *adjacency = hop_adjacency(&workspace->hops, hop);

	if (adjacency->view == NONE) {
		uint32_t viewer = block_entrance(workspace, adjacency->hop.router), view = 0;

		while (view < workspace->view_count &&
		       workspace->views.items[view].viewer != viewer)
			view++;
		adjacency->view =
			view < workspace->view_count ? view : add_view(workspace, viewer, NONE);
	}
	if (adjacency->view != NONE)
		return &workspace->views.items[adjacency->view];
	note_no_memory(workspace);
	return NULL;
}

uint32_t hops_across_lans(struct mrt_workspace *workspace, view_hops_fn *hops_of, const void *goal)
{
	struct hop_store *store = &workspace->hops;
	const struct view *views = workspace->views.items;
	uint32_t set = hops_of(workspace, &views[0], goal);

	union_begin(store);
	for (uint32_t at = 0; at < store->sets.items[set].count; at++) {
		uint32_t hop = hops_member(store, set, at), onward = NO_HOPS;
		const struct adjacency *adjacency = hop_adjacency(store, hop);

		if (adjacency->lan != NONE)
			onward = hops_of(workspace, &views[adjacency->lan_view], goal);
		union_add(store, onward != NO_HOPS ? onward : hop);
	}
	return union_end(store);
}

struct node_goal {
	uint32_t node;
	enum mrt_color color;
};

static uint32_t hops_to_node(const struct mrt_workspace *workspace, const struct view *view,
			     const void *goal)
{
	const struct node_goal *wanted = goal;

	(void)workspace;
	return view->routes.items[wanted->node].hops[wanted->color];
}

static bool cross_lans(struct mrt_workspace *workspace)
{
	if (!RESERVE(workspace->routes_across_lans, workspace->graph->nodes.count))
		return false;
	for (uint32_t order = 0; order < workspace->gadag.size; order++) {
		struct node_goal goal = { workspace->gadag.sorted.items[order], MRT_BLUE };
		struct route *route = &workspace->routes_across_lans.items[goal.node];

		*route = workspace->views.items[0].routes.items[goal.node];
		for (; goal.color <= MRT_RED; goal.color++)
			route->hops[goal.color] = hops_across_lans(workspace, hops_to_node, &goal);
	}
	return !workspace->hops.failed;
}

static bool add_own_views(struct mrt_workspace *workspace)
{
	uint32_t eligible_end = workspace->graph->spans[workspace->source].eligible_end;

	workspace->view_count = 0;
	if (add_view(workspace, workspace->source, NONE) == NONE)
		return false;
	for (uint32_t hop = 1; hop <= workspace->hops.adjacencies.count; hop++) {
		struct adjacency *adjacency = hop_adjacency(&workspace->hops, hop);

		adjacency->view = NONE;
		if (adjacency->hop.router != adjacency->lan || adjacency->arc >= eligible_end)
			continue;
		adjacency->lan_view = add_view(workspace, adjacency->lan, adjacency->hop.link);
		if (adjacency->lan_view == NONE)
			return false;
	}
	return true;
}

bool find_routes(struct mrt_workspace *workspace)
{
	workspace->routes = NULL;
	if (!add_own_views(workspace) || (workspace->view_count > 1 && !cross_lans(workspace))) {
		note_no_memory(workspace);
		return false;
	}
	workspace->routes = workspace->view_count > 1 ? workspace->routes_across_lans.items
						      : workspace->views.items[0].routes.items;
	return true;
}
