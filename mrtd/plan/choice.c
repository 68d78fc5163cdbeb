// SPDX-License-Identifier: GPL-2.0-or-later
#include "mrtd/plan/shortcut.h"

static struct choice no_repair(enum reason reason)
{
	return (struct choice){ .method = METHOD_NONE, .reason = reason };
}

static bool has_hop(struct mrt_next_hops hops, const struct exit *exit)
{
	for (uint32_t i = 0; i < hops.count; i++)
		if (hops.hops[i].link == exit->link && hops.hops[i].router == exit->router)
			return true;
	return false;
}

/* Marks the exits among `hops` that can take the packets, and returns whether there are any. */
static bool choose_exits(const struct choice_request *request, struct mrt_next_hops hops,
			 bool tunnelled)
{
	bool any = false;

	for (size_t i = 0; i < request->exit_count; i++) {
		struct exit *exit = &request->exits[i];

		exit->chosen = (tunnelled ? exit->working : exit->usable) && has_hop(hops, exit);
		any |= exit->chosen;
	}
	return any;
}

static struct choice follow_endpoint(struct trees *trees, const struct choice_request *request,
				     const struct mrt_endpoint *endpoint)
{
	enum mrt_choice use = endpoint->alternate.choice;
	struct choice choice = {
		.method = use == MRT_USE_PARALLEL ? METHOD_PARALLEL_LINK : METHOD_MRT,
		.avoids = endpoint->alternate.avoids,
		.colour = use == MRT_USE_RED ? COLOUR_RED : COLOUR_BLUE,
		.endpoint = endpoint->router,
	};

	if (choose_exits(request, endpoint->alternate.next_hops, choice.method == METHOD_MRT))
		return choice;

	choice.colour = COLOUR_RED;
	if (use == MRT_USE_EITHER &&
	    choose_exits(request, mrt_color_next_hops(trees->workspace, choice.endpoint, MRT_RED),
			 true))
		return choice;

	/* An earlier failure has taken the way out that these trees count on. */
	return no_repair(REASON_TREES_PENDING);
}

static struct choice choose_colour(struct trees *trees, const struct choice_request *request)
{
	struct mrt_endpoint endpoint;
	enum mrt_status status =
		mrt_select_endpoint(trees->workspace, request->owners, request->owner_count,
				    &request->failure, &endpoint);

	if (status != MRT_OK)
		return no_repair(status == MRT_ERROR_MEMORY ? REASON_NO_RESOURCES
							    : REASON_TREES_PENDING);
	switch (endpoint.reason) {
	case MRT_ENDPOINT_FOUND:
		break;
	case MRT_ENDPOINT_UNREACHABLE:
		return no_repair(REASON_NO_OWNER);
	case MRT_ENDPOINT_LOCAL:
		return no_repair(REASON_LOCAL);
	case MRT_ENDPOINT_CUT_OFF:
		return no_repair(REASON_NO_OTHER_PATH);
	case MRT_ENDPOINT_NONE_SAFE:
		return no_repair(REASON_NO_SAFE_ENDPOINT);
	}
	return follow_endpoint(trees, request, &endpoint);
}

struct choice choice_make(struct trees *trees, const struct choice_request *request)
{
	struct choice colour = choose_colour(trees, request);
	struct choice shortcut;

	if (request->policy == POLICY_MRT_ONLY || colour.reason == REASON_LOCAL)
		return colour;
	shortcut = shortcut_choose(trees, request, colour.avoids);
	return shortcut.method != METHOD_NONE ? shortcut : colour;
}

const char *repair_method_name(enum repair_method method)
{
	static const char *const names[] = {
		[METHOD_NONE] = "none", [METHOD_ECMP] = "ecmp",
		[METHOD_LFA] = "lfa",	[METHOD_PARALLEL_LINK] = "parallelLink",
		[METHOD_MRT] = "mrt",
	};

	return names[method];
}

static const struct {
	const char *code, *text;
} reasons[] = {
	[REASON_NONE] = { "none", "protected" },
	[REASON_NO_ROUTE] = { "noRoute", "zebra has no route" },
	[REASON_LOCAL] = { "local", "this router delivers it" },
	[REASON_NOT_OVER_IGP] = { "notOverIgp", "its route does not rest on an IGP route" },
	[REASON_NOT_A_NEIGHBOUR] = { "notANeighbor",
				     "its next hop is no neighbor that an IGP module reports" },
	[REASON_NOT_IN_ISLAND] = { "notInIsland", "this router is in no island of the area" },
	[REASON_TREES_PENDING] = { "treesPending", "the trees have yet to follow a change" },
	[REASON_NO_OWNER] = { "noOwner", "no reachable router of the area advertises it" },
	[REASON_NO_OTHER_PATH] = { "noOtherPath", "the area has no other path" },
	[REASON_NO_SAFE_ENDPOINT] = { "noSafeEndpoint",
				      "no router of the island is sure to avoid the failure" },
	[REASON_NO_RESOURCES] = { "noResources", "memory or repair tables ran out" },
	[REASON_VIRTUAL_LINKS] = { "virtualLinks", "the area has virtual links" },
	[REASON_MULTI_TOPOLOGY] = { "multiTopology", "it is not in the standard IS-IS topology" },
};

const char *reason_code(enum reason reason)
{
	return reasons[reason].code;
}

const char *reason_text(enum reason reason)
{
	return reasons[reason].text;
}
