// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/compat.h"

#include "mrtd/core/neighbour.h"
#include "mrtd/frr/zebra.h"
#include "mrtd/show/probes.h"
#include "mrtd/show/sender.h"

/* Each router of a tunnel's path costs one computation. */
#define MOST_FOLLOWED_HOPS 8

static const char *name_of(const struct path *path, uint32_t node, char text[IDENTITY_TEXT_SIZE])
{
	const struct topology_node *router = &path->area->trees->snapshot->topology->nodes[node];

	return router->name ?: node_key_format(path->area->key.igp, &router->key, text);
}

static enum colour colour_of(const struct path *path)
{
	return net_prefix_contains(&path->area->advert.block[COLOUR_RED], &path->key.hop.gateway)
		       ? COLOUR_RED
		       : COLOUR_BLUE;
}

/* Its neighbour or endpoint, or TOPOLOGY_NONE. */
static uint32_t far_end(const struct path *path)
{
	const struct neighbour *neighbour;

	FOR_EACH_NEIGHBOUR (path->area, neighbour)
		if (neighbour_is_next_hop(neighbour, &path->key.hop))
			return neighbour->router;
	return sender_find(path->area->trees->snapshot->topology, &path->key.hop.gateway, NULL);
}

const char *path_name(const struct path *path, char text[PATH_TEXT_SIZE])
{
	const uint32_t node = far_end(path);
	char id[IDENTITY_TEXT_SIZE];
	const char *name = node == TOPOLOGY_NONE ? net_address_format(&path->key.hop.gateway, id)
						 : name_of(path, node, id);

	if (path->key.hop.ifindex)
		snprintf(text, PATH_TEXT_SIZE, "the alternate %s on %s", name,
			 zebra_interface_name(path->key.hop.ifindex));
	else
		snprintf(text, PATH_TEXT_SIZE, "the %s tunnel to %s", colour_name(colour_of(path)),
			 name);
	return text;
}

/* The router after this one on the tunnel's colour; TOPOLOGY_NONE if the colour branches. */
static uint32_t next_router(const struct path *path, struct mrt_workspace *workspace, uint32_t from)
{
	struct mrt_next_hops next = { 0 };

	if (mrt_move_source(workspace, from) == MRT_OK)
		next = mrt_color_next_hops(workspace, far_end(path),
					   library_colour(colour_of(path)));
	return next.count == 1 ? next.hops[0].router : TOPOLOGY_NONE;
}

/* A router reports an expired TTL before its forward chain sees the packet, so either may be at
 * fault. */
const char *path_stop(const struct path *path, char text[PATH_TEXT_SIZE])
{
	const struct trees *trees = path->area->trees;
	uint32_t last = trees->snapshot->self, next = TOPOLOGY_NONE, hops = 0;
	char last_id[IDENTITY_TEXT_SIZE], next_id[IDENTITY_TEXT_SIZE];
	struct mrt_workspace *workspace;

	if (path->verdict != VERDICT_LOST || path->key.hop.ifindex)
		return "";
	workspace = mrt_workspace_new();
	if (workspace && mrt_compute(workspace, trees->graph, last, mrt_root(trees->workspace),
				     MRT_LOWPOINT) == MRT_OK) {
		for (; path->hops <= MOST_FOLLOWED_HOPS && hops < path->hops; hops++)
			last = next_router(path, workspace, last);
		if (last == TOPOLOGY_NONE || hops < path->hops)
			last = sender_find(trees->snapshot->topology, &path->last_hop, NULL);
		next = next_router(path, workspace, last);
	}
	mrt_workspace_free(workspace);

	if (last == TOPOLOGY_NONE)
		snprintf(text, PATH_TEXT_SIZE, "; they are last seen at hop %u, %s", path->hops,
			 net_address_format(&path->last_hop, last_id));
	else
		snprintf(text, PATH_TEXT_SIZE, "; they are last seen at %s%s%s",
			 name_of(path, last, last_id),
			 next == TOPOLOGY_NONE ? "" : ", on their way to ",
			 next == TOPOLOGY_NONE ? "" : name_of(path, next, next_id));
	return text;
}
