// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/datagram.h"

#include <string.h>

#include "tests/sim/daemon.h"
#include "tests/sim/kernel.h"

#define MOST_HOPS 64
/* An unreliable router has a bad spell in each period, too short to pass for a failure. */
#define SPELL_MS 40
#define PERIOD_MS 317
#define LONGEST_DELAY_MS 3000

struct flight {
	struct router *router; /* where it is, or NULL once it is lost */
	struct packet packet;
	struct verdict tunnel;
	uint32_t flow;
};

static void cross(struct flight *flight, uint32_t arcs)
{
	const struct router *router = flight->router;
	uint32_t branch = (flight->flow ^ router->index * 0x9e3779b9U >> 16) %
			  (uint32_t)__builtin_popcount(arcs);

	while (branch--)
		arcs &= arcs - 1;
	branch = __builtin_ctz(arcs);
	flight->router = router->passing & BIT(branch) ? router->arcs[branch].peer : NULL;
	flight->packet.arrival = router->arcs[branch].link;
	flight->packet.tunnel = NULL;
}

/* Returns whether it has arrived. */
static bool advance(struct flight *flight, bool coloured)
{
	struct packet *packet = &flight->packet;
	struct verdict verdict = kernel_forward(flight->router->kernels[WITH_MRTD], packet);

	if (verdict.kind == VERDICT_DELIVER && (coloured || !packet->endpoint))
		return true;
	if (verdict.kind == VERDICT_DROP) {
		flight->router = NULL;
	} else if (verdict.kind == VERDICT_FORWARD) {
		cross(flight, verdict.arcs);
	} else if (verdict.kind == VERDICT_TUNNEL) {
		flight->tunnel = verdict;
		packet->endpoint = &flight->tunnel.endpoint;
		packet->arrival = NONE;
	} else {
		packet->endpoint = NULL;
		packet->tunnel = flight->tunnel.repaired ? &flight->tunnel.area : NULL;
	}
	return false;
}

static void deliver(struct router *router, struct arrival arrival)
{
	int64_t now = router_now(router);
	enum datagram_fault fault =
		now % PERIOD_MS < SPELL_MS ? router->config.datagrams : DATAGRAMS_SOUND;

	arrival.due = now + router->config.lag_ms;
	if (fault == DATAGRAMS_SOUND || fault == DATAGRAMS_REPLAYED)
		daemon_receive(router, &arrival);
	arrival.due += stable_hash_number(0, now) % LONGEST_DELAY_MS;
	if (fault == DATAGRAMS_LATE || fault == DATAGRAMS_REPLAYED)
		daemon_receive(router, &arrival);
}

void datagram_send(struct router *router, const struct datagram *datagram)
{
	const struct next_hop *via = &datagram->via;
	struct flight flight = {
		router,
		{ router->config.loopback, via->ifindex ? NULL : &via->gateway, NONE,
		  .small = !datagram->full_size },
		.flow = via->gateway.bytes[3] + via->gateway.bytes[15] + datagram->source.bytes[3],
	};
	struct arrival arrival = {
		.coloured = !net_address_compare(&datagram->destination, &via->gateway),
	};

	memcpy(arrival.bytes, datagram->bytes, sizeof(arrival.bytes));
	if (router->config.release == RELEASE_FIRST) {
		if (!arrival.coloured)
			deliver(router, arrival);
		return;
	}
	if (via->ifindex)
		cross(&flight, BIT(router_arc_of_hop(router, via)));
	for (uint32_t hops = 0; flight.router && hops < MOST_HOPS; hops++) {
		if (advance(&flight, arrival.coloured)) {
			deliver(flight.router, arrival);
			return;
		}
	}
}
