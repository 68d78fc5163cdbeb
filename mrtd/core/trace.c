// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/core/probe.h"
#include "mrtd/core/trace.h"

static enum colour colour_of(const struct area *area, const struct net_address *address)
{
	return net_prefix_contains(&area->advert.block[COLOUR_RED], address) ? COLOUR_RED
									     : COLOUR_BLUE;
}

static uint32_t first_router(struct mrt_workspace *workspace, uint32_t to, enum colour colour)
{
	const struct mrt_next_hops next =
		mrt_color_next_hops(workspace, to, library_colour(colour));

	return next.count ? next.hops[0].router : TOPOLOGY_NONE;
}

static void begin(struct area *area, const struct path *path)
{
	const struct trees *trees = area->trees;
	const enum colour colour = colour_of(area, &path->key.hop.gateway);
	struct trace *trace = &area->trace;

	*trace = (struct trace){ .path = path->key,
				 .colour = colour,
				 .agreed_at = area->agreed_at,
				 .passed = TOPOLOGY_NONE };
	for (uint32_t node = 0; node < trees->snapshot->topology->node_count; node++) {
		const struct advert *advert = trees_island_advert(trees, node);

		if (advert &&
		    !net_address_compare(&advert->address[colour], &path->key.hop.gateway))
			trace->endpoint = node;
	}
	trace->next = first_router(trees->workspace, trace->endpoint, colour);
}

static void advance(const struct trees *trees, struct trace *trace)
{
	struct mrt_workspace *workspace = mrt_workspace_new();

	trace->passed = trace->next;
	trace->next = TOPOLOGY_NONE;
	if (workspace && mrt_compute(workspace, trees->graph, trace->passed,
				     mrt_root(trees->workspace), MRT_LOWPOINT) == MRT_OK)
		trace->next = first_router(workspace, trace->endpoint, trace->colour);
	mrt_workspace_free(workspace);
}

/* The colour that leaves for the next router as the tunnel does; beyond the root that is the other.
 */
static enum verdict probe_next(struct area *area)
{
	const struct trace *trace = &area->trace;
	const struct advert *advert = trees_island_advert(area->trees, trace->next);
	struct mrt_workspace *workspace = area->trees->workspace;
	struct repair_action tunnel = { .kind = ACTION_TUNNEL };
	enum colour colour = trace->colour;

	if (!advert)
		return VERDICT_UNKNOWN;
	if (first_router(workspace, trace->next, colour) !=
	    first_router(workspace, trace->endpoint, colour))
		colour = !colour;
	tunnel.endpoint = advert->address[colour];
	return probes_rely_on(area, &tunnel, trace->path.family, RELIANCE_TRACED);
}

void trace_follow(struct area *area)
{
	struct trace *trace = &area->trace;
	const struct path *lost = NULL;

	for (const struct path *path = area->core->probes.paths; path && area->agreed;
	     path = path->hh.next)
		if (path->area == area && path->verdict == VERDICT_LOST && !path->key.hop.ifindex &&
		    path->planned &&
		    (!lost || !memcmp(&path->key, &trace->path, sizeof(path->key))))
			lost = path;
	if (!lost) {
		*trace = (struct trace){ 0 };
		return;
	}
	if (memcmp(&lost->key, &trace->path, sizeof(lost->key)) ||
	    trace->agreed_at != area->agreed_at)
		begin(area, lost);
	if (probe_next(area) == VERDICT_WORKS)
		advance(area->trees, trace);
	trace->found = probe_next(area) == VERDICT_LOST;
}
