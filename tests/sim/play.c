// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/sim/play.h"

#include "tests/sim/daemon.h"
#include "tests/sim/feed.h"
#include "tests/sim/judge.h"
#include "tests/sim/trace.h"
#include "tests/sim/zebra.h"

/* Above the longest wait of the core at FRR's default timers. */
#define PATIENCE_MS 600000
/* A loss that outlasts the rest must get the time to count. */
#define QUIET_MS 1000
/* The time in which idle probes find a fault, on a router with up to 30 paths. */
#define IDLE_PROBES_MS 5000

static void sense(struct network *network)
{
	for_each_router (router, network) {
		uint32_t changed = router->carrier;

		router_sense(router);
		changed ^= router->carrier;
		if (!changed)
			continue;
		for (int twin = 0; twin < TWIN_COUNT; twin++)
			kernel_follow_carrier(router->kernels[twin]);
		zebra_follow_carrier(router, changed);
		daemon_follow_carrier(router, changed);
	}
	for_each_router (router, network)
		igp_sense(router);
	judge_note_prefixes(network, UINT64_MAX);
}

static void boot(struct router *router)
{
	router->failure = CUT_NONE;
	zebra_start(router);
	igp_start(router);
	daemon_start(router);
}

static void fail(struct router *router, enum cut cut)
{
	router->failure = cut;
	daemon_kill(router);
	zebra_kill(router);
	igp_kill(router);
	kernel_apply(router->kernels[WITH_MRTD], &(struct core_effect){ .type = EFFECT_STOP });
	for (int twin = 0; twin < TWIN_COUNT; twin++)
		kernel_sweep(router->kernels[twin]);
}

static void kill_process(struct router *router, enum process process)
{
	static void (*const killers[])(struct router *) = {
		[PROCESS_MRTD] = daemon_kill,
		[PROCESS_GUARDIAN] = daemon_kill_guardian,
		[PROCESS_IGP] = igp_kill,
		[PROCESS_ZEBRA] = zebra_kill,
	};

	killers[process](router);
}

/* A stock IGP does not give a new zebra its routes, so watchfrr restarts both. */
static void start_process(struct router *router, enum process process)
{
	if (router->failure)
		return;
	if (process == PROCESS_MRTD) {
		daemon_start(router);
	} else if (process == PROCESS_IGP) {
		igp_start(router);
	} else if (process == PROCESS_ZEBRA && !router->zebra->running) {
		igp_kill(router);
		sense(router->network);
		zebra_start(router);
		igp_start(router);
	}
}

static void set_cost(struct network *network, const struct step *step)
{
	for_each_router (router, network) {
		if (step->router != NONE && step->router != router->index)
			continue;
		router->costs[step->link] = step->value;
		if (router->links & BIT(step->link))
			flooding_refresh(router);
	}
}

static void note_heard(struct router *router, G_GNUC_UNUSED uint32_t argument)
{
	trace(router, "has had its change for long enough to be known");
}

static void await_news(struct router *router)
{
	timer_stop(&router->unheard);
	timer_start(&router->unheard, IDLE_PROBES_MS);
}

static void set_filter(struct router *router, enum filter filter)
{
	router->config.filter = filter;
	await_news(router);
}

/* BGP takes no time to tell everyone, but zebra takes some to tell mrtd. */
static void set_withdrawn(struct network *network, uint32_t index, bool withdrawn)
{
	const struct owner_config *owner = &network->scenario->owners[index];

	network->withdrawn[index] = withdrawn;
	flooding_refresh(&network->routers[owner->router]);
	if (owner->type == OWNER_BGP)
		await_news(&network->routers[owner->router]);
	for_each_router (router, network)
		if (router->index == owner->router || owner->type == OWNER_BGP)
			zebra_reconsider(router, BIT(owner->prefix));
}

static void act_on_router(struct router *router, const struct step *step, enum cut cut)
{
	if (step->verb == VERB_FAIL)
		fail(router, cut);
	else if (step->verb == VERB_BOOT && router->failure)
		boot(router);
	else if (step->verb == VERB_KILL)
		kill_process(router, step->value);
	else if (step->verb == VERB_START)
		start_process(router, step->value);
	else if (step->verb == VERB_SLOW)
		router->config.write_ms = step->value;
	else if (step->verb == VERB_HANG)
		daemon_hang(router, step->value);
	else if (step->verb == VERB_TUNNELS)
		set_filter(router, step->value);
	else if (step->verb == VERB_DRILL)
		daemon_drill(router, step->link, step->value);
}

static void act(struct network *network, const struct step *step)
{
	enum cut cut = step->verb == VERB_HEAL ? CUT_NONE : step->silent ? CUT_SILENT : CUT_CARRIER;

	switch (step->verb) {
	case VERB_CUT:
	case VERB_HEAL:
		if (step->router == NONE)
			network->cuts[step->link] = cut;
		else
			network->routers[step->router].port_cuts[step->link] = cut;
		break;
	case VERB_COST:
		set_cost(network, step);
		break;
	case VERB_WITHDRAW:
	case VERB_ANNOUNCE:
		set_withdrawn(network, step->owner, step->verb == VERB_WITHDRAW);
		break;
	default:
		act_on_router(&network->routers[step->router], step, cut);
		break;
	}
	sense(network);
	judge_look(network);
}

static void wait_for(struct network *network, int64_t duration_ms)
{
	int64_t until = network->agenda.now + duration_ms;

	while (agenda_fire(&network->agenda, until))
		judge_look(network);
	network->agenda.now = until;
}

static const struct router *find_unsettled(struct network *network)
{
	for_each_router (router, network)
		if (daemon_is_unsettled(router))
			return router;
	return NULL;
}

static bool model_is_busy(const struct agenda *agenda)
{
	return agenda->running[TIMER_NEWS] || agenda->running[TIMER_WORK];
}

static void come_to_rest(struct network *network, struct result *result)
{
	int64_t limit = network->agenda.now + PATIENCE_MS;
	const struct router *unsettled;

	while ((model_is_busy(&network->agenda) || find_unsettled(network)) &&
	       agenda_fire(&network->agenda, limit))
		judge_look(network);
	unsettled = find_unsettled(network);
	if (unsettled)
		trace_finding(network, COUNT_UNSETTLED, unsettled, NONE, 0);
	result->counts[COUNT_UNSETTLED] += unsettled != NULL;
	trace_step(network, "at rest");
	wait_for(network, network->scenario->allowance_ms + QUIET_MS);
	judge_conclude(network, result->counts);
	for_each_router (router, network)
		igp_calm(router);
}

static struct network *network_new(const struct scenario *scenario)
{
	struct network *network = g_new0(struct network, 1);

	network_init(network, scenario);
	network->judge = judge_new();
	for_each_router (router, network) {
		for (int twin = 0; twin < TWIN_COUNT; twin++)
			router->kernels[twin] = kernel_new(router);
		router->unheard = (struct timer){ note_heard, router, .class = TIMER_NEWS };
		igp_new(router);
		zebra_new(router);
		daemon_new(router);
	}
	return network;
}

static void network_free(struct network *network)
{
	for_each_router (router, network) {
		daemon_free(router);
		zebra_free(router);
		g_free(router->igp);
		for (int twin = 0; twin < TWIN_COUNT; twin++)
			kernel_free(router->kernels[twin]);
	}
	g_free(network->judge);
	network_finish(network);
	g_free(network);
}

struct result play(const struct scenario *scenario, FILE *trace)
{
	struct network *network = network_new(scenario);
	struct result result = { .events = scenario->steps->len };

	for_each_router (router, network)
		boot(router);
	sense(network);
	judge_look(network);
	come_to_rest(network, &result);

	network->trace = trace;
	network->trace_origin = network->agenda.now;
	for (uint32_t i = 0; i < scenario->steps->len; i++) {
		const struct step *step = &g_array_index(scenario->steps, struct step, i);

		if (step->wait_ms != AT_REST) {
			wait_for(network, step->wait_ms);
		} else if (i) {
			come_to_rest(network, &result);
			network->trace_origin = network->agenda.now;
		}
		trace_step(network, step->text);
		judge_note_step(network, step);
		act(network, step);
	}
	come_to_rest(network, &result);
	result.digest = network->digest;
	network_free(network);
	return result;
}
