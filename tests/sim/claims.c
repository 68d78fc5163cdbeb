// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/claims.h"

#include <string.h>

#include "tests/sim/daemon.h"
#include "tests/sim/trace.h"
#include "tests/sim/zebra.h"

/* From the carrier's loss, or BFD's word, to the switch. */
#define SWITCHING_MS 5

static bool severs(const struct step *step, const struct router *router, const struct arc *arc)
{
	if (step->verb == VERB_FAIL)
		return arc->peer->index == step->router;
	return arc->link == step->link && (step->router == NONE || step->router == router->index ||
					   step->router == arc->peer->index);
}

static uint32_t severed_arcs(const struct step *step, const struct router *router)
{
	uint32_t arcs = 0;

	for_each_bit (arc, router->passing)
		if (severs(step, router, &router->arcs[arc]))
			arcs |= BIT(arc);
	return arcs;
}

/* On a LAN only BFD tells of another router's port. */
static bool needs_bfd(const struct step *step, const struct router *router, uint32_t arcs)
{
	for_each_bit (arc, arcs)
		if (step->silent || (router->network->scenario->links[router->arcs[arc].link].lan &&
				     step->router != NONE && step->router != router->index))
			return true;
	return false;
}

static uint32_t find_stand_ins(const struct network *network, uint32_t failed)
{
	uint32_t routers = 0;

	for_each_bit (border, network->borders)
		if (network->routers[border].config.areas == network->routers[failed].config.areas)
			routers |= BIT(border);
	return routers;
}

void claims_take(struct claims *claims, struct network *network, const struct step *step,
		 const uint32_t *lost)
{
	enum protection needed = step->verb == VERB_FAIL ? PROTECTION_NODE : PROTECTION_LINK;
	bool silent = false;

	memset(claims->routers, 0, sizeof(claims->routers));
	if ((step->verb != VERB_CUT && step->verb != VERB_FAIL) ||
	    network->agenda.running[TIMER_NEWS])
		return;
	for_each_router (router, network) {
		uint32_t arcs = severed_arcs(step, router);

		silent |= needs_bfd(step, router, arcs);
		for (uint32_t prefix = 0; arcs && prefix < network->scenario->prefix_count;
		     prefix++)
			if (router->zebra->installed[prefix].arcs & arcs &&
			    !(lost[prefix] & BIT(router->index)) &&
			    daemon_protection(router, prefix) >= needed)
				claims->routers[prefix] |= BIT(router->index);
	}
	claims->stand_ins = step->verb == VERB_FAIL ? find_stand_ins(network, step->router) : 0;
	claims->due = network->agenda.now + SWITCHING_MS + (silent ? network->scenario->bfd_ms : 0);
}

/* A route that another router lacks, or a loop among others, is the IGP's affair. */
static bool is_cut_off(const struct walk *walk, uint32_t router)
{
	const struct leg *leg = &walk->legs[router];
	uint32_t onward = walk_reach(walk, leg->next, ~walk->foreign);

	if (leg->endpoints & walk->foreign)
		return false;
	if (leg->losses & LOSS_NO_ROUTE || onward & BIT(router))
		return true;
	for_each_bit (other, (onward | BIT(router)) & ~walk->foreign)
		if (walk->legs[other].losses &
		    (LOSS_ON_WIRE | LOSS_IN_TUNNEL | LOSS_LOOP_IN_TUNNEL))
			return true;
	return false;
}

/* A claim covers one area (RFC 7812, 10), and cannot know what a border router takes with it. */
static bool is_lost_beyond_area(const struct claims *claims, const struct walk *walk)
{
	return claims->stand_ins && !(claims->stand_ins & ~walk->lost);
}

void claims_test(struct claims *claims, struct network *network, uint32_t prefix,
		 const struct walk *walk)
{
	if (network->agenda.now <= claims->due || is_lost_beyond_area(claims, walk))
		return;
	for_each_bit (router, claims->routers[prefix] & walk->lost) {
		if (!is_cut_off(walk, router))
			continue;
		trace_finding(network, COUNT_FALSE_CLAIMS, &network->routers[router], prefix, 0);
		claims->routers[prefix] &= ~BIT(router);
		claims->false_count++;
	}
}
