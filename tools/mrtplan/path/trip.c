// SPDX-License-Identifier: GPL-2.0-or-later
/* All the ways from one router to another. */
#include "tools/mrtplan/path/trip.h"

#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/error.h"

static struct journey journey_converged(const struct trip *trip)
{
	struct journey journey;
	struct guide guide;

	guide_init(&guide, trip->guide.network, trip->guide.destination);
	guide_converge(&guide, &trip->outage);
	journey = journey_primary(&guide, trip->source, NULL);
	guide_clear(&guide);
	return journey;
}

struct trip *trip_new(const struct network *network, const char *source, const char *destination,
		      const char *failure, GError **error)
{
	uint32_t from = network_find_router(network, source, error);
	uint32_t to = from == NO_NODE ? NO_NODE : network_find_router(network, destination, error);
	struct outage outage = { NO_NODE, NO_LINK };
	struct trip *trip;

	if (to == NO_NODE || (failure && !outage_parse(network, failure, &outage, error)))
		return NULL;
	if (from == to || from == outage.node) {
		fail(error, "the source is also the %s", from == to ? "destination" : "failure");
		return NULL;
	}
	trip = g_new0(struct trip, 1);
	trip->source = from;
	trip->outage = outage;
	guide_init(&trip->guide, network, to);
	trip->primary = journey_primary(&trip->guide, from, failure ? &outage : NULL);
	for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++)
		trip->coloured[colour] = journey_coloured(&trip->guide, from, colour);
	if (failure) {
		trip->failure = outage_describe(network, &outage);
		trip->repaired = journey_repaired(&trip->guide, from, &outage);
		trip->converged = journey_converged(trip);
	}
	return trip;
}

void trip_free(struct trip *trip)
{
	journey_clear(&trip->primary);
	journey_clear(&trip->coloured[MRT_BLUE]);
	journey_clear(&trip->coloured[MRT_RED]);
	journey_clear(&trip->repaired);
	journey_clear(&trip->converged);
	guide_clear(&trip->guide);
	g_free(trip->failure);
	g_free(trip);
}

char *alternate_describe(const struct network *network, const struct alternate *alternate)
{
	static const char *const shortcuts[] = {
		[METHOD_ECMP] = "ECMP",
		[METHOD_LFA] = "LFA",
		[METHOD_PARALLEL_LINK] = "a parallel link",
	};

	if (alternate->choice.method == METHOD_NONE)
		return g_strdup(reason_text(alternate->choice.reason));
	if (alternate->choice.method == METHOD_MRT)
		return g_strdup_printf("on %s to %s",
				       alternate->choice.colour == COLOUR_BLUE ? "Blue" : "Red",
				       network_name(network, alternate->choice.endpoint));
	return g_strdup_printf("by %s to %s", shortcuts[alternate->choice.method],
			       network_name(network, neighbour_at(alternate->hops, 0)->router));
}

char *trip_describe_repair(const struct trip *trip)
{
	const struct network *network = trip->guide.network;
	const struct journey *journey = &trip->repaired;
	g_autofree char *how = NULL;

	if (journey->repairer == NO_NODE)
		return g_strdup_printf("No shortest path uses %s.", trip->failure);
	how = alternate_describe(network, &journey->alternate);
	if (journey->alternate.choice.method == METHOD_NONE)
		return g_strdup_printf("When %s fails, %s drops the packet: %s.", trip->failure,
				       network_name(network, journey->repairer), how);
	return g_strdup_printf("When %s fails, %s repairs %s%s.", trip->failure,
			       network_name(network, journey->repairer), how,
			       journey->arrives ? "" : ", but the packet meets the failure again");
}
