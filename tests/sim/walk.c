// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/walk.h"

#include "tests/sim/zebra.h"

struct walker {
	enum twin twin;
	uint32_t destination;
	struct leg *leg;
};

static void walk_packet(const struct walker *walker, const struct router *router,
			const struct packet *packet, uint32_t carriers, uint32_t depth);

/* `carriers` are the routers that have passed this outer header on. */
static void send_packet(const struct walker *walker, const struct router *router, uint32_t arcs,
			const struct packet *packet, uint32_t carriers, uint32_t depth)
{
	struct packet sent = *packet;

	if (arcs & ~router->passing)
		walker->leg->losses |= packet->endpoint ? LOSS_IN_TUNNEL : LOSS_ON_WIRE;
	for_each_bit (index, arcs & router->passing) {
		const struct arc *arc = &router->arcs[index];

		sent.arrival = arc->link;
		if (!packet->endpoint)
			walker->leg->next |= BIT(arc->peer->index);
		else if (carriers & BIT(arc->peer->index))
			walker->leg->losses |= LOSS_LOOP_IN_TUNNEL;
		else
			walk_packet(walker, arc->peer, &sent, carriers, depth);
	}
}

/* `depth` counts the tunnels of this leg: one for each area, unless they lead in a circle. */
static void walk_packet(const struct walker *walker, const struct router *router,
			const struct packet *packet, uint32_t carriers, uint32_t depth)
{
	struct verdict verdict = kernel_forward(router->kernels[walker->twin], packet);
	struct packet next = { walker->destination, .arrival = NONE, .tunnel = packet->tunnel };
	struct leg *leg = walker->leg;

	leg->repaired |= verdict.repaired;
	switch (verdict.kind) {
	case VERDICT_DROP:
		leg->losses |= packet->endpoint ? LOSS_IN_TUNNEL
			       : depth		? LOSS_NO_ROUTE_AT_ENDPOINT
						: LOSS_NO_ROUTE;
		break;
	case VERDICT_DELIVER:
		if (!packet->endpoint)
			break;
		leg->endpoints |= BIT(router->index);
		walk_packet(walker, router, &next, 0, depth);
		break;
	case VERDICT_FORWARD:
		send_packet(walker, router, verdict.arcs, packet, carriers | BIT(router->index),
			    depth);
		break;
	case VERDICT_TUNNEL:
		leg->tunnelled = true;
		next.endpoint = &verdict.endpoint;
		next.tunnel = &verdict.area;
		if (depth > AREA_COUNT)
			leg->losses |= LOSS_LOOP_IN_TUNNEL;
		else
			walk_packet(walker, router, &next, 0, depth + 1);
		break;
	}
}

/* A router's fate is known once that of all its next routers is. The rest lead into a loop. */
static void propagate(struct walk *walk, uint32_t unknown)
{
	for (uint32_t before = 0; unknown != before;) {
		before = unknown;
		for_each_bit (router, unknown) {
			uint32_t next = walk->legs[router].next;

			if (next & unknown)
				continue;
			unknown &= ~BIT(router);
			walk->lost |= next & walk->lost ? BIT(router) : 0;
			walk->looping |= next & walk->looping ? BIT(router) : 0;
		}
	}
	walk->lost |= unknown;
	walk->looping |= unknown;
}

void walk_all(const struct network *network, enum twin twin, uint32_t destination,
	      struct walk *walk)
{
	const struct packet packet = { destination, .arrival = NONE };

	walk->lost = walk->looping = walk->repairing = walk->tunnelling = walk->foreign =
		walk->first_release = 0;
	for (uint32_t i = 0; i < network->router_count; i++) {
		const struct router *router = &network->routers[i];
		struct leg *leg = &walk->legs[i];

		*leg = (struct leg){ 0 };
		walk_packet(&(struct walker){ twin, destination, leg }, router, &packet, 0, 0);
		walk->lost |= leg->losses ? BIT(i) : 0;
		walk->looping |= leg->losses & LOSS_LOOP_IN_TUNNEL ? BIT(i) : 0;
		walk->repairing |= leg->repaired ? BIT(i) : 0;
		walk->tunnelling |= leg->tunnelled ? BIT(i) : 0;
		walk->foreign |= router->failure || router->zebra->running ? 0 : BIT(i);
		if (leg->repaired && router->config.release == RELEASE_FIRST)
			walk->first_release |= BIT(i);
	}
	walk->foreign |= walk->first_release;
	for_each_bit (router, walk->first_release ? BIT(network->router_count) - 1 : 0)
		if (walk_reach(walk, BIT(router), UINT32_MAX) & walk->first_release)
			walk->first_release |= BIT(router);
	propagate(walk, BIT(network->router_count) - 1);
}

uint32_t walk_reach(const struct walk *walk, uint32_t start, uint32_t via)
{
	uint32_t reached = start, done = 0;

	while (reached != done) {
		uint32_t fresh = reached & ~done;

		done = reached;
		for_each_bit (router, fresh & via)
			reached |= walk->legs[router].next;
	}
	return reached;
}
