// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts libmrt's choice of a repair into the daemon's terms. */
#include "mrtd/plan/choice.h"

#include <stdlib.h>

#include "mrtd/topology/array.h"

static enum reason reason_of_repair(const struct mrt_repair *repair)
{
	static const enum reason by_endpoint[] = {
		/* An earlier failure has taken the way out that these trees count on. */
		[MRT_ENDPOINT_FOUND] = REASON_TREES_PENDING,
		[MRT_ENDPOINT_UNREACHABLE] = REASON_NO_OWNER,
		[MRT_ENDPOINT_LOCAL] = REASON_LOCAL,
		[MRT_ENDPOINT_CUT_OFF] = REASON_NO_OTHER_PATH,
		[MRT_ENDPOINT_NONE_SAFE] = REASON_NO_SAFE_ENDPOINT,
	};

	return repair->method == MRT_METHOD_NONE ? by_endpoint[repair->reason] : REASON_NONE;
}

struct choice choice_of_repair(const struct mrt_repair *repair)
{
	return (struct choice){
		.method = (enum repair_method)repair->method,
		.reason = reason_of_repair(repair),
		.avoids = repair->avoids,
		.colour = repair->color == MRT_RED ? COLOUR_RED : COLOUR_BLUE,
		.endpoint = repair->endpoint,
	};
}

static enum mrt_status ask(struct trees *trees, const struct choice_request *request,
			   struct mrt_repair *repair)
{
	struct mrt_repair_request question = {
		.failure = request->failure,
		.owners = request->owners,
		.owner_count = request->owner_count,
		.exits = items_allocate(request->exit_count, sizeof(struct mrt_exit)),
		.exit_count = request->exit_count,
		.policy = (enum mrt_policy)request->policy,
	};
	enum mrt_status status;

	if (!question.exits)
		return MRT_ERROR_MEMORY;
	for (size_t i = 0; i < request->exit_count; i++) {
		const struct exit *exit = &request->exits[i];

		question.exits[i] = (struct mrt_exit){ exit->link,   exit->router,  exit->working,
						       exit->usable, exit->primary, false };
	}
	status = mrt_select_repair(trees->workspace, &question, repair);
	for (size_t i = 0; i < request->exit_count; i++)
		request->exits[i].chosen = question.exits[i].chosen;
	free(question.exits);
	return status;
}

struct choice choice_make(struct trees *trees, const struct choice_request *request)
{
	struct mrt_repair repair;
	enum mrt_status status = ask(trees, request, &repair);

	if (status == MRT_OK)
		return choice_of_repair(&repair);
	return (struct choice){
		.method = METHOD_NONE,
		.reason = status == MRT_ERROR_MEMORY ? REASON_NO_RESOURCES : REASON_TREES_PENDING,
	};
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
	[REASON_LABELLED] = { "mplsLabels",
			      "its route pushes MPLS labels, which a repair would not" },
	[REASON_PLAN_PENDING] = { "planPending", "its repair is being planned" },
	[REASON_PROBE_PENDING] = { "probePending", "its repair has yet to be probed" },
	[REASON_PROBES_LOST] = { "probesLost", "probes do not get through its repair" },
	[REASON_NO_PROBE_ADDRESS] = { "noProbeAddress",
				      "this router has no address that probes could come back to" },
	[REASON_FIREWALL_OMITS_TUNNEL] = { "firewallOmitsTunnel",
					   "this router's NAT or forward rules leave the tunnel out" },
};

const char *reason_code(enum reason reason)
{
	return reasons[reason].code;
}

const char *reason_text(enum reason reason)
{
	return reasons[reason].text;
}
