// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A repair replaces a router's whole route. A router without one, and any router for a packet that
 * has been in a tunnel, uses those of its next hops that still work, or else drops the packet.
 */
#include "tools/mrtplan/load/repair.h"

#include "tools/mrtplan/analysis/way.h"

/* Shortcuts that form a loop pass traffic round until its TTL runs out. */
#define MOST_ROUNDS 255

/* Routers at which traffic waits. What meets there goes on together, which bounds the work. */
struct waiting {
	double *amounts; /* by router */
	bool *queued;
	uint32_t *ring;
	uint32_t size, head, count;
};

/* A router's only next hop towards a target, at hand. Found on demand. */
struct step {
	uint32_t target; /* for which the rest holds */
	uint32_t hop;	 /* NO_HOP if it has several, or none */
	uint32_t to;
};

struct leg {
	enum way way;
	uint32_t target;
	bool repairable;
};

struct diversion {
	const struct flow *flow;
	const struct forwarding *forwarding;
	struct step *steps[WAY_COUNT]; /* by router */
	struct waiting at_forks, for_repair;
	double *change;
};

static void waiting_init(struct waiting *waiting, uint32_t size)
{
	*waiting = (struct waiting){ g_new0(double, size), g_new0(bool, size),
				     g_new(uint32_t, size), .size = size };
}

static void waiting_clear(struct waiting *waiting)
{
	g_free(waiting->amounts);
	g_free(waiting->queued);
	g_free(waiting->ring);
}

static void waiting_add(struct waiting *waiting, uint32_t router, double amount)
{
	if (!waiting->queued[router])
		waiting->ring[(waiting->head + waiting->count++) % waiting->size] = router;
	waiting->queued[router] = true;
	waiting->amounts[router] += amount;
}

static uint32_t waiting_take(struct waiting *waiting, double *amount)
{
	uint32_t router = waiting->ring[waiting->head];

	waiting->head = --waiting->count ? (waiting->head + 1) % waiting->size : 0;
	waiting->queued[router] = false;
	*amount = waiting->amounts[router];
	waiting->amounts[router] = 0;
	return router;
}

struct diversion *diversion_new(const struct flow *flow, const struct forwarding *forwarding)
{
	struct diversion *diversion = g_new0(struct diversion, 1);

	diversion->flow = flow;
	diversion->forwarding = forwarding;
	for (enum way way = 0; way < WAY_COUNT; way++) {
		diversion->steps[way] = g_new(struct step, forwarding->node_count);
		for (uint32_t node = 0; node < forwarding->node_count; node++)
			diversion->steps[way][node].target = NO_NODE;
	}
	waiting_init(&diversion->at_forks, forwarding->node_count);
	waiting_init(&diversion->for_repair, forwarding->node_count);
	return diversion;
}

void diversion_free(struct diversion *diversion)
{
	for (enum way way = 0; way < WAY_COUNT; way++)
		g_free(diversion->steps[way]);
	waiting_clear(&diversion->at_forks);
	waiting_clear(&diversion->for_repair);
	g_free(diversion);
}

static struct next_hops next_hops_on(const struct diversion *diversion, const struct leg *leg,
				     uint32_t router)
{
	return way_next_hops(leg->way, diversion->forwarding, &diversion->flow->tree, router,
			     leg->target);
}

static uint32_t far_end(const struct diversion *diversion, uint32_t hop)
{
	return diversion->flow->adjacencies->all[hop].to.router;
}

static struct step find_step(const struct diversion *diversion, const struct leg *leg,
			     uint32_t router)
{
	struct next_hops next = next_hops_on(diversion, leg, router);

	if (next.count != 1)
		return (struct step){ leg->target, NO_HOP, NO_NODE };
	return (struct step){ leg->target, *next.hops, far_end(diversion, *next.hops) };
}

/* Takes traffic over one hop, and on while there is only one way. Returns what arrives. */
static double walk(struct diversion *diversion, const struct leg *leg, uint32_t hop, double amount)
{
	const bool *broken = diversion->flow->broken;
	struct step *steps = diversion->steps[leg->way];
	uint32_t router = far_end(diversion, hop), target = leg->target;
	double *change = diversion->change;

	for (change[hop] += amount; router != target; router = steps[router].to) {
		if (G_UNLIKELY(steps[router].target != target))
			steps[router] = find_step(diversion, leg, router);
		hop = steps[router].hop;
		if (hop == NO_HOP || broken[hop]) {
			waiting_add(&diversion->at_forks, router, amount);
			return 0;
		}
		change[hop] += amount;
	}
	return amount;
}

static uint32_t count_working(const struct diversion *diversion, struct next_hops next)
{
	uint32_t working = 0;

	for (uint32_t at = 0; at < next.count; at++)
		working += !diversion->flow->broken[next.hops[at]];
	return working;
}

static double split(struct diversion *diversion, const struct leg *leg, struct next_hops next,
		    double amount)
{
	uint32_t working = count_working(diversion, next);
	double arrived = 0;

	for (uint32_t at = 0; at < next.count; at++)
		if (!diversion->flow->broken[next.hops[at]])
			arrived += walk(diversion, leg, next.hops[at], amount / working);
	return arrived;
}

/* Takes what waits at forks to the target, or to a router that may repair it. */
static double drain(struct diversion *diversion, const struct leg *leg)
{
	double arrived = 0, amount;

	while (diversion->at_forks.count) {
		uint32_t router = waiting_take(&diversion->at_forks, &amount);
		struct next_hops next = next_hops_on(diversion, leg, router);

		if (leg->repairable && count_working(diversion, next) < next.count)
			waiting_add(&diversion->for_repair, router, amount);
		else
			arrived += split(diversion, leg, next, amount);
	}
	return arrived;
}

static double carry(struct diversion *diversion, const struct leg *leg, struct next_hops first,
		    double amount)
{
	double arrived = split(diversion, leg, first, amount);

	return arrived + drain(diversion, leg);
}

/* The repair for the first of a router's primary next hops that is lost, or NULL. */
static const struct repair *find_repair(const struct diversion *diversion, uint32_t router)
{
	const struct flow *flow = diversion->flow;
	const uint32_t *hop = flow->tree.next[router].hops;
	const struct standby *standby;
	const struct neighbour *lost;

	while (!flow->broken[*hop])
		hop++;
	lost = &flow->adjacencies->all[*hop].to;
	standby = route_standby(
		forwarding_route(diversion->forwarding, router, flow->tree.destination),
		flow->adjacencies, lost->link, lost->router,
		outage_takes_segment(&flow->cut->outage, lost));
	if (!standby || standby->repairs->choice.method == MRT_METHOD_NONE)
		return NULL;
	return &standby->repairs[MRT_POLICY_SHORTCUTS_FIRST];
}

static double divert(struct diversion *diversion, uint32_t router, double amount)
{
	const struct sink_tree *tree = &diversion->flow->tree;
	const struct repair *repair = find_repair(diversion, router);
	struct leg plain = { WAY_PRIMARY, tree->destination, .repairable = true }, tunnel;

	if (!repair || repair->choice.method != MRT_METHOD_TUNNEL)
		return carry(diversion, &plain, repair ? repair->exits : tree->next[router],
			     amount);
	tunnel = (struct leg){ (enum way)repair->choice.color,
			       repair_endpoint(repair, tree->destination), .repairable = false };
	amount = carry(diversion, &tunnel, repair->exits, amount);
	plain.repairable = false;
	if (tunnel.target == plain.target)
		return amount;
	return carry(diversion, &plain, tree->next[tunnel.target], amount);
}

/* Takes a stricken router's traffic off its next hops, as a negative amount. */
static double withdraw(struct diversion *diversion, uint32_t router)
{
	const struct flow *flow = diversion->flow;
	const struct leg plain = { WAY_PRIMARY, flow->tree.destination, .repairable = true };
	struct next_hops next = flow->tree.next[router];
	double arrived = 0;

	waiting_add(&diversion->for_repair, router, flow->through[router]);
	for (uint32_t at = 0; at < next.count; at++)
		arrived += walk(diversion, &plain, next.hops[at], -flow_share(flow, router));
	return arrived + drain(diversion, &plain);
}

double diversion_apply(struct diversion *diversion, double *change)
{
	const struct flow *flow = diversion->flow;
	double arrived = 0, amount;

	diversion->change = change;
	for (uint32_t at = 0; at < flow->stricken_count; at++)
		arrived += withdraw(diversion, flow->stricken[at]);
	for (uint32_t turn = 0; diversion->for_repair.count; turn++) {
		uint32_t router = waiting_take(&diversion->for_repair, &amount);

		if (turn < MOST_ROUNDS * flow->stricken_count)
			arrived += divert(diversion, router, amount);
	}
	return -arrived;
}
