// SPDX-License-Identifier: GPL-2.0-or-later
/* Tries every single failure, and counts what each scheme repairs and by how long a path. */
#ifndef MRTPLAN_ANALYSIS_EVALUATE_H
#define MRTPLAN_ANALYSIS_EVALUATE_H

#include "tools/mrtplan/analysis/failure.h"

enum scheme {
	SCHEME_OPTIMAL,
	SCHEME_LFA,
	SCHEME_LFA_RLFA,
	SCHEME_LFA_MRT, /* any LFA, or else the colour */
	SCHEME_MRT,	/* mrtd with "mrt policy mrt-only" */
	SCHEME_MRTD,	/* mrtd as it comes */
	SCHEME_TI_LFA,
	SCHEME_ECMP, /* no fast reroute: only an equal-cost next hop may be left */
};
#define SCHEME_COUNT 8

/* 0-1 extra hops, 2-3, and so on, as in figure 30 of RFC 7811; the last is 16 or more. */
#define HISTOGRAM_BINS 9
/* TI-LFA repairs that push 0, 1, 2, 3, and 4 or more labels. */
#define LABEL_BINS 5
/* mrtd gives its tunnels this one. */
#define LARGEST_TTL 255

struct longest_repair {
	uint32_t extra_hops;
	uint32_t source, destination, far_end;
};

/* Sums over the scenarios that one scheme repairs. */
struct tally {
	uint64_t repaired;
	uint64_t histogram[HISTOGRAM_BINS];
	uint64_t beyond_ttl;
	uint64_t extra_hops;		     /* beyond the primary path */
	double relative_hops, relative_cost; /* to the optimal path */
	struct longest_repair longest;
};

struct outcome {
	uint64_t scenarios;
	uint64_t primary_hops; /* summed over the protectable ones */
	struct tally schemes[SCHEME_COUNT];
	uint64_t labels[LABEL_BINS];
	uint32_t most_labels;
};

struct evaluation_request {
	const struct atlas *atlas;
	const struct forwarding *forwarding;
	bool with_remote_lfa;
	bool with_ti_lfa;
	bool with_links; /* or else only routers fail */
};

struct evaluation {
	struct outcome total[FAILURE_KINDS];
	struct outcome (*by_source)[FAILURE_KINDS];
	/* How many routers the loss of each node and link parts from the largest piece left. */
	uint32_t *cut_off_by_node, *cut_off_by_link;
};

/* How many times evaluate() calls parallel_run(). */
unsigned int evaluation_runs(const struct network *network);
/* The result does not depend on the number of threads. */
struct evaluation *evaluate(const struct evaluation_request *request);
void evaluation_free(struct evaluation *evaluation);

/* The totals of a whole evaluation, without remote LFA and TI-LFA. */
bool coverage_count(const struct network *network, struct outcome outcomes[FAILURE_KINDS],
		    GError **error);

void outcome_add(struct outcome *sum, const struct outcome *part);

static inline uint64_t outcome_protectable(const struct outcome *outcome)
{
	return outcome->schemes[SCHEME_OPTIMAL].repaired;
}

/* These are NAN where nothing was counted. */
double outcome_coverage(const struct outcome *outcome, enum scheme scheme); /* per cent */
double outcome_mean_primary_hops(const struct outcome *outcome);
double tally_mean_extra_hops(const struct tally *tally);
double mean_of(double sum, uint64_t count);

#endif
