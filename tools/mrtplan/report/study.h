// SPDX-License-Identifier: GPL-2.0-or-later
/* All that a report tells, before it is put into text, HTML or JSON. */
#ifndef MRTPLAN_REPORT_STUDY_H
#define MRTPLAN_REPORT_STUDY_H

#include "tools/mrtplan/analysis/delay.h"
#include "tools/mrtplan/analysis/evaluate.h"
#include "tools/mrtplan/graph.h"
#include "tools/mrtplan/load/peaks.h"
#include "tools/mrtplan/report/census.h"

#define CONSTRUCTION_COUNT (MRT_DESTINATION_ROOTED + 1)

/* The optional parts. Optimal rerouting, LFA, mrtd and the Lowpoint rows are always there. */
struct study_request {
	bool remote_lfa, ti_lfa;
	/* Lowpoint among them asks only that people be shown its rows too. */
	bool constructions[CONSTRUCTION_COUNT];
	const struct traffic *traffic; /* for the loads, or NULL; it must outlive the study */
};

/* A node or link whose loss splits the network. */
struct weak_point {
	uint32_t index;
	uint32_t cut_off; /* routers parted from the largest piece */
};

struct study {
	const struct network *network;
	struct study_request request;
	struct census census;
	struct islands *islands;
	uint32_t most_central; /* in the largest island; NO_NODE if there is none */
	struct adjacencies *adjacencies;
	struct forwarding *forwarding; /* mrtd's */
	struct evaluation *evaluation; /* of that */
	/* The totals with each construction that was evaluated. */
	struct outcome outcomes[CONSTRUCTION_COUNT][FAILURE_KINDS];
	GArray *weak_nodes, *weak_links; /* of struct weak_point, the worst first */
	struct delays *delays;		 /* NULL if no latency is known */
	struct peaks *peaks;		 /* NULL without traffic */
};

/* As --rows and the JSON spell them. */
extern const char *const construction_names[CONSTRUCTION_COUNT];

struct study *study_new(const struct network *network, const struct study_request *request,
			GError **error);
void study_free(struct study *study);

/* Whether it was evaluated. */
bool study_has_scheme(const struct study *study, enum scheme scheme);
/* The kind of failure whose longest repair by mrtd adds the most hops. */
enum failure_kind study_worst_detour(const struct study *study);

static inline const struct weak_point *weak_point_at(const GArray *points, unsigned int index)
{
	return (const struct weak_point *)(const void *)points->data + index;
}

void study_print_text(const struct study *study);
void study_print_json(const struct study *study);
bool study_print_html(const struct study *study, GError **error);

#endif
