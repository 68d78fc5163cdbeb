// SPDX-License-Identifier: GPL-2.0-or-later
/* Asks libmrt for a repair as the daemon does. */
#include "tools/mrtplan/path/alternate.h"

struct alternate alternate_choose(const struct guide *guide, uint32_t router,
				  const struct neighbour *lost, bool segment)
{
	g_autoptr(GArray) neighbours = guide_neighbours(guide, router);
	g_autofree struct mrt_exit *exits = g_new(struct mrt_exit, neighbours->len);
	struct mrt_repair_request request = {
		.failure = { lost->link, lost->router, segment },
		.owners = &(struct mrt_owner){ guide->destination, .flags = MRT_OWNER_DELIVERS },
		.owner_count = 1,
		.exits = exits,
		.exit_count = neighbours->len,
		.policy = guide->policy,
	};
	struct alternate alternate = {
		.choice = { .method = METHOD_NONE, .reason = REASON_NOT_IN_ISLAND },
		.hops = g_array_new(FALSE, FALSE, sizeof(struct neighbour)),
	};

	for (size_t at = 0; at < request.exit_count; at++) {
		const struct neighbour *next = neighbour_at(neighbours, at);

		exits[at] = (struct mrt_exit){ next->link, next->router, .working = true,
					       .usable = true,
					       .primary = guide_is_primary(guide, router, next) };
	}
	if (workspace_visit(guide->workspace, guide->graph, router, MRT_LOWPOINT)) {
		struct mrt_repair repair;

		graph_require(mrt_select_repair(guide->workspace, &request, &repair));
		alternate.choice = choice_of_repair(&repair);
	}
	for (size_t at = 0; at < request.exit_count; at++)
		if (exits[at].chosen)
			g_array_append_vals(alternate.hops, neighbour_at(neighbours, at), 1);
	return alternate;
}

const char *alternate_protection_name(const struct alternate *alternate)
{
	if (alternate->choice.method == METHOD_NONE)
		return "none";
	return alternate->choice.avoids & MRT_AVOIDS_ROUTER ? "node" : "link";
}
