// SPDX-License-Identifier: GPL-2.0-or-later
/* How one prefix gets around one failure: an ECMP survivor, an LFA, or a colour. libmrt chooses. */
#ifndef MRTD_PLAN_CHOICE_H
#define MRTD_PLAN_CHOICE_H

#include "mrtd/plan/trees.h"

enum repair_policy {
	POLICY_SHORTCUTS_FIRST = MRT_POLICY_SHORTCUTS_FIRST,
	POLICY_MRT_ONLY = MRT_POLICY_MRT_ONLY,
};

enum repair_method {
	METHOD_NONE = MRT_METHOD_NONE,
	METHOD_ECMP = MRT_METHOD_ECMP,
	METHOD_LFA = MRT_METHOD_LFA,
	METHOD_PARALLEL_LINK = MRT_METHOD_PARALLEL_LINK,
	METHOD_MRT = MRT_METHOD_TUNNEL,
};

/* Why a route, or one of its next hops, has no repair. */
enum reason {
	REASON_NONE,
	REASON_NO_ROUTE,
	REASON_LOCAL,
	REASON_NOT_OVER_IGP,
	REASON_NOT_A_NEIGHBOUR,
	REASON_NOT_IN_ISLAND,
	REASON_TREES_PENDING,
	REASON_NO_OWNER,
	REASON_NO_OTHER_PATH,
	REASON_NO_SAFE_ENDPOINT,
	REASON_NO_RESOURCES,
	REASON_VIRTUAL_LINKS,
	REASON_MULTI_TOPOLOGY,
	REASON_LABELLED,
	REASON_PLAN_PENDING,
	REASON_PROBE_PENDING,
	REASON_PROBES_LOST,
	REASON_NO_PROBE_ADDRESS,
	REASON_FIREWALL_OMITS_TUNNEL,
};

/* A way out of this router. */
struct exit {
	uint32_t link;
	uint32_t router;
	bool working;
	bool usable;  /* working, and with an address of the prefix's family */
	bool primary; /* the prefix's route uses it */
	bool chosen;  /* set by choice_make(): the repair leaves by it */
};

struct choice_request {
	struct mrt_failure failure;
	const struct mrt_owner *owners;
	size_t owner_count;
	struct exit *exits;
	size_t exit_count;
	enum repair_policy policy;
};

struct choice {
	enum repair_method method;
	enum reason reason; /* for METHOD_NONE */
	uint32_t avoids;    /* enum mrt_avoids */
	enum colour colour; /* for METHOD_MRT */
	uint32_t endpoint;  /* for METHOD_MRT */
};

struct choice choice_make(struct trees *trees, const struct choice_request *request);
struct choice choice_of_repair(const struct mrt_repair *repair);

/* "none", "ecmp", "lfa", "parallelLink" or "mrt" */
const char *repair_method_name(enum repair_method method);
/* A stable camelCase word for scripts, and a phrase for people. */
const char *reason_code(enum reason reason);
const char *reason_text(enum reason reason);

#endif
