// SPDX-License-Identifier: GPL-2.0-or-later
/* The life of the model IGP and of its adjacencies. */
#include <string.h>

#include "tests/sim/daemon.h"
#include "tests/sim/igp.h"
#include "tests/sim/trace.h"
#include "tests/sim/zebra.h"

#define CARRIER_NEWS_MS 2
#define DEAD_HELLOS 4
#define EXCHANGE_MS 10

/* OSPF's DR stays in office (RFC 2328, 9.4); IS-IS's DIS yields to a higher ID (ISO 10589, 8.4.5).
 */
static bool outranks(const struct router *a, const struct router *b, uint32_t link)
{
	if (a->network->igp != IGP_ISIS && a->igp->joined_at[link] != b->igp->joined_at[link])
		return a->igp->joined_at[link] < b->igp->joined_at[link];
	return a->key.id > b->key.id;
}

static void elect(struct router *router, uint32_t link)
{
	uint32_t arcs = router->igp->adjacent & router_arcs_on(router, link);
	const struct router *best = router;

	for_each_bit (arc, arcs)
		if (outranks(router->arcs[arc].peer, best, link))
			best = router->arcs[arc].peer;
	router->igp->designated[link] = arcs ? best->index : NONE;
}

static void set_adjacent(struct router *router, uint32_t arc, bool adjacent)
{
	struct igp_instance *igp = router->igp;
	uint32_t link = router->arcs[arc].link;

	if (adjacent && !(igp->adjacent & router_arcs_on(router, link)))
		igp->joined_at[link] = router_now(router);
	igp->adjacent ^= BIT(arc);
	trace_adjacency(router, arc, adjacent);
	daemon_wake(router);
}

static void announce(struct router *router, uint32_t arc)
{
	elect(router, router->arcs[arc].link);
	flooding_refresh(router);
}

static void lose(struct router *router, uint32_t arc)
{
	timer_stop(&router->igp->loss[arc]);
	if (!(router->igp->adjacent & BIT(arc)))
		return;
	set_adjacent(router, arc, false);
	router->igp->loss_serial++;
	daemon_trigger(router, arc);
	announce(router, arc);
	if (router->igp->audible & BIT(arc))
		timer_start(&router->igp->hello[arc], router->network->scenario->hello_ms);
}

static void greet(struct router *router, uint32_t arc)
{
	struct router *peer = router->arcs[arc].peer;
	uint32_t reverse = router->arcs[arc].reverse;

	/* A hello that does not list the peer ends its old adjacency (RFC 2328, 10.5). */
	if (peer->igp->adjacent & BIT(reverse)) {
		timer_start(&router->igp->hello[arc], EXCHANGE_MS);
		lose(peer, reverse);
		return;
	}
	timer_stop(&peer->igp->hello[reverse]);
	set_adjacent(router, arc, true);
	set_adjacent(peer, reverse, true);
	announce(router, arc);
	announce(peer, reverse);
	flooding_synchronise(router);
	flooding_synchronise(peer);
}

static void sense_arc(struct router *router, uint32_t arc)
{
	const struct scenario *scenario = router->network->scenario;
	struct igp_instance *igp = router->igp;
	bool passing = router->passing & BIT(arc), adjacent = igp->adjacent & BIT(arc);
	bool audible = passing && router->arcs[arc].peer->igp->running;
	struct timer *loss = &igp->loss[arc];
	/* bfdd outlives an IGP, whose death therefore takes the dead interval to notice. */
	int64_t delay_ms = !(router->carrier & BIT(arc)) ? CARRIER_NEWS_MS
			   : passing			 ? DEAD_HELLOS * scenario->hello_ms
							 : scenario->bfd_ms;

	if (audible && !(igp->audible & BIT(arc))) {
		timer_stop(loss);
		if (adjacent)
			flooding_synchronise(router);
		else
			timer_start(&igp->hello[arc], scenario->hello_ms);
	} else if (!audible) {
		timer_stop(&igp->hello[arc]);
		if (loss->due > router_now(router) + delay_ms)
			timer_stop(loss);
		if (adjacent)
			timer_start(loss, delay_ms);
	}
	igp->audible = audible ? igp->audible | BIT(arc) : igp->audible & ~BIT(arc);
}

void igp_sense(struct router *router)
{
	for (uint32_t arc = 0; router->igp->running && arc < router->arc_count; arc++)
		sense_arc(router, arc);
}

void igp_new(struct router *router)
{
	struct igp_instance *igp = router->igp = g_new0(struct igp_instance, 1);

	for (uint32_t arc = 0; arc < router->arc_count; arc++) {
		igp->loss[arc] = (struct timer){ lose, router, arc, .class = TIMER_NEWS };
		igp->hello[arc] = (struct timer){ greet, router, arc, .class = TIMER_NEWS };
	}
	flooding_init(router);
	spf_init(router);
}

void igp_start(struct router *router)
{
	if (router->igp->running)
		return;
	router->igp->running = true;
	memset(router->igp->designated, 0xff, sizeof(router->igp->designated));
	flooding_refresh(router);
	daemon_gain_igp(router);
}

void igp_calm(struct router *router)
{
	memset(router->igp->next_origination_at, 0, sizeof(router->igp->next_origination_at));
	router->igp->hold_ms = 0;
}

void igp_kill(struct router *router)
{
	struct igp_instance *igp = router->igp;

	for (uint32_t arc = 0; arc < router->arc_count; arc++) {
		timer_stop(&igp->loss[arc]);
		timer_stop(&igp->hello[arc]);
	}
	for (uint32_t slot = 0; slot < SLOT_COUNT; slot++) {
		timer_stop(&igp->origination[slot]);
		igp->unsent[slot] = 0;
	}
	igp_calm(router);
	timer_stop(&igp->flood);
	timer_stop(&igp->spf);
	igp->running = igp->attached = false;
	igp->adjacent = igp->audible = igp->spf_runs = 0;
	igp->database = (struct database){ 0 };
	memset(igp->routes, 0, sizeof(igp->routes));
	memset(igp->asbrs, 0, sizeof(igp->asbrs));
	zebra_reconsider(router, UINT64_MAX);
	memset(igp->advert_lengths, 0, sizeof(igp->advert_lengths));
	daemon_lose_igp(router);
}
