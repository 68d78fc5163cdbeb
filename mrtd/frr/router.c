// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/frr/router.h"

#include "mrtd/clock.h"
#include "mrtd/core/state.h"
#include "mrtd/feed/feed.h"
#include "mrtd/frr/log.h"
#include "mrtd/frr/zebra.h"

/* Between slices, the daemon reads its sockets and answers commands. */
#define SLICE_US 10000
/* libfrr reads one message from zebra for each slice of ours, so ours give way to a backlog. */
#define BACKLOG_PAUSE_MS 10

DEFINE_HOOK(router_noted, (const struct core_effect *effect), (effect));

struct event_loop *master;

static const struct dataplane *const dataplane = &rules_dataplane;

static struct {
	struct core *core;
	bool (*is_ineligible)(const char *interface);
	bool reconfigured;
	bool carrying_out; /* an effect may bring events, whose own effects must wait their turn */
	bool finishing;
	struct event *timer;
	int64_t timer_at, paused_until;
} router;

static void deliver(const struct core_event *event);

static void read_topology(const struct area_key *area)
{
	const int64_t started = clock_us();
	size_t count;
	struct lsdb_record *records = feed_topology_records(area, &count);
	struct topology *topology = frontend_build(area, records, count);

	free(records);
	if (!topology)
		log_out_of_memory(area);
	deliver(&(struct core_event){ CORE_TOPOLOGY,
				      .topology = { *area, topology, clock_us() - started } });
}

static void compute_trees(struct snapshot *snapshot)
{
	struct core_event answer = { CORE_TREES, .trees.area = snapshot->topology->area };
	const int64_t started = clock_us();

	answer.trees.status = trees_compute(snapshot, &answer.trees.trees);
	answer.trees.duration_us = clock_us() - started;
	if (answer.trees.status == MRT_ERROR_MEMORY)
		log_out_of_memory(&answer.trees.area);
	deliver(&answer);
}

static void carry_out(const struct core_effect *effect)
{
	/* FRR's stop script ends all daemons at once. */
	if (effect->type == EFFECT_STOP && (router.finishing || !zebra_is_connected()))
		dataplane->disown_zebra();
	dataplane->apply(effect);
	log_effect(router.core, effect);

	switch (effect->type) {
	case EFFECT_START:
		zebra_follow_routes(effect->settings);
		feed_start();
		break;
	case EFFECT_STOP:
		feed_stop();
		zebra_follow_routes(NULL);
		break;
	case EFFECT_ZEBRA_ROUTE:
		zebra_send_route(effect->route.table, &effect->route.prefix, effect->route.hops);
		break;
	case EFFECT_ADVERT:
		feed_advertise(&effect->advert.area, effect->advert.bytes, effect->advert.length);
		break;
	case EFFECT_READ_TOPOLOGY:
		read_topology(&effect->area);
		break;
	case EFFECT_COMPUTE_TREES:
		compute_trees(effect->snapshot);
		break;
	case EFFECT_REPAIR_CHANGED:
	case EFFECT_TREES_SWAPPED:
		hook_call(router_noted, effect);
		break;
	default:
		break;
	}
}

static void carry_out_all(void)
{
	const struct core_effect *effect;

	if (router.carrying_out)
		return;
	router.carrying_out = true;
	while ((effect = core_next_effect(router.core)))
		carry_out(effect);
	router.carrying_out = false;
}

static void run(struct event *event);

static void schedule(int64_t now)
{
	const int64_t at = MAX(core_deadline(router.core), router.paused_until);

	if (at == TIME_NEVER || (router.timer && router.timer_at <= MAX(at, now)))
		return;
	event_cancel(&router.timer);
	router.timer_at = MAX(at, now);
	event_add_timer_msec(master, run, NULL, router.timer_at - now, &router.timer);
}

static void deliver(const struct core_event *event)
{
	const int64_t now = clock_ms();

	core_handle(router.core, event, now);
	carry_out_all();
	schedule(now);
}

static void deliver_interface(uint32_t ifindex, bool carrier)
{
	const bool ineligible = router.is_ineligible(zebra_interface_name(ifindex));

	deliver(&(struct core_event){ CORE_INTERFACE,
				      .interface = { ifindex, carrier, ineligible } });
}

static void deliver_interfaces(const struct feed_status *status)
{
	for (size_t i = 0; i < status->adjacency_count; i++)
		deliver_interface(status->adjacencies[i].ifindex,
				  dataplane->has_carrier(status->adjacencies[i].ifindex));
}

/* Returns whether more is due at once. */
static bool step(void)
{
	dataplane->catch_up();
	core_run(router.core, clock_ms());
	carry_out_all();
	return core_deadline(router.core) <= clock_ms();
}

static void run(struct event *event)
{
	const int64_t end = clock_us() + SLICE_US;
	bool more = true;

	for (enum igp igp = 0; router.reconfigured && igp < IGP_COUNT; igp++)
		deliver_interfaces(feed_status(igp));
	router.reconfigured = false;
	while (!dataplane->is_writing() && (more = step()) && clock_us() < end)
		continue;
	dataplane->flush();

	event_cancel(&router.timer);
	router.paused_until = more && zebra_has_backlog() ? clock_ms() + BACKLOG_PAUSE_MS : 0;
	schedule(clock_ms());
}

static void deliver_claim(void *context, const struct net_prefix *prefix,
			  const struct prefix_claim *claim)
{
	struct core_event *change = context;

	change->claim.prefix = *prefix;
	change->claim.claim = *claim;
	deliver(change);
}

static void record_changed(const struct area_key *scope, const struct lsdb_record *before,
			   const struct lsdb_record *after)
{
	struct core_event change = { CORE_CLAIM, .claim = { *scope, .added = true } };

	if (after)
		frontend_read_claims(scope->igp, after, deliver_claim, &change);
	change.claim.added = false;
	if (before)
		frontend_read_claims(scope->igp, before, deliver_claim, &change);
	if (frontend_shapes_topology(scope->igp, after ? after : before))
		deliver(&(struct core_event){ CORE_DATABASE, .area = *scope });
}

static void status_changed(enum igp igp)
{
	const struct feed_status *feed = feed_status(igp);
	const struct igp_status status = {
		.igp = igp,
		.complete = feed->state == FEED_COMPLETE,
		.syncing = feed->state == FEED_SYNCING,
		.self = feed->self,
		.areas = feed->areas,
		.area_count = feed->area_count,
		.adjacencies = feed->adjacencies,
		.adjacency_count = feed->adjacency_count,
		.loss_serial = feed->loss_serial,
	};

	deliver_interfaces(feed);
	deliver(&(struct core_event){ CORE_IGP, .igp = status });
}

static void from_dataplane(const struct core_event *event)
{
	if (event->type == CORE_INTERFACE)
		deliver_interface(event->interface.ifindex, event->interface.carrier);
	else
		deliver(event);
}

static void from_zebra(const struct core_event *event)
{
	const struct selected_route *route =
		event->type == CORE_ROUTE ? event->route.selected : NULL;

	/* A blackhole has neither, and does not use its prefix. */
	if (route && route->hop_count && (route->hops->ifindex || route->hops->gateway.family))
		dataplane->note_route(&event->route.prefix);
	deliver(event);
}

void router_configure(const struct settings *settings)
{
	router.reconfigured = true;
	deliver(&(struct core_event){ CORE_SETTINGS, .settings = settings });
}

void router_drill(uint32_t repair, uint32_t duration_ms)
{
	deliver(&(struct core_event){ CORE_DRILL, .drill = { repair, duration_ms } });
	dataplane->catch_up();
}

void router_preinit(struct event_loop *loop, bool (*is_ineligible)(const char *interface))
{
	master = loop;
	router.core = core_new();
	router.is_ineligible = is_ineligible;
	log_references_init();
}

void router_init(struct zebra_privs_t *privileges)
{
	static const struct feed_handlers from_feed = { record_changed, status_changed };

	dataplane->init(master, privileges, from_dataplane);
	feed_init(master, zebra_init(master, privileges, from_zebra), &from_feed);
}

void router_finish(void)
{
	router.finishing = true;
	router_configure(&(struct settings){ .enabled = false });
	while (step())
		continue;
	feed_finish();
	dataplane->finish();
	zebra_finish();
	event_cancel(&router.timer);
	core_free(router.core);
}

const struct core *router_core(void)
{
	return router.core;
}

const struct dataplane *router_dataplane(void)
{
	return dataplane;
}
