// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/feed.h"

#include <string.h>

#include "mrtd/topology/advert_wire.h"

#define SUBNET_LENGTH 24

static bool lists(const struct record *record, const struct item *wanted)
{
	for_each_item (item, record)
		if (!memcmp(item, wanted, sizeof(*item)))
			return true;
	return false;
}

/* Reports the claims that only `record` makes. Returns whether it has more that `other` lacks. */
static bool report_claims(struct router *router, const struct record *record,
			  const struct record *other, struct core_event *event,
			  kernel_report_fn *report)
{
	bool differs = false;

	for_each_item (item, record) {
		if (lists(other, item))
			continue;
		differs |= item->type != ITEM_PREFIX;
		if (item->type != ITEM_PREFIX)
			continue;
		event->claim.prefix = router->network->prefixes[item->target];
		event->claim.claim.kind = item->claim_kind;
		event->claim.claim.cost = item->cost;
		report(router, event);
	}
	return differs;
}

/* Returns whether the topology may have changed. */
static bool report_record(struct router *router, uint32_t slot, uint32_t origin,
			  const struct record *before, const struct record *after,
			  kernel_report_fn *report)
{
	struct core_event event = { .type = CORE_CLAIM };
	bool shapes;

	if (slot % RECORD_KINDS == RECORD_ADVERT)
		return true;
	event.claim.scope = network_scope_key(router->network, slot / RECORD_KINDS);
	event.claim.claim.owner = router->network->routers[origin].key;
	event.claim.added = true;
	shapes = report_claims(router, after, before, &event, report);
	event.claim.added = false;
	shapes |= report_claims(router, before, after, &event, report);
	return shapes || slot % RECORD_KINDS == RECORD_LINKS;
}

static void report_records(struct router *router, struct feed *feed,
			   const struct database *database, kernel_report_fn *report)
{
	for (uint32_t slot = 0; slot < SLOT_COUNT; slot++) {
		bool shapes = false;

		for_each_bit (origin, feed->changed[slot]) {
			const struct record *before = feed->told.records[slot][origin];
			const struct record *after = database->records[slot][origin];

			feed->told.records[slot][origin] = after;
			if (before != after)
				shapes |=
					report_record(router, slot, origin, before, after, report);
		}
		feed->changed[slot] = 0;
		if (shapes)
			report(router,
			       &(struct core_event){ CORE_DATABASE, .area = network_scope_key(
									    router->network,
									    slot / RECORD_KINDS) });
	}
}

static struct igp_area describe_area(const struct router *router, uint32_t area)
{
	const struct router_config *config = &router->config;

	return (struct igp_area){
		.key = network_scope_key(router->network, area),
		.has_ipv4 = router->network->family == AF_INET,
		.has_ipv6 = router->network->family == AF_INET6,
		.takes_externals = router->network->igp != IGP_ISIS,
		.spf_pending = router->igp->spf.place,
		.spf_runs = router->igp->spf_runs,
		.longest_delay_ms = config->lsa_ms + MAX(config->spf_ms, config->hold_ms),
	};
}

static struct igp_adjacency describe_adjacency(const struct router *router, const struct arc *arc)
{
	const struct network *network = router->network;
	const struct link_config *link = &network->scenario->links[arc->link];
	struct igp_adjacency adjacency = {
		.area = network_scope_key(network, link->area),
		.ifindex = arc->hop.ifindex,
		.neighbour = arc->peer->key,
		.on_lan = link->lan,
		.local_id = router_local_id(router, arc->link),
		.metric = router->costs[arc->link],
		.established = true,
		.has_bfd = true,
	};

	if (link->lan)
		adjacency.segment = router_pseudonode(
			&network->routers[router->igp->designated[arc->link]], arc->link);
	*(network->family == AF_INET ? &adjacency.ipv4 : &adjacency.ipv6) = arc->hop.gateway;
	return adjacency;
}

void feed_report(struct router *router, struct feed *feed, kernel_report_fn *report)
{
	struct igp_adjacency adjacencies[MAX_ARCS];
	struct igp_area areas[AREA_COUNT];
	struct igp_status status = {
		.igp = router->network->igp,
		.complete = true,
		.self = router->key,
		.areas = areas,
		.adjacencies = adjacencies,
		.loss_serial = router->igp->loss_serial,
	};

	for_each_bit (area, router->config.areas)
		areas[status.area_count++] = describe_area(router, area);
	for_each_bit (arc, router->igp->adjacent)
		adjacencies[status.adjacency_count++] =
			describe_adjacency(router, &router->arcs[arc]);
	report_records(router, feed, &router->igp->database, report);
	report(router, &(struct core_event){ CORE_IGP, .igp = status });
}

void feed_reset(struct feed *feed)
{
	feed->told = (struct database){ 0 };
	memset(feed->changed, 0xff, sizeof(feed->changed));
}

void feed_report_loss(struct router *router, struct feed *feed, kernel_report_fn *report)
{
	static const struct database empty;

	memset(feed->changed, 0xff, sizeof(feed->changed));
	report_records(router, feed, &empty, report);
	report(router, &(struct core_event){ CORE_IGP, .igp = { .igp = router->network->igp } });
	feed_reset(feed);
}

/* IS-IS without traffic engineering does not tell parallel links apart. */
static void tag_link(struct half_link *half, enum igp igp)
{
	if (igp == IGP_OSPF)
		half->tag = half_link_tag_of_subnet(half->local_id & ~UINT8_MAX, SUBNET_LENGTH);
	else if (igp == IGP_OSPF6)
		half->tag = half_link_tag_of_ends(half, half->local_id);
	half->needs_tag = igp == IGP_OSPF6;
}

static void build_item(struct topology_builder *builder, const struct router *origin,
		       const struct item *item)
{
	const struct router *target = &origin->network->routers[item->target];
	struct half_link half = { origin->key, target->key, item->cost,
				  .local_id = router_local_id(origin, item->link) };

	if (item->type == ITEM_BORDER) {
		builder_add_border(builder, &origin->key, target->key.id, item->cost);
		return;
	}
	if (item->type == ITEM_NEIGHBOUR) {
		tag_link(&half, origin->network->igp);
	} else if (item->type == ITEM_TRANSIT) {
		half.to = router_pseudonode(target, item->link);
	} else {
		half = (struct half_link){ router_pseudonode(origin, item->link),
					   .to = target->key };
		builder_add_node(builder, &half.from, 0);
	}
	builder_add_half_link(builder, &half);
}

struct topology *feed_topology(const struct router *router, const struct feed *feed, uint32_t area)
{
	struct network *network = router->network;
	struct area_key key = network_scope_key(network, area);
	struct topology_builder *builder = builder_new(&key);

	for_each_router (origin, network) {
		const struct record *advert =
			feed->told.records[slot_of(area, RECORD_ADVERT)][origin->index];

		if (feed->told.records[slot_of(area, RECORD_LINKS)][origin->index])
			builder_add_node(builder, &origin->key, 0);
		for (int kind = RECORD_LINKS; kind <= RECORD_PREFIXES; kind++)
			for_each_item (item, feed->told.records[slot_of(area, kind)][origin->index])
				if (item->type != ITEM_PREFIX)
					build_item(builder, origin, item);
		if (advert && advert->size)
			advert_read(builder, network->igp, &origin->key,
				    (struct wire){ (const uint8_t *)advert->items, advert->size,
						   false });
	}
	return builder_finish(builder);
}
