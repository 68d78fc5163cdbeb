// SPDX-License-Identifier: GPL-2.0-or-later
/* The choice of a repair: a tunnel endpoint and a colour, or a shortcut that protects as well. */
#include "shortcut.h"

static struct mrt_repair no_repair(enum mrt_endpoint_reason reason)
{
	return (struct mrt_repair){ .reason = reason, .endpoint = NONE };
}

static bool has_hop(struct mrt_next_hops hops, const struct mrt_exit *exit)
{
	for (uint32_t at = 0; at < hops.count; at++)
		if (hops.hops[at].link == exit->link && hops.hops[at].router == exit->router)
			return true;
	return false;
}

/* Marks the exits among `hops` that can take the packets, and returns whether there are any. */
static bool choose_exits(const struct mrt_repair_request *request, struct mrt_next_hops hops,
			 bool tunnelled)
{
	bool any = false;

	for (size_t at = 0; at < request->exit_count; at++) {
		struct mrt_exit *exit = &request->exits[at];

		exit->chosen = (tunnelled ? exit->working : exit->usable) && has_hop(hops, exit);
		any |= exit->chosen;
	}
	return any;
}

static struct mrt_repair follow_endpoint(struct mrt_workspace *workspace,
					 const struct mrt_repair_request *request,
					 const struct mrt_endpoint *endpoint)
{
	enum mrt_choice use = endpoint->alternate.choice;
	bool tunnelled = use != MRT_USE_PARALLEL;
	struct mrt_repair repair = {
		.method = tunnelled ? MRT_METHOD_TUNNEL : MRT_METHOD_PARALLEL_LINK,
		.avoids = endpoint->alternate.avoids,
		.color = use == MRT_USE_RED ? MRT_RED : MRT_BLUE,
		.endpoint = tunnelled ? endpoint->router : NONE,
	};

	if (choose_exits(request, endpoint->alternate.next_hops, tunnelled))
		return repair;
	repair.color = MRT_RED;
	if (use == MRT_USE_EITHER &&
	    choose_exits(request, mrt_color_next_hops(workspace, endpoint->router, MRT_RED), true))
		return repair;
	return no_repair(endpoint->reason);
}

static enum mrt_status check_request(const struct mrt_workspace *workspace,
				     const struct mrt_repair_request *request, struct fault *fault)
{
	enum mrt_status status = check_failure(workspace, &request->failure, fault);

	if (status != MRT_OK)
		return status;
	for (size_t at = 0; at < request->exit_count; at++)
		if (request->exits[at].link >= workspace->graph->links.count ||
		    request->exits[at].router >= workspace->node_count)
			return MRT_ERROR_ARGUMENT;
	return (unsigned int)request->policy > MRT_POLICY_MRT_ONLY ? MRT_ERROR_ARGUMENT : MRT_OK;
}

static enum mrt_status choose(struct mrt_workspace *workspace,
			      const struct mrt_repair_request *request, struct mrt_repair *repair)
{
	struct mrt_endpoint endpoint;
	struct fault fault;
	enum mrt_status status = check_request(workspace, request, &fault);

	if (status == MRT_OK)
		status = mrt_select_endpoint(workspace, request->owners, request->owner_count,
					     &request->failure, &endpoint);
	if (status != MRT_OK)
		return status;
	*repair = follow_endpoint(workspace, request, &endpoint);
	if (request->policy == MRT_POLICY_SHORTCUTS_FIRST && endpoint.reason != MRT_ENDPOINT_LOCAL)
		prefer_shortcut(workspace, request, &fault, repair);
	return query_status(workspace);
}

enum mrt_status mrt_select_repair(struct mrt_workspace *workspace,
				  const struct mrt_repair_request *request,
				  struct mrt_repair *repair)
{
	enum mrt_status status = choose(workspace, request, repair);

	if (status != MRT_OK) {
		*repair = no_repair(MRT_ENDPOINT_UNREACHABLE);
		choose_exits(request, (struct mrt_next_hops){ 0 }, false);
	}
	return status;
}
