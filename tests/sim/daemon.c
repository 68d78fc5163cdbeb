// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/daemon.h"

#include <string.h>

#include "tests/sim/feed.h"
#include "tests/sim/judge.h"
#include "tests/sim/trace.h"
#include "tests/sim/zebra.h"

#define SWITCH_MS 1
#define DUMP_MS 1
#define GUARDIAN_RESTART_MS 10
/* doc/faults.md */
#define GUARDIAN_PATIENCE_MS 700
#define MODULE_PATIENCE_MS 2000
/* A core that wants more steps than this within one millisecond will never stop. */
#define MOST_STEPS 100000
#define LOOPBACK_IFINDEX (MAX_LINKS + 1)

/* What waits in the daemon's sockets. */
struct inbox {
	bool zebra_lost, igp_lost, dataplane_ready, igp_news;
	uint64_t carrier_losses, carrier_changes; /* links */
};

struct route_news {
	uint32_t prefix;
	struct main_route route;
};

struct daemon {
	struct core *core; /* NULL while it does not run */
	bool connected;	   /* to zebra, as far as the core knows */
	bool started;
	struct inbox inbox;
	GArray *routes;	  /* struct route_news */
	GArray *answers;  /* struct core_event, from zebra */
	GArray *arrivals; /* by the time that they are due */
	struct feed feed;
	struct timer reader, receiver, runner, dumper;

	uint64_t lost_links; /* that the switch thread has yet to act on */
	uint32_t lost_arcs;
	uint64_t loss_serials[MAX_ARCS];
	struct timer switcher;

	struct timer next_guardian; /* runs while there is none */
	struct timer hang, guardian_alarm, module_alarm;
	uint8_t adverts[AREA_COUNT][ADVERT_MAX_SIZE];
	size_t advert_lengths[AREA_COUNT];
};

void *core_allocate(G_GNUC_UNUSED enum core_memory kind, size_t size)
{
	return g_malloc0(MAX(size, 1));
}

void core_deallocate(G_GNUC_UNUSED enum core_memory kind, void *memory)
{
	g_free(memory);
}

static bool is_awake(const struct daemon *daemon)
{
	return daemon->core && !daemon->hang.place;
}

static void read_soon(struct router *router)
{
	if (is_awake(router->daemon))
		timer_start(&router->daemon->reader, router->config.lag_ms);
}

/* The effects of the event wait for carry_out(). */
static void post(struct router *router, const struct core_event *event)
{
	core_handle(router->daemon->core, event, router_now(router));
}

static void start_reporting(struct router *router)
{
	struct daemon *daemon = router->daemon;

	daemon->started = daemon->inbox.dataplane_ready = daemon->inbox.igp_news = true;
	daemon->inbox.carrier_changes = router->links;
	g_array_set_size(daemon->routes, 0);
	for (uint32_t prefix = 0; prefix < router->network->scenario->prefix_count; prefix++)
		daemon_note_route(router, prefix);
	feed_reset(&daemon->feed);
	read_soon(router);
}

static void advertise(struct router *router, const struct core_effect *effect)
{
	struct daemon *daemon = router->daemon;
	uint32_t area = router_area_of_key(router, &effect->advert.area);

	if (effect->advert.length)
		memcpy(daemon->adverts[area], effect->advert.bytes, effect->advert.length);
	daemon->advert_lengths[area] = effect->advert.length;
	flooding_advertise(router, area, effect->advert.bytes, effect->advert.length);
}

static void compute(struct router *router, const struct core_effect *effect)
{
	struct core_event event = { .type = CORE_TREES };

	if (effect->type == EFFECT_READ_TOPOLOGY) {
		event.type = CORE_TOPOLOGY;
		event.topology.area = effect->area;
		event.topology.topology = feed_topology(router, &router->daemon->feed,
							router_area_of_key(router, &effect->area));
	} else {
		event.trees.area = effect->snapshot->topology->area;
		event.trees.status = trees_compute(effect->snapshot, &event.trees.trees);
	}
	post(router, &event);
}

static void apply(struct router *router, const struct core_effect *effect)
{
	struct daemon *daemon = router->daemon;

	kernel_apply(router->kernels[WITH_MRTD], effect);
	switch (effect->type) {
	case EFFECT_START:
		start_reporting(router);
		break;
	case EFFECT_STOP:
		daemon->started = false;
		timer_stop(&daemon->dumper);
		break;
	case EFFECT_DUMP:
		g_assert(!daemon->dumper.place);
		daemon->dumper.argument = effect->dump;
		timer_start(&daemon->dumper, DUMP_MS);
		break;
	case EFFECT_ZEBRA_ROUTE:
		if (daemon->connected && !daemon->inbox.zebra_lost)
			zebra_send_route(router, effect);
		break;
	case EFFECT_SEND:
		datagram_send(router, &effect->datagram);
		break;
	case EFFECT_ADVERT:
		advertise(router, effect);
		break;
	case EFFECT_READ_TOPOLOGY:
	case EFFECT_COMPUTE_TREES:
		compute(router, effect);
		break;
	default:
		trace_effect(router, effect);
		break;
	}
}

static void carry_out(struct router *router)
{
	struct network *network = router->network;
	const struct core_effect *effect;

	while ((effect = core_next_effect(router->daemon->core))) {
		network->digest = network->digest * 1000003 +
				  (router_now(router) << 16 | router->index << 8 | effect->type);
		apply(router, effect);
		judge_look(network);
	}
}

static void tell(struct router *router, const struct core_event *event)
{
	post(router, event);
	carry_out(router);
}

static void report_carriers(struct router *router)
{
	struct inbox *inbox = &router->daemon->inbox;

	for_each_bit (link, inbox->carrier_changes) {
		struct core_event event = { CORE_INTERFACE, .interface.ifindex = ifindex_of(link) };
		bool carrier = router->carrier & router_arcs_on(router, link);

		if (carrier && inbox->carrier_losses & BIT(link))
			tell(router, &event);
		event.interface.carrier = carrier;
		tell(router, &event);
	}
	inbox->carrier_changes = inbox->carrier_losses = 0;
}

/* As the data plane's catch_up(). */
static void catch_up(struct router *router)
{
	if (!router->daemon->started)
		return;
	report_carriers(router);
	kernel_report_switches(router->kernels[WITH_MRTD], tell);
}

static void run(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	struct daemon *daemon = router->daemon;
	int64_t now = router_now(router), deadline;

	for (int steps = 0; (deadline = core_deadline(daemon->core)) <= now; steps++) {
		g_assert(steps < MOST_STEPS);
		catch_up(router);
		core_run(daemon->core, now);
		carry_out(router);
	}
	if (daemon->runner.due != deadline)
		timer_stop(&daemon->runner);
	if (deadline != TIME_NEVER)
		timer_start(&daemon->runner, deadline - now);
}

static void report_route(struct router *router, const struct route_news *news)
{
	const struct network *network = router->network;
	const struct main_route *route = &news->route;
	struct core_event event = { CORE_ROUTE, .route.prefix = network->prefixes[news->prefix] };
	union {
		struct selected_route selected;
		uint8_t bytes[sizeof(struct selected_route) + MAX_ARCS * sizeof(struct next_hop)];
	} room;
	struct selected_route *selected = &room.selected;

	*selected = (struct selected_route){ .source = SOURCE_OTHER, .hop_count = 1 };
	if (route->local) {
		selected->hops[0] = (struct next_hop){ .ifindex = LOOPBACK_IFINDEX };
	} else if (route->arcs && route->gateway != NONE) {
		selected->hops[0] =
			(struct next_hop){ .gateway = network->prefixes[route->gateway].address };
	} else {
		selected->source = network->igp;
		selected->hop_count = router_list_hops(router, route->arcs, selected->hops);
	}
	event.route.selected = selected->hop_count ? selected : NULL;
	tell(router, &event);
}

static void follow_zebra(struct router *router)
{
	const struct local_address loopback = {
		LOOPBACK_IFINDEX, router->network->prefixes[router->config.loopback].address
	};
	struct daemon *daemon = router->daemon;

	if (daemon->inbox.zebra_lost && daemon->connected) {
		daemon->connected = false;
		tell(router, &(struct core_event){ CORE_ZEBRA, .connected = false });
	}
	daemon->inbox.zebra_lost = false;
	if (router->zebra->running && !daemon->connected) {
		daemon->connected = true;
		tell(router, &(struct core_event){ CORE_ZEBRA, .connected = true });
		tell(router, &(struct core_event){ CORE_ADDRESS, .address = { loopback, true } });
	}
}

static void read_inbox(struct router *router)
{
	struct daemon *daemon = router->daemon;
	struct inbox inbox;

	catch_up(router);
	inbox = daemon->inbox;
	daemon->inbox = (struct inbox){ 0 };
	if (inbox.dataplane_ready)
		tell(router,
		     &(struct core_event){
			     CORE_DATAPLANE,
			     .dataplane = { .ready = true,
					    .secret = router_now(router) << 8 | router->index } });
	if (inbox.igp_lost)
		feed_report_loss(router, &daemon->feed, tell);
	if (inbox.igp_news && router->igp->running)
		feed_report(router, &daemon->feed, tell);
	for (uint32_t i = 0; i < daemon->routes->len; i++)
		report_route(router, &g_array_index(daemon->routes, struct route_news, i));
	g_array_set_size(daemon->routes, 0);
	for (uint32_t i = 0; i < daemon->answers->len; i++)
		tell(router, &g_array_index(daemon->answers, struct core_event, i));
	g_array_set_size(daemon->answers, 0);
}

static void read_sockets(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	follow_zebra(router);
	if (router->daemon->started)
		read_inbox(router);
	run(router, 0);
}

static void receive_soon(struct router *router)
{
	struct daemon *daemon = router->daemon;

	timer_stop(&daemon->receiver);
	if (daemon->arrivals->len && is_awake(daemon))
		timer_start(&daemon->receiver,
			    g_array_index(daemon->arrivals, struct arrival, 0).due -
				    router_now(router));
}

static void receive(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	GArray *arrivals = router->daemon->arrivals;
	uint32_t count = 0;

	for (; count < arrivals->len; count++) {
		const struct arrival arrival = g_array_index(arrivals, struct arrival, count);

		if (arrival.due > router_now(router))
			break;
		tell(router,
		     &(struct core_event){ CORE_DATAGRAM,
					   .datagram = { arrival.bytes, sizeof(arrival.bytes),
							 arrival.coloured } });
	}
	g_array_remove_range(arrivals, 0, count);
	receive_soon(router);
	run(router, 0);
}

void daemon_receive(struct router *router, const struct arrival *arrival)
{
	GArray *arrivals = router->daemon->arrivals;
	uint32_t place = arrivals->len;

	if (!router->daemon->started)
		return;
	while (place && g_array_index(arrivals, struct arrival, place - 1).due > arrival->due)
		place--;
	g_array_insert_vals(arrivals, place, arrival, 1);
	if (!place)
		receive_soon(router);
}

static void dump(struct router *router, uint32_t scope)
{
	if (!is_awake(router->daemon)) {
		timer_start(&router->daemon->dumper, router->daemon->hang.due - router_now(router));
		return;
	}
	kernel_dump(router->kernels[WITH_MRTD], scope, tell);
	run(router, 0);
}

static void switch_repairs(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	struct daemon *daemon = router->daemon;

	for_each_bit (link, daemon->lost_links)
		kernel_switch_on_carrier(router->kernels[WITH_MRTD], link);
	for_each_bit (arc, daemon->lost_arcs)
		kernel_switch_on_trigger(router->kernels[WITH_MRTD], arc,
					 daemon->loss_serials[arc]);
	daemon->lost_links = daemon->lost_arcs = 0;
}

void daemon_follow_carrier(struct router *router, uint32_t changed_arcs)
{
	struct daemon *daemon = router->daemon;

	for_each_bit (arc, changed_arcs) {
		uint64_t link = BIT(router->arcs[arc].link);

		daemon->inbox.carrier_changes |= link;
		if (router->carrier & BIT(arc))
			continue;
		daemon->inbox.carrier_losses |= link;
		daemon->lost_links |= link;
	}
	if (is_awake(daemon))
		timer_start(&daemon->switcher, SWITCH_MS);
	read_soon(router);
}

void daemon_trigger(struct router *router, uint32_t arc)
{
	router->daemon->lost_arcs |= BIT(arc);
	router->daemon->loss_serials[arc] = router->igp->loss_serial;
	if (is_awake(router->daemon))
		timer_start(&router->daemon->switcher, SWITCH_MS);
}

void daemon_wake(struct router *router)
{
	router->daemon->inbox.igp_news = true;
	read_soon(router);
}

void daemon_note_record(struct router *router, uint32_t slot, uint32_t origin)
{
	router->daemon->feed.changed[slot] |= BIT(origin);
	daemon_wake(router);
}

void daemon_note_route(struct router *router, uint32_t prefix)
{
	const struct route_news news = { prefix, router->zebra->installed[prefix] };

	if (router->daemon->started)
		g_array_append_val(router->daemon->routes, news);
	read_soon(router);
}

void daemon_note_answers(struct router *router, const GArray *events)
{
	if (!events->len)
		return;
	g_array_append_vals(router->daemon->answers, events->data, events->len);
	read_soon(router);
}

void daemon_gain_igp(struct router *router)
{
	if (!router->daemon->core)
		kernel_abandon(router->kernels[WITH_MRTD]);
	daemon_wake(router);
}

void daemon_lose_igp(struct router *router)
{
	router->daemon->inbox.igp_lost = true;
	read_soon(router);
}

void daemon_lose_zebra(struct router *router)
{
	router->daemon->inbox = (struct inbox){ .zebra_lost = true };
	g_array_set_size(router->daemon->answers, 0);
	read_soon(router);
}

static struct net_prefix block(const char *text)
{
	struct net_prefix prefix;

	net_prefix_parse(text, &prefix);
	return prefix;
}

void daemon_start(struct router *router)
{
	struct daemon *daemon = router->daemon;
	const struct settings settings = {
		.enabled = true,
		.root_priority = router->config.priority,
		.convergence_ms = router->config.convergence_ms,
		.policy = router->config.policy,
		.zebra_backups = router->config.backups,
		.max_routers = UINT32_MAX,
		.max_links = UINT32_MAX,
		.max_routes = UINT32_MAX,
		.dataplane = {
			.udp_port = 3946,
			.ipv4_block = { block("240.0.0.0/6"), block("244.0.0.0/6") },
			.ipv6_block = { block("fd6d:7274:6400:3946::/64"),
					block("fd6d:7274:6400:3947::/64") },
		},
	};

	if (daemon->core || router->config.release == RELEASE_NONE)
		return;
	daemon->core = core_new();
	g_array_set_size(daemon->answers, 0);
	g_array_set_size(daemon->arrivals, 0);
	daemon->inbox = (struct inbox){ 0 };
	daemon->lost_links = daemon->lost_arcs = 0;
	tell(router, &(struct core_event){ CORE_SETTINGS, .settings = &settings });
	read_soon(router);
}

static void stop_threads(struct daemon *daemon)
{
	timer_stop(&daemon->reader);
	timer_stop(&daemon->receiver);
	timer_stop(&daemon->runner);
	timer_stop(&daemon->switcher);
}

void daemon_kill(struct router *router)
{
	struct daemon *daemon = router->daemon;

	if (!daemon->core)
		return;
	g_clear_pointer(&daemon->core, core_free);
	daemon->connected = daemon->started = false;
	/* The guardian removes the rules, or else the IGP's module. */
	if (!daemon->next_guardian.place || router->igp->running)
		kernel_abandon(router->kernels[WITH_MRTD]);
	stop_threads(daemon);
	timer_stop(&daemon->dumper);
	timer_stop(&daemon->next_guardian);
	timer_stop(&daemon->hang);
	timer_stop(&daemon->guardian_alarm);
	timer_stop(&daemon->module_alarm);
	flooding_withdraw_adverts(router);
	zebra_lose_mrtd(router);
}

void daemon_kill_guardian(struct router *router)
{
	if (router->daemon->core)
		timer_start(&router->daemon->next_guardian, GUARDIAN_RESTART_MS);
}

static void note_guardian(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	trace(router, "has a new guardian");
}

static void suspend_repairs(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	trace(router, "guardian turns the repairs off");
	kernel_suspend_repairs(router->kernels[WITH_MRTD], true);
}

static void withdraw_adverts(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	trace(router, "module withdraws the advert");
	flooding_withdraw_adverts(router);
}

static void resume(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	struct daemon *daemon = router->daemon;

	trace(router, "mrtd runs again");
	timer_stop(&daemon->guardian_alarm);
	timer_stop(&daemon->module_alarm);
	kernel_suspend_repairs(router->kernels[WITH_MRTD], false);
	for_each_bit (area, router->config.areas)
		flooding_advertise(router, area, daemon->adverts[area],
				   daemon->advert_lengths[area]);
	switch_repairs(router, 0);
	receive_soon(router);
	read_soon(router);
}

void daemon_hang(struct router *router, uint32_t duration_ms)
{
	struct daemon *daemon = router->daemon;

	if (!is_awake(daemon))
		return;
	stop_threads(daemon);
	timer_start(&daemon->hang, duration_ms);
	timer_start(&daemon->guardian_alarm, GUARDIAN_PATIENCE_MS);
	timer_start(&daemon->module_alarm, MODULE_PATIENCE_MS);
}

void daemon_drill(struct router *router, uint32_t link, uint32_t duration_ms)
{
	uint32_t arc = __builtin_ctz(router_arcs_on(router, link));
	uint32_t repair = kernel_find_repair(router->kernels[WITH_MRTD], arc);

	if (!is_awake(router->daemon) || repair == NONE)
		return;
	tell(router, &(struct core_event){ CORE_DRILL, .drill = { repair, duration_ms } });
	run(router, 0);
}

enum protection daemon_protection(const struct router *router, uint32_t prefix)
{
	if (!is_awake(router->daemon) || router->config.release == RELEASE_FIRST)
		return PROTECTION_NONE;
	return core_protection(router->daemon->core, &router->network->prefixes[prefix]);
}

bool daemon_is_unsettled(const struct router *router)
{
	return router->daemon->connected && !core_is_settled(router->daemon->core);
}

void daemon_new(struct router *router)
{
	struct daemon *daemon = router->daemon = g_new0(struct daemon, 1);

	daemon->reader = (struct timer){ read_sockets, router, .class = TIMER_NEWS };
	daemon->routes = g_array_new(false, false, sizeof(struct route_news));
	daemon->answers = g_array_new(false, false, sizeof(struct core_event));
	daemon->arrivals = g_array_new(false, false, sizeof(struct arrival));
	daemon->receiver = (struct timer){ receive, router, .class = TIMER_CORE };
	daemon->runner = (struct timer){ run, router, .class = TIMER_CORE };
	daemon->dumper = (struct timer){ dump, router, .class = TIMER_WORK };
	daemon->switcher = (struct timer){ switch_repairs, router, .class = TIMER_NEWS };
	daemon->next_guardian = (struct timer){ note_guardian, router, .class = TIMER_WORK };
	daemon->hang = (struct timer){ resume, router, .class = TIMER_NEWS };
	daemon->guardian_alarm = (struct timer){ suspend_repairs, router, .class = TIMER_WORK };
	daemon->module_alarm = (struct timer){ withdraw_adverts, router, .class = TIMER_WORK };
}

void daemon_free(struct router *router)
{
	g_clear_pointer(&router->daemon->core, core_free);
	g_array_free(router->daemon->routes, true);
	g_array_free(router->daemon->answers, true);
	g_array_free(router->daemon->arrivals, true);
	g_free(router->daemon);
}
