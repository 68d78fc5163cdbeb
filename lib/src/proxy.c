// SPDX-License-Identifier: GPL-2.0-or-later
/* Next hops and alternates for named proxy-nodes (sections 5.9.3 and 5.9.4). */
#include "alternate.h"

/* A proxy-node as one viewer sees it, in the letters of figure 28. */
struct sight {
	const struct view *view;
	uint32_t x, y;
	struct route a, b; /* to X and Y, and so to their order proxies A and B */
};

/* The colours whose next hops lead to X and to Y. */
struct ways {
	enum mrt_color to_x, to_y;
};

static struct sight sight_of(const struct view *view, const struct mrt_proxy *proxy)
{
	uint32_t x = proxy->attachments[MRT_BLUE].router, y = proxy->attachments[MRT_RED].router;

	return (struct sight){ view, x, y, view->routes.items[x], view->routes.items[y] };
}

/* Cases 4.1 to 4.3 of figure 28: neither A nor B is the viewer's local root, or hangs from it. */
static bool is_case_4(const struct gadag *gadag, const struct sight *sight)
{
	const struct place *places = gadag->places.items;
	uint32_t viewer = sight->view->viewer, a = sight->a.order_proxy, b = sight->b.order_proxy;

	return a != places[viewer].local_root && b != places[viewer].local_root &&
	       places[a].local_root != viewer && places[b].local_root != viewer;
}

/* Figure 28. */
static struct ways select_ways(const struct gadag *gadag, const struct sight *sight)
{
	const struct ways straight = { MRT_BLUE, MRT_RED }, crossed = { MRT_RED, MRT_BLUE };
	const struct ways both_red = { MRT_RED, MRT_RED }, both_blue = { MRT_BLUE, MRT_BLUE };
	struct ways by_order = sight->a.topo_order < sight->b.topo_order ? straight : crossed;
	uint32_t local_root = gadag->places.items[sight->view->viewer].local_root;
	uint32_t a = sight->a.relation, b = sight->b.relation;

	if (sight->x == sight->y)
		return straight;
	if (sight->a.order_proxy == local_root) /* 1.0 and 2.1 to 2.3 */
		return b & LOWER ? straight : b & HIGHER ? crossed : both_red;
	if (sight->b.order_proxy == local_root) /* 3.1 to 3.3 */
		return a & LOWER ? crossed : a & HIGHER ? straight : both_red;
	if (!is_case_4(gadag, sight)) /* 4.05 */
		return by_order;
	if (a & LOWER) /* 4.1 */
		return b & HIGHER ? crossed : b & LOWER ? by_order : both_red;
	if (a & HIGHER) /* 4.2 */
		return b & HIGHER ? by_order : b & LOWER ? straight : both_blue;
	return b & LOWER ? both_red : b & HIGHER ? both_blue : by_order; /* 4.3 */
}

struct proxy_goal {
	const struct mrt_proxy *proxy;
	enum mrt_color color;
};

static uint32_t hops_to_attachment(const struct mrt_workspace *workspace, const struct view *view,
				   const void *goal)
{
	const struct proxy_goal *wanted = goal;
	struct sight sight = sight_of(view, wanted->proxy);
	struct ways ways = select_ways(&workspace->gadag, &sight);

	return wanted->color == MRT_BLUE ? sight.a.hops[ways.to_x] : sight.b.hops[ways.to_y];
}

static bool leads_to(const struct mrt_workspace *workspace, const void *router, uint32_t hop)
{
	return hop_adjacency(&workspace->hops, hop)->hop.router == *(const uint32_t *)router;
}

static uint32_t proxy_hops(struct mrt_workspace *workspace, const struct mrt_proxy *proxy,
			   enum mrt_color color)
{
	const struct mrt_attachment *attachment = &proxy->attachments[color];
	struct proxy_goal goal = { proxy, color };

	if (attachment->router == workspace->source)
		return cheapest_hops(workspace, leads_to, &attachment->neighbor);
	return hops_across_lans(workspace, hops_to_attachment, &goal);
}

/* Cases 4.1.3, 4.2.3, 4.3.1 and 4.3.2 of figure 29: whether F lies on the way to `ordered`. */
static bool is_between(const struct route *failed, const struct route *ordered)
{
	return failed->relation == ordered->relation &&
	       (failed->topo_order < ordered->topo_order) == (ordered->relation == HIGHER);
}

/* Figure 29, once F, A and B are known to be distinct nodes of one block. */
static enum mrt_choice select_within_block(const struct gadag *gadag, const struct sight *sight,
					   uint32_t failed, enum mrt_direction direction)
{
	const struct route *f = &sight->view->routes.items[failed];
	enum mrt_choice to_x = select_color(sight->view, sight->x, failed, direction);
	enum mrt_choice to_y = select_color(sight->view, sight->y, failed, direction);
	struct ways ways = select_ways(gadag, sight);

	if (to_x == MRT_USE_EITHER || to_y == MRT_USE_EITHER)
		return to_x == to_y ? to_x : to_x == MRT_USE_EITHER ? MRT_USE_BLUE : MRT_USE_RED;
	if (is_case_4(gadag, sight) && ways.to_x == ways.to_y) {
		if (sight->b.relation == UNORDERED)
			return is_between(f, &sight->a) ? MRT_USE_RED : MRT_USE_BLUE;
		return is_between(f, &sight->b) ? MRT_USE_BLUE : MRT_USE_RED;
	}
	return (to_x == choice_of(ways.to_x) ? MRT_USE_BLUE : 0) |
	       (to_y == choice_of(ways.to_y) ? MRT_USE_RED : 0);
}

/* Figure 29, for a node that shares a block with the viewer. */
static enum mrt_choice select_proxy_color(const struct gadag *gadag, const struct sight *sight,
					  uint32_t failed, enum mrt_direction direction)
{
	uint32_t a = sight->a.order_proxy, b = sight->b.order_proxy;

	/* The colour that leaves the island at the viewer meets nothing more in it. */
	if (sight->x == sight->view->viewer || sight->y == sight->view->viewer)
		return sight->x == sight->view->viewer ? MRT_USE_BLUE : MRT_USE_RED;
	if (sight->x == sight->y)
		return select_color(sight->view, sight->x, failed, direction);
	if (failed == a || failed == b)
		return a == b ? MRT_USE_NOTHING : failed == a ? MRT_USE_RED : MRT_USE_BLUE;
	if (!in_common_block(gadag, failed, a) && !in_common_block(gadag, failed, b))
		return MRT_USE_EITHER;
	if (!in_common_block(gadag, a, b))
		return in_common_block(gadag, failed, a) ? MRT_USE_RED : MRT_USE_BLUE;
	return select_within_block(gadag, sight, failed, direction);
}

/* The colours that avoid the end of a hop while they are inside the island. */
static enum mrt_choice colors_around_hop(struct mrt_workspace *workspace,
					 const struct mrt_proxy *proxy, uint32_t hop,
					 enum mrt_direction direction)
{
	uint32_t failed = hop_adjacency(&workspace->hops, hop)->hop.router;
	const struct view *view;
	struct sight sight;

	if (!in_island(workspace, failed))
		return MRT_USE_EITHER;
	view = neighbor_view(workspace, hop);
	if (!view)
		return MRT_USE_NOTHING;
	sight = sight_of(view, proxy);
	return select_proxy_color(&workspace->gadag, &sight, failed, direction);
}

static bool is_on_lan(const struct mrt_graph *graph, uint32_t router, uint32_t lan)
{
	for (uint32_t arc = graph->spans[router].first; arc < arcs_end(graph, router); arc++)
		if (graph->arcs[arc].to == lan)
			return true;
	return false;
}

/* Whether a colour is sure to keep off a LAN from its attachment router onwards. */
static bool leaves_clear_of(struct mrt_workspace *workspace, const struct prefix *prefix,
			    const struct mrt_attachment *attachment, uint32_t lan)
{
	const struct mrt_graph *graph = workspace->graph;

	for (size_t at = 0; at < prefix->count; at++)
		if (prefix->owners[at].node == lan)
			return false;
	if (attachment->neighbor == NONE)
		return true;
	if (is_on_lan(graph, attachment->router, lan) &&
	    is_on_lan(graph, attachment->neighbor, lan))
		return false;
	return in_island(workspace, lan) ||
	       paths_avoid(workspace, prefix, attachment->neighbor, lan);
}

static struct evidence examine_proxy(struct mrt_workspace *workspace, const struct fault *fault,
				     const struct mrt_proxy *proxy, const struct prefix *prefix)
{
	struct evidence evidence = { 0 };

	/* Beyond the island a colour may well meet a router that is outside it. */
	if (in_island(workspace, fault->router))
		evidence.avoid_router = colors_around_hop(workspace, proxy, fault->hop,
							  fault_direction(workspace, fault));
	if (fault->lan != NONE)
		evidence.avoid_lan =
			colors_around_hop(workspace, proxy, fault->lan_hop, MRT_NOT_IN_GADAG);
	for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
		evidence.hops[color] = proxy_hops(workspace, proxy, color);
		if (fault->lan != NONE &&
		    !leaves_clear_of(workspace, prefix, &proxy->attachments[color], fault->lan))
			evidence.avoid_lan &= ~choice_of(color);
	}
	return evidence;
}

/* Finds the library's own copy of a proxy-node; NULL for one that is attached nowhere. */
static enum mrt_status look_up_proxy(struct mrt_workspace *workspace, const struct mrt_proxy *proxy,
				     const struct known_proxy **known)
{
	*known = NULL;
	if (!workspace->node_count)
		return MRT_ERROR_STATE;
	if (proxy->attachments[MRT_BLUE].router == NONE)
		return MRT_OK;
	if (proxy->number >= workspace->proxies.known.count ||
	    workspace->proxies.known.items[proxy->number].proxy.attachments[MRT_BLUE].router !=
		    proxy->attachments[MRT_BLUE].router)
		return MRT_ERROR_ARGUMENT;
	if (face(workspace, workspace->root))
		*known = &workspace->proxies.known.items[proxy->number];
	return query_status(workspace);
}

enum mrt_status mrt_proxy_next_hops(struct mrt_workspace *workspace, const struct mrt_proxy *proxy,
				    enum mrt_color color, struct mrt_next_hops *next_hops)
{
	const struct known_proxy *known;
	enum mrt_status status = look_up_proxy(workspace, proxy, &known);

	*next_hops = (struct mrt_next_hops){ 0 };
	if ((unsigned int)color > MRT_RED)
		return MRT_ERROR_ARGUMENT;
	if (!known)
		return status;
	*next_hops = hops_list(&workspace->hops, proxy_hops(workspace, &known->proxy, color));
	return query_status(workspace);
}

enum mrt_status mrt_proxy_alternate(struct mrt_workspace *workspace, const struct mrt_proxy *proxy,
				    const struct mrt_failure *failure,
				    struct mrt_alternate *alternate)
{
	const struct known_proxy *known = NULL;
	struct evidence evidence;
	struct prefix prefix;
	struct fault fault;
	enum mrt_status status = check_failure(workspace, failure, &fault);

	*alternate = (struct mrt_alternate){ 0 };
	if (status == MRT_OK)
		status = look_up_proxy(workspace, proxy, &known);
	if (!known)
		return status;
	prefix.owners = workspace->proxies.owners.items + known->first_owner;
	prefix.count = known->owner_count;
	measure_prefix(workspace, &prefix);
	tables_trim(workspace);
	evidence = examine_proxy(workspace, &fault, &known->proxy, &prefix);
	*alternate = choose_color(workspace, &fault, &evidence, 0);
	if (alternate->choice == MRT_USE_NOTHING && in_island(workspace, fault.router))
		*alternate = choose_parallel(workspace, &fault, &prefix);
	return finish_alternate(workspace, alternate);
}
