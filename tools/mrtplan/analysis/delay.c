// SPDX-License-Identifier: GPL-2.0-or-later
/* Times every repair, one destination after another. An unknown latency is NAN, and spreads. */
#include "tools/mrtplan/analysis/delay.h"

#include <math.h>

#include "tools/mrtplan/analysis/parallel.h"
#include "tools/mrtplan/analysis/quantiles.h"
#include "tools/mrtplan/analysis/way.h"

struct survey {
	const struct forwarding *forwarding;
	double *latencies; /* by adjacency */
	GMutex lock;	   /* for the rest */
	struct quantiles added;
	struct delays *delays;
};

/* The slowest way from each router to one target, over one kind of next hop. Found on demand. */
struct timing {
	uint32_t target;
	struct leg {
		uint32_t target; /* for which the rest holds */
		uint32_t hop;
		double delay;
	} * legs;
};

struct timer {
	const struct survey *survey;
	const struct adjacency *hops;
	struct sink_tree tree;
	struct timing timings[WAY_COUNT];
};

static double link_latency(const struct network *network, const struct link *link,
			   bool is_geographic, struct delays *delays)
{
	const struct node *from = network_node(network, link->ends[0]);
	const struct node *to = network_node(network, link->ends[1]);

	if (link->has_latency) {
		delays->given_links++;
		return link->latency;
	}
	if (is_geographic && from->has_position && to->has_position) {
		delays->estimated_links++;
		return network_km(network, link->ends[0], link->ends[1]) / FIBRE_KM_PER_MS;
	}
	if (from->is_lan || to->is_lan)
		return 0;
	delays->unknown_links++;
	return NAN;
}

static double *list_latencies(const struct adjacencies *adjacencies, struct delays *delays)
{
	const struct network *network = adjacencies->network;
	double *by_link = delays->latencies = g_new0(double, network->links->len);
	double *by_hop = g_new(double, adjacencies->count);
	bool is_geographic = network_is_geographic(network);

	for (uint32_t link = 0; link < network->links->len; link++)
		by_link[link] =
			link_latency(network, network_link(network, link), is_geographic, delays);
	for (uint32_t hop = 0; hop < adjacencies->count; hop++) {
		const struct neighbour *next = &adjacencies->all[hop].to;

		by_hop[hop] = by_link[next->link] +
			      (next->lan == NO_NODE ? 0 : by_link[next->onward_link]);
	}
	return by_hop;
}

static struct leg slowest_from(struct timer *timer, enum way way, uint32_t router);

static struct leg slowest_of(struct timer *timer, enum way way, struct next_hops next)
{
	struct leg slowest = { timer->timings[way].target, NO_HOP, 0 };

	for (uint32_t at = 0; at < next.count; at++) {
		uint32_t hop = next.hops[at];
		double delay = timer->survey->latencies[hop] +
			       slowest_from(timer, way, timer->hops[hop].to.router).delay;

		if (!at || delay > slowest.delay || isnan(delay))
			slowest = (struct leg){ slowest.target, hop, delay };
	}
	return slowest;
}

static struct leg slowest_from(struct timer *timer, enum way way, uint32_t router)
{
	const struct timing *timing = &timer->timings[way];

	if (timing->legs[router].target != timing->target)
		timing->legs[router] =
			slowest_of(timer, way,
				   way_next_hops(way, timer->survey->forwarding, &timer->tree,
						 router, timing->target));
	return timing->legs[router];
}

static void turn_to(struct timer *timer, uint32_t destination)
{
	sink_tree_grow(&timer->tree, destination);
	timer->timings[WAY_PRIMARY].target = destination;
}

/* The slowest first hop of a repair, and the delay all the way to the destination. */
static struct leg time_repair(struct timer *timer, const struct repair *repair)
{
	enum way colour = (enum way)repair->choice.color;
	struct leg leg;

	if (repair->choice.method != MRT_METHOD_TUNNEL)
		return slowest_of(timer, WAY_PRIMARY, repair->exits);
	timer->timings[colour].target = repair_endpoint(repair, timer->tree.destination);
	leg = slowest_of(timer, colour, repair->exits);
	leg.delay += slowest_from(timer, WAY_PRIMARY, leg.target).delay;
	return leg;
}

static double to_microsecond(double ms)
{
	return round(ms * 1000) / 1000 + 0.0; /* never -0 */
}

/* Ties go by the order of the file, whichever thread comes first. */
static bool is_slower(const struct slow_repair *one, const struct slow_repair *other)
{
	if (one->added != other->added)
		return one->added > other->added;
	if (one->lost != other->lost)
		return one->lost < other->lost;
	return one->destination != other->destination ? one->destination < other->destination
						      : one->segment < other->segment;
}

static void keep_if_slow(struct delays *delays, const struct slow_repair *repair)
{
	unsigned int at = delays->worst_count;

	delays->worst_count = MIN(at + 1, WORST_DELAYS);
	for (; at && is_slower(repair, &delays->worst[at - 1]); at--)
		if (at < WORST_DELAYS)
			delays->worst[at] = delays->worst[at - 1];
	if (at < WORST_DELAYS)
		delays->worst[at] = *repair;
}

static void time_route(struct timer *timer, const struct route *route, struct delays *found,
		       struct quantiles *added)
{
	for (uint32_t at = 0; at < route->standby_count; at++) {
		const struct standby *standby = &route->standbys[at];
		const struct repair *repair = &standby->repairs[MRT_POLICY_SHORTCUTS_FIRST];
		struct slow_repair timed = { timer->tree.destination, &timer->hops[standby->hop],
					     .segment = standby->segment };
		double primary;

		if (repair->choice.method == MRT_METHOD_NONE)
			continue;
		primary = slowest_of(timer, WAY_PRIMARY, (struct next_hops){ &standby->hop, 1 })
				  .delay;
		timed.primary = to_microsecond(primary);
		timed.added = to_microsecond(time_repair(timer, repair).delay - primary);
		if (!isfinite(timed.added)) {
			found->left_out++;
			continue;
		}
		quantiles_add(added, timed.added, 1);
		keep_if_slow(found, &timed);
	}
}

static void timer_init(struct timer *timer, const struct survey *survey)
{
	const struct forwarding *forwarding = survey->forwarding;

	*timer = (struct timer){ .survey = survey, .hops = forwarding->adjacencies->all };
	sink_tree_init(&timer->tree, forwarding->adjacencies);
	for (enum way way = 0; way < WAY_COUNT; way++) {
		timer->timings[way].legs = g_new(struct leg, forwarding->node_count);
		for (uint32_t node = 0; node < forwarding->node_count; node++)
			timer->timings[way].legs[node].target = NO_NODE;
	}
}

static void timer_clear(struct timer *timer)
{
	sink_tree_clear(&timer->tree);
	for (enum way way = 0; way < WAY_COUNT; way++)
		g_free(timer->timings[way].legs);
}

static void time_destinations(struct jobs *jobs, void *context)
{
	struct survey *survey = context;
	struct quantiles added = { 0 };
	struct delays found = { 0 };
	struct timer timer;

	timer_init(&timer, survey);
	for (uint32_t to; jobs_take(jobs, &to);) {
		turn_to(&timer, to);
		for (uint32_t router = 0; router < survey->forwarding->node_count; router++)
			time_route(&timer, forwarding_route(survey->forwarding, router, to), &found,
				   &added);
	}
	g_mutex_lock(&survey->lock);
	quantiles_merge(&survey->added, &added);
	survey->delays->left_out += found.left_out;
	for (unsigned int at = 0; at < found.worst_count; at++)
		keep_if_slow(survey->delays, &found.worst[at]);
	g_mutex_unlock(&survey->lock);
	quantiles_clear(&added);
	timer_clear(&timer);
}

/* Appends the routers from the far end of a hop to the target, and returns the last. */
static uint32_t trace_from(struct timer *timer, enum way way, uint32_t hop, GArray *path)
{
	for (; hop != NO_HOP; hop = slowest_from(timer, way, timer->hops[hop].to.router).hop)
		g_array_append_val(path, timer->hops[hop].to.router);
	return timer->timings[way].target;
}

static void trace(struct timer *timer, struct slow_repair *slow)
{
	const struct forwarding *forwarding = timer->survey->forwarding;
	const struct adjacency *lost = slow->lost;
	const struct repair *repair =
		route_standby(forwarding_route(forwarding, lost->from, slow->destination),
			      forwarding->adjacencies, lost->to.link, lost->to.router,
			      slow->segment)
			->repairs;
	uint32_t hop;

	turn_to(timer, slow->destination);
	hop = time_repair(timer, repair).hop;
	slow->path = g_array_new(FALSE, FALSE, sizeof(uint32_t));
	g_array_append_val(slow->path, lost->from);
	if (repair->choice.method == MRT_METHOD_TUNNEL)
		hop = slowest_from(
			      timer, WAY_PRIMARY,
			      trace_from(timer, (enum way)repair->choice.color, hop, slow->path))
			      .hop;
	trace_from(timer, WAY_PRIMARY, hop, slow->path);
}

static void run_survey(struct survey *survey)
{
	struct delays *delays = survey->delays;
	struct timer timer;

	g_mutex_init(&survey->lock);
	progress_begin(1, "Delays");
	parallel_run(survey->forwarding->node_count, time_destinations, survey);
	progress_end();
	g_mutex_clear(&survey->lock);

	delays->repairs = survey->added.total;
	delays->median = quantiles_at(&survey->added, 50);
	delays->percentile_99 = quantiles_at(&survey->added, 99);
	quantiles_clear(&survey->added);
	timer_init(&timer, survey);
	for (unsigned int at = 0; at < delays->worst_count; at++)
		trace(&timer, &delays->worst[at]);
	timer_clear(&timer);
}

struct delays *delays_measure(const struct forwarding *forwarding)
{
	struct survey survey = { .forwarding = forwarding, .delays = g_new0(struct delays, 1) };

	survey.latencies = list_latencies(forwarding->adjacencies, survey.delays);
	if (survey.delays->given_links || survey.delays->estimated_links)
		run_survey(&survey);
	else
		g_clear_pointer(&survey.delays, delays_free);
	g_free(survey.latencies);
	return survey.delays;
}

void delays_free(struct delays *delays)
{
	if (!delays)
		return;
	for (unsigned int at = 0; at < delays->worst_count; at++)
		g_array_unref(delays->worst[at].path);
	g_free(delays->latencies);
	g_free(delays);
}
