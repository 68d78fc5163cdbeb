// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/judge.h"

#include <string.h>

#include "tests/sim/claims.h"
#include "tests/sim/trace.h"

/* Of one router's packets to one destination, in this episode. */
struct outage {
	int32_t excess_ms; /* over the control's; below 0 if mrtd has done better */
	int32_t stretch_ms, longest_stretch_ms; /* unbroken, while the control delivers */
};

struct destination {
	struct walk walks[TWIN_COUNT];
	int64_t looked_at;
	struct outage outages[MAX_ROUTERS];
	bool loops; /* in a way that the control does not */
	int64_t loop_since;
	bool has_looped;
};

struct judge {
	uint64_t outdated, tunnelled; /* destinations */
	uint32_t steps;		      /* in this episode */
	/*
	 * The episode is one link's. A router cannot foresee that its neighbour has died and not
	 * the link, nor a second change, nor what happens in another area.
	 */
	bool foreseeable;
	struct destination destinations[MAX_PREFIXES];
	struct claims claims;
};

struct judge *judge_new(void)
{
	return g_new0(struct judge, 1);
}

void judge_note_prefixes(struct network *network, uint64_t prefixes)
{
	for_each_bit (prefix, prefixes & (BIT(network->scenario->prefix_count) - 1))
		network->judge->outdated |= network->within[prefix];
}

void judge_note_tunnels(struct network *network)
{
	network->judge->outdated |= network->judge->tunnelled;
}

/* Two plain alternates can send a packet to each other under a double failure (RFC 5286, 1.1). */
static bool closes_new_loop(const struct destination *destination, uint32_t router, bool several)
{
	const struct walk *walk = &destination->walks[WITH_MRTD];
	const struct leg *leg = &walk->legs[router];

	if (leg->losses & LOSS_LOOP_IN_TUNNEL)
		return true;
	if (leg->tunnelled)
		return !(leg->endpoints & walk->foreign) &&
		       walk_reach(walk, leg->next, ~walk->foreign) & BIT(router);
	return walk_reach(walk, leg->next & ~destination->walks[CONTROL].legs[router].next,
			  ~(walk->foreign | (several ? walk->repairing : 0))) &
	       BIT(router);
}

static bool has_new_loop(const struct destination *destination, bool several)
{
	for_each_bit (router, destination->walks[WITH_MRTD].looping &
				      ~destination->walks[WITH_MRTD].foreign)
		if (closes_new_loop(destination, router, several))
			return true;
	return false;
}

/* A loop gets the time to be noticed, unless it is foreseeable and costs packets. */
static void time_loop(struct network *network, struct destination *destination)
{
	uint32_t harmed = destination->walks[WITH_MRTD].looping & ~destination->walks[CONTROL].lost;

	if (destination->loops &&
	    (network->agenda.now - destination->loop_since > network->scenario->allowance_ms ||
	     (harmed && network->judge->foreseeable)))
		destination->has_looped = true;
}

/* Books the time since the last look, during which the walks held. */
static void book_time(struct network *network, uint32_t prefix)
{
	struct destination *destination = &network->judge->destinations[prefix];
	uint32_t lost = destination->walks[WITH_MRTD].lost;
	int32_t elapsed_ms = network->agenda.now - destination->looked_at;

	time_loop(network, destination);
	if (!elapsed_ms)
		return;
	destination->looked_at = network->agenda.now;
	for_each_bit (router, (lost ^ destination->walks[CONTROL].lost) &
				      ~destination->walks[WITH_MRTD].first_release) {
		struct outage *outage = &destination->outages[router];

		outage->excess_ms += lost & BIT(router) ? elapsed_ms : -elapsed_ms;
		if (lost & BIT(router))
			outage->stretch_ms += elapsed_ms;
		outage->longest_stretch_ms = MAX(outage->longest_stretch_ms, outage->stretch_ms);
	}
	claims_test(&network->judge->claims, network, prefix, &destination->walks[WITH_MRTD]);
}

static void look_at(struct network *network, uint32_t prefix)
{
	struct judge *judge = network->judge;
	struct destination *destination = &judge->destinations[prefix];
	struct walk *walks = destination->walks;
	uint32_t lost[TWIN_COUNT] = { walks[WITH_MRTD].lost, walks[CONTROL].lost };
	bool looped = destination->loops;

	book_time(network, prefix);
	for (int twin = 0; twin < TWIN_COUNT; twin++)
		walk_all(network, twin, prefix, &walks[twin]);

	for_each_bit (router, lost[WITH_MRTD] & ~walks[WITH_MRTD].lost)
		destination->outages[router].stretch_ms = 0;
	destination->loops = has_new_loop(destination, judge->steps > 1);
	if (destination->loops && !looped)
		destination->loop_since = network->agenda.now;
	judge->tunnelled &= ~BIT(prefix);
	judge->tunnelled |= walks[WITH_MRTD].tunnelling ? BIT(prefix) : 0;

	if (lost[WITH_MRTD] != walks[WITH_MRTD].lost || lost[CONTROL] != walks[CONTROL].lost ||
	    looped != destination->loops)
		trace_walks(network, prefix, walks, destination->loops);
}

void judge_look(struct network *network)
{
	uint64_t outdated = network->judge->outdated;

	network->judge->outdated = 0;
	for_each_bit (prefix, outdated & (BIT(network->scenario->prefix_count) - 1))
		look_at(network, prefix);
}

static void book_all(struct network *network)
{
	for (uint32_t prefix = 0; prefix < network->scenario->prefix_count; prefix++)
		book_time(network, prefix);
}

void judge_note_step(struct network *network, const struct step *step)
{
	struct judge *judge = network->judge;
	uint32_t lost[MAX_PREFIXES];

	book_all(network);
	for (uint32_t prefix = 0; prefix < network->scenario->prefix_count; prefix++)
		lost[prefix] = judge->destinations[prefix].walks[WITH_MRTD].lost;
	claims_take(&judge->claims, network, step, lost);
	judge->foreseeable = !judge->steps++ && step->link != NONE && !network->borders;
}

/* Each of several changes may cost the probes' detection time, so one outage must exceed it too. */
static uint32_t count_worse(struct network *network, uint32_t prefix)
{
	const struct outage *outages = network->judge->destinations[prefix].outages;
	int32_t allowance_ms = network->scenario->allowance_ms;
	uint32_t count = 0;

	for_each_router (router, network) {
		const struct outage *outage = &outages[router->index];

		if (outage->excess_ms <= allowance_ms || outage->longest_stretch_ms <= allowance_ms)
			continue;
		trace_finding(network, COUNT_WORSE_THAN_CONTROL, router, prefix, outage->excess_ms);
		count++;
	}
	return count;
}

void judge_conclude(struct network *network, uint64_t counts[COUNT_KINDS])
{
	struct judge *judge = network->judge;

	book_all(network);
	for (uint32_t prefix = 0; prefix < network->scenario->prefix_count; prefix++) {
		struct destination *destination = &judge->destinations[prefix];

		if (destination->has_looped)
			trace_finding(network, COUNT_LOOPS, NULL, prefix, 0);
		counts[COUNT_LOOPS] += destination->has_looped;
		counts[COUNT_WORSE_THAN_CONTROL] += count_worse(network, prefix);
		destination->has_looped = false;
		memset(destination->outages, 0, sizeof(destination->outages));
	}
	counts[COUNT_FALSE_CLAIMS] += judge->claims.false_count;
	judge->claims = (struct claims){ 0 };
	judge->steps = judge->foreseeable = 0;
}
