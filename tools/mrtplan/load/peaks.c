// SPDX-License-Identifier: GPL-2.0-or-later
/* Keeps the worst of the loads. Ties go by the order of the file, whichever thread comes first. */
#include "tools/mrtplan/load/peaks.h"

#include <math.h>

struct gathering {
	struct peaks *peaks;
	const double *normal;
	GMutex lock;
};

double utilisation_of(const struct network *network, uint32_t direction, double traffic)
{
	double capacity = direction_capacity(network, direction);

	return capacity ? 100 * traffic / capacity : NAN;
}

static bool exceeds_capacity(const struct network *network, uint32_t direction, double traffic)
{
	return direction_capacity(network, direction) &&
	       traffic > direction_capacity(network, direction);
}

static void raise_peak(struct link_peak *peak, double traffic, uint32_t failure)
{
	if (traffic > peak->traffic || (traffic == peak->traffic && failure < peak->failure))
		*peak = (struct link_peak){ traffic, failure };
}

static void take_stage(const struct gathering *gathering, const struct failure_load *load,
		       enum stage stage)
{
	struct peaks *peaks = gathering->peaks;
	struct stage_peaks *worst = &peaks->stages[stage];
	struct overload overload = { load->index, .stage = stage };

	raise_peak(&worst->lost, load->lost[stage], load->index);
	for (uint32_t at = 0; at < 2 * peaks->network->links->len; at++) {
		double traffic = load->loads[stage][at], utilisation;

		raise_peak(&worst->links[at], traffic, load->index);
		if (traffic <= gathering->normal[at] ||
		    !exceeds_capacity(peaks->network, at, traffic))
			continue;
		utilisation = utilisation_of(peaks->network, at, traffic);
		if (!overload.count++ || utilisation > overload.utilisation) {
			overload.direction = at;
			overload.traffic = traffic;
			overload.utilisation = utilisation;
		}
	}
	if (overload.count) {
		g_array_append_val(peaks->overloads, overload);
		worst->overloads++;
	}
}

static void take_failure(const struct failure_load *load, void *context)
{
	struct gathering *gathering = context;

	g_mutex_lock(&gathering->lock);
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		take_stage(gathering, load, stage);
	g_mutex_unlock(&gathering->lock);
}

static void stage_init(struct stage_peaks *stage, const struct network *network,
		       const double *loads)
{
	stage->links = g_new(struct link_peak, 2 * (size_t)network->links->len);
	for (uint32_t at = 0; at < 2 * network->links->len; at++)
		stage->links[at] = (struct link_peak){ loads ? loads[at] : 0, NO_FAILURE };
	stage->lost.failure = NO_FAILURE;
}

static void rank_links(struct stage_peaks *stage, const struct network *network)
{
	double most = -1, fullest = -1;

	stage->busiest = stage->fullest = NO_LINK;
	for (uint32_t at = 0; at < 2 * network->links->len; at++) {
		double traffic = stage->links[at].traffic;

		if (traffic > most) {
			most = traffic;
			stage->busiest = at;
		}
		if (utilisation_of(network, at, traffic) > fullest) {
			fullest = utilisation_of(network, at, traffic);
			stage->fullest = at;
		}
	}
}

static gint compare_overloads(gconstpointer left, gconstpointer right)
{
	const struct overload *first = left, *second = right;

	if (first->utilisation != second->utilisation)
		return first->utilisation > second->utilisation ? -1 : 1;
	if (first->failure != second->failure)
		return first->failure < second->failure ? -1 : 1;
	return (int)first->stage - (int)second->stage;
}

static void take_normal(struct peaks *peaks, const struct normal_load *normal)
{
	const struct network *network = peaks->network;

	stage_init(&peaks->normal, network, normal->loads);
	peaks->normal.lost.traffic = normal->unrouted;
	for (uint32_t at = 0; at < 2 * network->links->len; at++)
		peaks->normal.overloads += exceeds_capacity(network, at, normal->loads[at]);
	for (uint32_t link = 0; link < network->links->len; link++)
		peaks->rated_links += direction_capacity(network, 2 * link) ||
				      direction_capacity(network, 2 * link + 1);
	rank_links(&peaks->normal, network);
}

struct peaks *peaks_find(const struct forwarding *forwarding, const struct traffic *traffic,
			 const struct outage *outage)
{
	const struct network *network = forwarding->adjacencies->network;
	struct normal_load normal = loads_normally(forwarding->adjacencies, traffic);
	struct peaks *peaks = g_new0(struct peaks, 1);
	struct gathering gathering = { peaks, .normal = normal.loads };

	peaks->network = network;
	peaks->traffic = traffic;
	peaks->outages =
		outage ? g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(*outage)), outage, 1)
		       : outages_list(network);
	peaks->overloads = g_array_new(FALSE, FALSE, sizeof(struct overload));
	take_normal(peaks, &normal);
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		stage_init(&peaks->stages[stage], network, NULL);

	g_mutex_init(&gathering.lock);
	loads_in_failures(forwarding, traffic, normal.loads, peaks->outages, take_failure,
			  &gathering);
	g_mutex_clear(&gathering.lock);
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		rank_links(&peaks->stages[stage], network);
	g_array_sort(peaks->overloads, compare_overloads);
	g_free(normal.loads);
	return peaks;
}

void peaks_free(struct peaks *peaks)
{
	if (!peaks)
		return;
	g_free(peaks->normal.links);
	for (enum stage stage = 0; stage < STAGE_COUNT; stage++)
		g_free(peaks->stages[stage].links);
	g_array_unref(peaks->outages);
	g_array_unref(peaks->overloads);
	g_free(peaks);
}
