// SPDX-License-Identifier: GPL-2.0-or-later
/* The model IGP's routes, by RFC 2328, 16 (which RFC 5340, 4.8 follows) and RFC 1195, 3.10. */
#include <string.h>

#include "tests/sim/daemon.h"
#include "tests/sim/igp.h"
#include "tests/sim/trace.h"
#include "tests/sim/zebra.h"

/* ospfd's and ospf6d's hold time grows by this much with each run that had to wait. */
#define HOLD_STEP_MS 50

/* One area's shortest paths. */
struct tree {
	const struct router *root;
	uint32_t area;
	const struct record *const *links;
	uint32_t reached, candidates;
	uint32_t costs[MAX_ROUTERS];
	uint32_t arcs[MAX_ROUTERS];
};

static bool lists(const struct record *record, enum item_type type, uint32_t target, uint32_t link)
{
	for_each_item (item, record)
		if (item->type == type && item->target == target && item->link == link)
			return true;
	return false;
}

/* isisd takes its first hops from its adjacencies, and ospfd from its own LSA. */
static uint32_t first_hop(const struct router *root, uint32_t link, uint32_t to)
{
	uint32_t arc = BIT(router_find_arc(root, link, to));

	return root->network->igp == IGP_ISIS ? arc & root->igp->adjacent : arc;
}

static void relax(struct tree *tree, uint32_t from, const struct item *by, uint32_t to)
{
	uint32_t cost = tree->costs[from] + by->cost, arcs;

	if (tree->reached & BIT(to))
		return;
	arcs = from == tree->root->index ? first_hop(tree->root, by->link, to) : tree->arcs[from];
	if (!arcs)
		return;
	if (!(tree->candidates & BIT(to)) || cost < tree->costs[to]) {
		tree->candidates |= BIT(to);
		tree->costs[to] = cost;
		tree->arcs[to] = arcs;
	} else if (cost == tree->costs[to]) {
		tree->arcs[to] |= arcs;
	}
}

static void cross_lan(struct tree *tree, uint32_t from, const struct item *transit)
{
	const struct record *lan = tree->links[transit->target];

	if (!lists(lan, ITEM_ATTACHED, from, transit->link))
		return;
	for_each_item (item, lan)
		if (item->type == ITEM_ATTACHED && item->link == transit->link &&
		    lists(tree->links[item->target], ITEM_TRANSIT, transit->target, item->link))
			relax(tree, from, transit, item->target);
}

/* RFC 2328, 16.1: a link counts only if both ends list it. */
static void grow(struct tree *tree)
{
	tree->candidates = BIT(tree->root->index);
	while (tree->candidates) {
		uint32_t near = __builtin_ctz(tree->candidates);

		for_each_bit (other, tree->candidates)
			if (tree->costs[other] < tree->costs[near])
				near = other;
		tree->candidates &= ~BIT(near);
		tree->reached |= BIT(near);
		for_each_item (item, tree->links[near]) {
			if (item->type == ITEM_TRANSIT)
				cross_lan(tree, near, item);
			else if (item->type == ITEM_NEIGHBOUR &&
				 lists(tree->links[item->target], ITEM_NEIGHBOUR, near, item->link))
				relax(tree, near, item, item->target);
		}
	}
}

static void offer(struct igp_route *best, struct igp_route route)
{
	route.exists = true;
	if (!best->exists || route.rank < best->rank ||
	    (route.rank == best->rank && route.cost < best->cost))
		*best = route;
	else if (route.rank == best->rank && route.cost == best->cost)
		best->arcs |= route.arcs;
}

static struct igp_route route_to(const struct tree *tree, uint32_t router, enum claim_kind kind,
				 uint32_t cost)
{
	return (struct igp_route){ .claim_kind = kind,
				   .area = tree->area,
				   .arcs = tree->arcs[router],
				   .cost = tree->costs[router] + cost };
}

/* RFC 5302, 3.3: level 1, then level 2, then what came down from level 2. */
static uint64_t rank_of(const struct tree *tree, enum claim_kind kind)
{
	if (tree->root->network->igp == IGP_ISIS)
		return 2 * kind + (tree->area == BACKBONE);
	return (uint64_t)kind << 32;
}

/* RFC 2328, 16.4.1: a path to an ASBR within a non-backbone area beats all others. */
static void offer_asbr(struct igp_instance *igp, uint32_t asbr, struct igp_route route)
{
	struct igp_route *best = &igp->asbrs[asbr];

	route.rank = route.claim_kind != CLAIM_INTRA_AREA || route.area == BACKBONE;
	/* 16.2 (6): within one area, a summary never displaces an intra-area path. */
	if (!(best->exists && best->area == route.area && best->claim_kind < route.claim_kind))
		offer(best, route);
}

static void offer_items(const struct tree *tree, uint32_t origin, enum record_kind kind)
{
	struct igp_instance *igp = tree->root->igp;

	for_each_item (item, igp->database.records[slot_of(tree->area, kind)][origin]) {
		struct igp_route route = route_to(tree, origin, item->claim_kind, item->cost);

		route.rank = rank_of(tree, item->claim_kind);
		if (item->type == ITEM_PREFIX)
			offer(&igp->routes[item->target], route);
		else if (item->type == ITEM_BORDER && item->target != tree->root->index)
			offer_asbr(igp, item->target,
				   route_to(tree, origin, CLAIM_INTER_AREA, item->cost));
	}
}

static void route_area(const struct router *router, uint32_t area)
{
	struct igp_instance *igp = router->igp;
	const struct record *const *externals =
		igp->database.records[slot_of(AS_SCOPE, RECORD_PREFIXES)];
	struct tree tree = { router, area,
			     .links = igp->database.records[slot_of(area, RECORD_LINKS)] };
	uint32_t others;

	grow(&tree);
	others = tree.reached & ~BIT(router->index);
	for_each_bit (origin, tree.reached) {
		offer_items(&tree, origin, RECORD_LINKS);
		if (externals[origin] && externals[origin]->size)
			offer_asbr(igp, origin, route_to(&tree, origin, CLAIM_INTRA_AREA, 0));
		/* ISO 10589, 7.2.9.2 */
		if (area == BACKBONE &&
		    router->network->routers[origin].config.areas != router->config.areas)
			igp->attached = true;
	}
	/* RFC 2328, 16.2: an ABR reads the backbone's summaries only. */
	if (area == BACKBONE || !is_border_router(router) ||
	    (router->network->igp == IGP_ISIS && !igp->attached))
		for_each_bit (origin, others)
			offer_items(&tree, origin, RECORD_PREFIXES);
}

/* RFC 2328, 16.4: by type, type 2 metric, preference of the ASBR, and cost; never our own LSA. */
static void route_externals(const struct router *router)
{
	struct igp_instance *igp = router->igp;

	for (uint32_t asbr = 0; asbr < router->network->router_count; asbr++) {
		if (!igp->asbrs[asbr].exists || asbr == router->index)
			continue;
		for_each_item (item,
			       igp->database.records[slot_of(AS_SCOPE, RECORD_PREFIXES)][asbr]) {
			struct igp_route route = igp->asbrs[asbr];

			route.claim_kind = item->claim_kind;
			route.rank |= (uint64_t)item->claim_kind << 32;
			if (item->claim_kind == CLAIM_EXTERNAL_2)
				route.rank |= (uint64_t)item->cost << 1;
			else
				route.cost += item->cost;
			offer(&igp->routes[item->target], route);
		}
	}
}

static void run(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	uint32_t count = router->network->scenario->prefix_count, before[MAX_PREFIXES];
	struct igp_instance *igp = router->igp;
	uint64_t changed = 0;

	for (uint32_t i = 0; i < count; i++)
		before[i] = igp->routes[i].arcs;
	memset(igp->routes, 0, count * sizeof(*igp->routes));
	memset(igp->asbrs, 0, router->network->router_count * sizeof(*igp->asbrs));
	igp->attached = false;
	for_each_bit (area, router->config.areas)
		route_area(router, area);
	route_externals(router);
	for (uint32_t i = 0; i < count; i++)
		if (before[i] != igp->routes[i].arcs)
			changed |= BIT(i);

	igp->spf_runs++;
	igp->spf_at = router_now(router);
	if (changed)
		trace(router, "SPF moves %d routes", __builtin_popcountll(changed));
	zebra_reconsider(router, changed);
	if (is_border_router(router))
		flooding_refresh(router);
	daemon_wake(router);
}

void spf_schedule(struct router *router)
{
	struct igp_instance *igp = router->igp;
	int64_t wait_ms = igp->spf_at + igp->hold_ms - router_now(router);

	if (igp->spf.place)
		return;
	igp->hold_ms = router->network->igp == IGP_ISIS
			       ? router->config.hold_ms
			       : MIN((wait_ms > 0 ? igp->hold_ms : 0) + HOLD_STEP_MS,
				     router->config.hold_ms);
	timer_start(&igp->spf, MAX(wait_ms, router->config.spf_ms));
}

/* An ABR's SPF may bring news for its other areas. */
void spf_init(struct router *router)
{
	router->igp->spf =
		(struct timer){ run, router,
				.class = is_border_router(router) ? TIMER_NEWS : TIMER_WORK };
}
