// SPDX-License-Identifier: GPL-2.0-or-later
/* Follows one packet from router to router. */
#include "tools/mrtplan/path/journey.h"

static struct journey journey_new(uint32_t source)
{
	return (struct journey){
		.source = source,
		.hops = g_array_new(FALSE, FALSE, sizeof(struct hop)),
		.repairer = NO_NODE,
	};
}

void journey_clear(struct journey *journey)
{
	g_clear_pointer(&journey->hops, g_array_unref);
	g_clear_pointer(&journey->alternate.hops, g_array_unref);
}

length_t journey_length(const struct journey *journey)
{
	length_t length = 0;

	for (unsigned int at = 0; at < journey->hops->len; at++)
		length += journey_hop(journey, at)->to.length;
	return length;
}

static uint32_t position(const struct journey *journey)
{
	return journey->hops->len ? journey_hop(journey, journey->hops->len - 1)->to.router
				  : journey->source;
}

static void advance(struct journey *journey, const struct neighbour *next, enum way way)
{
	g_array_append_vals(journey->hops, &(struct hop){ position(journey), *next, way }, 1);
}

/*
 * Searches the shortest paths breadth first, and so is safe where links cost nothing. Appends the
 * hops up to the destination, or with an outage, up to and including the first that it breaks.
 * Returns false, and appends nothing, if there is no such path.
 */
static bool follow_primary(const struct guide *guide, struct journey *journey,
			   const struct outage *outage)
{
	uint32_t count = guide->arcs.node_count, start = position(journey), queued = 1;
	g_autofree struct hop *reached_by = g_new0(struct hop, count);
	g_autofree uint32_t *queue = g_new(uint32_t, count);
	unsigned int end = journey->hops->len;

	queue[0] = start;
	for (uint32_t done = 0; done < queued; done++) {
		g_autoptr(GArray) hops = guide_primary_hops(guide, queue[done]);

		for (unsigned int at = 0; at < hops->len; at++) {
			struct hop hop = { queue[done], *neighbour_at(hops, at), WAY_PRIMARY };
			uint32_t next = hop.to.router;

			if (outage ? outage_breaks(outage, &hop.to) : next == guide->destination) {
				for (; hop.from != start; hop = reached_by[hop.from])
					g_array_insert_val(journey->hops, end, hop);
				g_array_insert_val(journey->hops, end, hop);
				return true;
			}
			if (next != start && reached_by[next].way != WAY_PRIMARY) {
				reached_by[next] = hop;
				queue[queued++] = next;
			}
		}
	}
	return false;
}

static void finish(const struct guide *guide, struct journey *journey)
{
	journey->arrives =
		position(journey) == guide->destination || follow_primary(guide, journey, NULL);
}

struct journey journey_primary(const struct guide *guide, uint32_t source,
			       const struct outage *outage)
{
	struct journey journey = journey_new(source);

	if (outage)
		follow_primary(guide, &journey, outage);
	finish(guide, &journey);
	return journey;
}

static bool take_first(struct journey *journey, const GArray *hops, enum way way,
		       const struct outage *outage)
{
	if (!hops->len || (outage && outage_breaks(outage, neighbour_at(hops, 0))))
		return false;
	advance(journey, neighbour_at(hops, 0), way);
	return true;
}

static bool follow_colour(const struct guide *guide, struct journey *journey, uint32_t endpoint,
			  enum mrt_color colour, const struct outage *outage)
{
	for (uint32_t left = guide->arcs.node_count; left && position(journey) != endpoint;
	     left--) {
		g_autoptr(GArray) hops =
			guide_colour_hops(guide, position(journey), endpoint, colour);

		if (!take_first(journey, hops, (enum way)colour, outage))
			break;
	}
	return position(journey) == endpoint;
}

struct journey journey_coloured(const struct guide *guide, uint32_t source, enum mrt_color colour)
{
	struct journey journey = journey_new(source);

	journey.arrives = follow_colour(guide, &journey, guide->destination, colour, NULL);
	return journey;
}

/* Takes back the last hop, which is broken, and returns what its router does instead. */
static struct alternate turn_back(const struct guide *guide, struct journey *journey,
				  const struct outage *outage)
{
	struct hop lost = *journey_hop(journey, journey->hops->len - 1);

	g_array_set_size(journey->hops, journey->hops->len - 1);
	return alternate_choose(guide, lost.from, &lost.to, outage_takes_segment(outage, &lost.to));
}

struct journey journey_repaired(const struct guide *guide, uint32_t source,
				const struct outage *outage)
{
	struct journey journey = journey_new(source);
	bool moving = true, tunnelled = false;

	/* A shortcut may lead to another router that repairs; a tunnel may not. */
	for (uint32_t left = guide->arcs.node_count;
	     moving && follow_primary(guide, &journey, outage); left--) {
		struct alternate alternate = turn_back(guide, &journey, outage);
		g_autoptr(GArray) hops = alternate.hops;

		if (journey.repairer == NO_NODE) {
			journey.repairer = position(&journey);
			journey.alternate = alternate;
			g_array_ref(hops);
		}
		if (tunnelled || !left)
			moving = false;
		else if ((tunnelled = alternate.choice.method == METHOD_MRT))
			moving = follow_colour(guide, &journey, alternate.choice.endpoint,
					       library_colour(alternate.choice.colour), outage);
		else
			moving = take_first(&journey, hops, WAY_SHORTCUT, outage);
	}
	if (moving)
		finish(guide, &journey);
	return journey;
}
