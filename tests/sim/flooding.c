// SPDX-License-Identifier: GPL-2.0-or-later
/* What each router of the model IGP says of itself, and how that spreads. */
#include <string.h>

#include "tests/sim/daemon.h"
#include "tests/sim/igp.h"

/* The module's pace (doc/feed.md), and isisd's wait for further changes. */
#define ADVERT_GAP_MS 200
#define MIN_LS_ARRIVAL_MS 1000
#define LSP_GATHER_MS 100

struct draft {
	struct item items[MAX_ITEMS];
	size_t size;
};

G_STATIC_ASSERT(sizeof(struct item) * MAX_ITEMS >= ADVERT_MAX_SIZE);

static void add(struct draft *draft, struct item item)
{
	draft->items[draft->size / sizeof(item)] = item;
	draft->size += sizeof(item);
}

static void add_prefix(struct draft *draft, uint32_t prefix, enum claim_kind kind, uint32_t cost)
{
	add(draft, (struct item){ ITEM_PREFIX, prefix, .claim_kind = kind, .cost = cost });
}

static void draft_link(struct draft *draft, const struct router *router, uint32_t link)
{
	uint32_t arcs = router->igp->adjacent & router_arcs_on(router, link);
	uint32_t designated = router->igp->designated[link], cost = router->costs[link];
	bool lan = router->network->scenario->links[link].lan;

	if (lan && arcs)
		add(draft, (struct item){ ITEM_TRANSIT, designated, link, .cost = cost });
	if (lan && designated != router->index)
		return;
	if (lan)
		add(draft, (struct item){ ITEM_ATTACHED, router->index, .link = link });
	for_each_bit (arc, arcs)
		add(draft,
		    (struct item){ lan ? ITEM_ATTACHED : ITEM_NEIGHBOUR,
				   router->arcs[arc].peer->index, link, .cost = lan ? 0 : cost });
}

/* IS-IS lists a router's prefixes at each level, and ranks redistributed ones like the rest. */
static bool belongs_in(const struct router *router, const struct owner_config *owner,
		       uint32_t scope)
{
	if (router->network->igp == IGP_ISIS)
		return true;
	return scope == (owner->type == OWNER_INTERNAL
				 ? (uint32_t)__builtin_ctz(router->config.areas)
				 : AS_SCOPE);
}

static void draft_own_prefixes(struct draft *draft, const struct router *router, uint32_t scope)
{
	const struct scenario *scenario = router->network->scenario;

	for (uint32_t i = 0; i < scenario->owner_count; i++) {
		const struct owner_config *owner = &scenario->owners[i];

		if (owner->router != router->index || router->network->withdrawn[i] ||
		    owner->type == OWNER_BGP || !belongs_in(router, owner, scope))
			continue;
		add_prefix(draft, owner->prefix,
			   scope != AS_SCOPE		     ? CLAIM_INTRA_AREA
			   : owner->type == OWNER_EXTERNAL_1 ? CLAIM_EXTERNAL_1
							     : CLAIM_EXTERNAL_2,
			   owner->cost);
	}
}

/* RFC 2328, 12.4.3 */
static bool is_summarised(const struct router *router, const struct igp_route *route, uint32_t area)
{
	for_each_bit (arc, route->arcs)
		if (router->network->scenario->links[router->arcs[arc].link].area == area)
			return false;
	return route->exists && route->area != area && route->claim_kind <= CLAIM_INTER_AREA;
}

static void draft_summaries(struct draft *draft, const struct router *router, uint32_t area)
{
	const struct igp_instance *igp = router->igp;

	for (uint32_t i = 0; i < router->network->router_count; i++)
		if (is_summarised(router, &igp->asbrs[i], area))
			add(draft, (struct item){ ITEM_BORDER, i, .cost = igp->asbrs[i].cost });
	for (uint32_t i = 0; i < router->network->scenario->prefix_count; i++)
		if (is_summarised(router, &igp->routes[i], area))
			add_prefix(draft, i, CLAIM_INTER_AREA, igp->routes[i].cost);
}

/* RFC 1195, 3.2: level 2 lists what level 1 reaches, and level 1 gets the attached bit. */
static void draft_other_level(struct draft *draft, const struct router *router, uint32_t area)
{
	const struct igp_route *routes = router->igp->routes;

	if (area != BACKBONE && router->igp->attached)
		add_prefix(draft, DEFAULT_ROUTE, CLAIM_INTER_AREA, 0);
	for (uint32_t i = 0; area == BACKBONE && i < router->network->scenario->prefix_count; i++)
		if (routes[i].arcs && routes[i].area != BACKBONE &&
		    routes[i].claim_kind == CLAIM_INTRA_AREA)
			add_prefix(draft, i, CLAIM_INTRA_AREA, routes[i].cost);
}

static void draft_record(struct draft *draft, const struct router *router, uint32_t slot)
{
	uint32_t scope = slot / RECORD_KINDS;

	draft->size = 0;
	if (slot % RECORD_KINDS == RECORD_ADVERT) {
		draft->size = router->igp->advert_lengths[scope];
		memcpy(draft->items, router->igp->adverts[scope], draft->size);
	} else if (slot % RECORD_KINDS == RECORD_LINKS) {
		for_each_bit (link, router->links)
			if (router->network->scenario->links[link].area == scope)
				draft_link(draft, router, link);
		draft_own_prefixes(draft, router, scope);
	} else if (scope == AS_SCOPE) {
		draft_own_prefixes(draft, router, scope);
	} else if (is_border_router(router)) {
		(router->network->igp == IGP_ISIS ? draft_other_level
						  : draft_summaries)(draft, router, scope);
	}
}

static void install(struct router *router, uint32_t slot, uint32_t origin,
		    const struct record *record)
{
	struct igp_instance *igp = router->igp;

	igp->database.records[slot][origin] = record;
	igp->unsent[slot] |= BIT(origin);
	timer_start(&igp->flood, router->config.flood_ms);
	/* isisd does not look at what has changed in an LSP. */
	if (slot % RECORD_KINDS != RECORD_ADVERT || router->network->igp == IGP_ISIS)
		spf_schedule(router);
	daemon_note_record(router, slot, origin);
}

static void send_records(struct router *router, const struct arc *arc, uint32_t slot)
{
	const struct record *const *ours = router->igp->database.records[slot];
	const struct record *const *theirs = arc->peer->igp->database.records[slot];

	for_each_bit (origin, router->igp->unsent[slot] & ~BIT(arc->peer->index))
		if (!theirs[origin] || theirs[origin]->serial < ours[origin]->serial)
			install(arc->peer, slot, origin, ours[origin]);
}

static void flood(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	struct igp_instance *igp = router->igp;

	for (uint32_t slot = 0; slot < SLOT_COUNT; slot++) {
		uint32_t scope = slot / RECORD_KINDS;

		for_each_bit (index, igp->unsent[slot] ? igp->adjacent & igp->audible : 0) {
			const struct arc *arc = &router->arcs[index];

			if ((arc->peer->igp->adjacent & BIT(arc->reverse)) &&
			    (scope == AS_SCOPE ||
			     scope == router->network->scenario->links[arc->link].area))
				send_records(router, arc, slot);
		}
		igp->unsent[slot] = 0;
	}
}

void flooding_synchronise(struct router *router)
{
	for (uint32_t slot = 0; slot < SLOT_COUNT; slot++)
		for (uint32_t origin = 0; origin < router->network->router_count; origin++)
			if (router->igp->database.records[slot][origin])
				router->igp->unsent[slot] |= BIT(origin);
	timer_start(&router->igp->flood, router->config.flood_ms);
}

/* OSPF has an LSA for each summary and external, so that one does not hold up the next. */
static uint32_t interval_ms(const struct router *router, enum record_kind kind)
{
	bool isis = router->network->igp == IGP_ISIS;

	if (kind == RECORD_ADVERT)
		return ADVERT_GAP_MS + (isis ? 0 : MIN_LS_ARRIVAL_MS);
	return kind == RECORD_LINKS || isis ? router->config.lsa_ms : 0;
}

static void originate(struct router *router, uint32_t slot)
{
	GPtrArray *records = router->network->records;
	struct record *record;
	struct draft draft;

	draft_record(&draft, router, slot);
	record = g_malloc(sizeof(*record) + draft.size);
	g_ptr_array_add(records, record);
	record->serial = records->len;
	record->size = draft.size;
	memcpy(record->items, draft.items, draft.size);
	/* The first version only replaces that of an earlier life. */
	if (router->igp->database.records[slot][router->index])
		router->igp->next_origination_at[slot] =
			router_now(router) + interval_ms(router, slot % RECORD_KINDS);
	install(router, slot, router->index, record);
}

static void refresh(struct router *router, uint32_t slot)
{
	struct igp_instance *igp = router->igp;
	const struct record *own = igp->database.records[slot][router->index];
	bool gathers = router->network->igp == IGP_ISIS && slot % RECORD_KINDS != RECORD_ADVERT;
	struct draft draft;

	if (!igp->running)
		return;
	draft_record(&draft, router, slot);
	if (own && own->size == draft.size && !memcmp(own->items, draft.items, draft.size))
		timer_stop(&igp->origination[slot]);
	else
		timer_start(&igp->origination[slot],
			    MAX(igp->next_origination_at[slot] - router_now(router),
				gathers ? MIN(LSP_GATHER_MS, router->config.lsa_ms) : 0));
}

void flooding_refresh(struct router *router)
{
	for_each_bit (area, router->config.areas) {
		refresh(router, slot_of(area, RECORD_LINKS));
		refresh(router, slot_of(area, RECORD_ADVERT));
		if (is_border_router(router))
			refresh(router, slot_of(area, RECORD_PREFIXES));
	}
	if (router->network->igp != IGP_ISIS)
		refresh(router, slot_of(AS_SCOPE, RECORD_PREFIXES));
}

void flooding_advertise(struct router *router, uint32_t area, const uint8_t *bytes, size_t length)
{
	if (length)
		memcpy(router->igp->adverts[area], bytes, length);
	router->igp->advert_lengths[area] = length;
	refresh(router, slot_of(area, RECORD_ADVERT));
}

void flooding_withdraw_adverts(struct router *router)
{
	for_each_bit (area, router->config.areas)
		flooding_advertise(router, area, NULL, 0);
}

void flooding_init(struct router *router)
{
	router->igp->flood = (struct timer){ flood, router, .class = TIMER_NEWS };
	for (uint32_t slot = 0; slot < SLOT_COUNT; slot++)
		router->igp->origination[slot] =
			(struct timer){ originate, router, slot, .class = TIMER_NEWS };
}
