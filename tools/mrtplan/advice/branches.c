// SPDX-License-Identifier: GPL-2.0-or-later
/* Follows all branches of a repair. */
#include "tools/mrtplan/advice/branches.h"

void branches_init(struct branches *branches, const struct atlas *atlas,
		   const struct forwarding *forwarding)
{
	*branches = (struct branches){
		.atlas = atlas,
		.forwarding = forwarding,
		.links = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
		.queue = g_new(uint32_t, forwarding->node_count),
		.is_queued = g_new0(bool, forwarding->node_count),
	};
}

void branches_clear(struct branches *branches)
{
	g_array_unref(branches->links);
	g_free(branches->queue);
	g_free(branches->is_queued);
}

static void enqueue(struct branches *branches, uint32_t router)
{
	if (!branches->is_queued[router])
		branches->queue[branches->queued++] = router;
	branches->is_queued[router] = true;
}

static void empty_queue(struct branches *branches)
{
	while (branches->queued)
		branches->is_queued[branches->queue[--branches->queued]] = false;
}

static void take(struct branches *branches, struct next_hops hops)
{
	for (uint32_t at = 0; at < hops.count; at++) {
		const struct neighbour *next =
			&branches->forwarding->adjacencies->all[hops.hops[at]].to;

		g_array_append_val(branches->links, next->link);
		if (next->lan != NO_NODE)
			g_array_append_val(branches->links, next->onward_link);
		enqueue(branches, next->router);
	}
}

static void follow_colour(struct branches *branches, uint32_t endpoint, enum mrt_color colour)
{
	for (uint32_t done = 0; done < branches->queued; done++)
		take(branches,
		     forwarding_route(branches->forwarding, branches->queue[done], endpoint)
			     ->colours[colour]);
	empty_queue(branches);
	enqueue(branches, endpoint);
}

static void take_primaries(struct branches *branches, uint32_t router, uint32_t destination)
{
	const struct adjacencies *adjacencies = branches->forwarding->adjacencies;

	for (uint32_t hop = adjacencies->first[router]; hop < adjacencies->first[router + 1]; hop++)
		if (atlas_is_primary(branches->atlas, &adjacencies->all[hop], destination))
			take(branches, (struct next_hops){ &hop, 1 });
}

void branches_follow(struct branches *branches, const struct repair *repair, uint32_t destination)
{
	g_array_set_size(branches->links, 0);
	take(branches, repair->exits);
	if (repair->choice.method == MRT_METHOD_TUNNEL)
		follow_colour(branches, repair_endpoint(repair, destination), repair->choice.color);
	for (uint32_t done = 0; done < branches->queued; done++)
		take_primaries(branches, branches->queue[done], destination);
	empty_queue(branches);
}
