// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/emit.h"
#include "mrtd/core/origin.h"
#include "mrtd/core/repair.h"
#include "mrtd/core/word.h"
#include "mrtd/core/work.h"

/* Questions are repeated until they are answered, so neither side minds a loss. */
#define ASK_INTERVAL_MS 40
#define QUESTIONS_PER_ROUND 32
#define ANSWERS_PER_SECOND 1000
#define MARKER_TIMEOUT_MS 1000

void word_reset(struct area *area)
{
	microloops_free(area->word.loops);
	area->word.loops = NULL;
	area->word.ask_at = TIME_NEVER;
}

struct search {
	struct area *area;
	bool awaited;
};

static void search_resolver(void *context, const struct resolver *resolver)
{
	struct search *search = context;
	struct area *area = search->area;
	struct owner_list list;
	struct mrt_owner *owners;
	size_t count;

	origin_find_owners(area, resolver->group->key.claims, NULL, &list);
	owners = origin_locate_owners(area->snapshot->topology, &list, &count);
	search->awaited |= microloops_threaten(area->word.loops, owners, count);
	scratch_free(owners);
	scratch_free(list.owners);
}

bool word_is_awaited(struct area *area, const struct route_group *group)
{
	struct search search = { .area = area };
	struct word *word = &area->word;

	/* zebra can be quicker to tell of a new route than the IGP of its cause. */
	if (!area->graph_moved)
		return true;
	if (!word->loops) {
		word->loops = microloops_new(area->trees, area->snapshot);
		word->since = area->core->now;
	}
	if (word->loops)
		origin_each_resolver(area->core, group, NULL, search_resolver, &search);
	if (search.awaited && word->ask_at == TIME_NEVER)
		word->ask_at = area->core->now;
	return search.awaited;
}

/* It takes both colours, since the failure may have cut either. */
static void send_to(struct area *area, const struct node_key *router, struct core_message message)
{
	const uint32_t node = topology_find_node(area->trees->snapshot->topology, router);
	const struct advert *advert = trees_island_advert(area->trees, node);

	message.word.area = area->key;
	message.word.sender = area->self.id;
	message.word.graph_digest = area->snapshot->graph_digest;
	for (int colour = 0; advert && colour < COLOUR_COUNT; colour++)
		emit_datagram(area,
			      (struct datagram){ .source = area->advert.address[colour],
						 .destination = advert->address[colour],
						 .via.gateway = advert->address[colour] },
			      &message);
}

void word_ask(struct area *area)
{
	const struct core *core = area->core;
	struct word *word = &area->word;

	word->ask_at = core->now + ASK_INTERVAL_MS;
	for (int i = 0; i < QUESTIONS_PER_ROUND; i++) {
		const uint32_t node = microloops_next_awaited(word->loops, word->next_router);

		word->next_router = node == TOPOLOGY_NONE ? 0 : node + 1;
		if (node == TOPOLOGY_NONE)
			break;
		send_to(area, &area->snapshot->topology->nodes[node].key,
			(struct core_message){ MESSAGE_QUESTION, core->secret,
					       .word.asked_at = core->now });
	}
}

static bool igp_has_followed(const struct area *area)
{
	return !area->records_changed && !area->awaiting_spf && !area->igp.externals_pending;
}

bool igp_has_moved_on(const struct area *area)
{
	return area->graph_moved && igp_has_followed(area);
}

bool word_is_complete(const struct area *area)
{
	return igp_has_moved_on(area) && area->word.ask_at == TIME_NEVER;
}

static void send_marker(struct area *area, enum marker marker)
{
	static const struct zebra_hops blackhole;
	const struct net_prefix prefix = host_prefix(&area->advert.address[COLOUR_RED]);
	const struct zebra_hops *hops = NULL;

	if (marker == MARKER_ADDED)
		hops = intern(&area->core->values, &blackhole, sizeof(blackhole));
	emit_zebra_route(area->core, TABLE_BACKUP, &prefix, hops);
	intern_release(hops);
	area->word.marker = marker;
	area->word.marked_at = area->core->now;
}

/*
 * The IGP's status reaches us behind its routes, but zebra has then only queued them. It takes ours
 * after the IGP's, so its answer for a route sent now says that they are in the kernel.
 */
static void catch_up(struct area *area)
{
	struct word *word = &area->word;

	if (word->marker && area->core->now < word->marked_at + MARKER_TIMEOUT_MS)
		return;
	if (word->marker == MARKER_ADDED) {
		send_marker(area, MARKER_DELETED);
	} else if (igp_has_followed(area)) {
		word->marked_graph = area->graph_changes;
		send_marker(area, MARKER_ADDED);
	}
}

void word_follow_zebra(struct area *area, const struct net_prefix *prefix)
{
	if (net_address_compare(&prefix->address, &area->advert.address[COLOUR_RED]))
		return;
	if (area->word.marker == MARKER_ADDED) {
		area->word.caught_up_graph = area->word.marked_graph;
		send_marker(area, MARKER_DELETED);
	} else {
		area->word.marker = MARKER_NONE;
	}
}

static void answer(struct area *area, const struct node_key *asker, struct core_message message)
{
	struct word *word = &area->word;

	if (word->answers_second != area->core->now / 1000) {
		word->answers_second = area->core->now / 1000;
		word->answers = 0;
	}
	message.type = MESSAGE_WORD;
	if (word->caught_up_graph != area->graph_changes)
		catch_up(area);
	else if (word->answers++ < ANSWERS_PER_SECOND)
		send_to(area, asker, message);
}

void word_received(struct area *area, const struct core_message *message)
{
	const struct node_key sender = { .id = message->word.sender };
	struct repair *repair;
	uint32_t node;

	if (!area->trees || !area->snapshot || area->review_at == 0 ||
	    message->word.graph_digest != area->snapshot->graph_digest)
		return;
	node = topology_find_node(area->snapshot->topology, &sender);
	if (node == TOPOLOGY_NONE)
		return;
	if (message->type == MESSAGE_QUESTION) {
		answer(area, &sender, *message);
		return;
	}
	if (!area->word.loops || message->cookie != area->core->secret ||
	    message->word.asked_at < area->word.since ||
	    !microloops_take_word(area->word.loops, node))
		return;
	emit(area->core, (struct core_effect){ EFFECT_WORD_TAKEN, .word = { area->key, sender } },
	     NULL);
	if (microloops_next_awaited(area->word.loops, 0) == TOPOLOGY_NONE)
		area->word.ask_at = TIME_NEVER;
	FOR_EACH_REPAIR (area, repair)
		if (repair_is_on(repair))
			work_queue_repair(area->core, repair);
}
