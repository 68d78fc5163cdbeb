// SPDX-License-Identifier: GPL-2.0-or-later
/* All that a report tells, before it is put into text, HTML or JSON. */
#ifndef MRTPLAN_REPORT_STUDY_H
#define MRTPLAN_REPORT_STUDY_H

#include "tools/mrtplan/analysis/evaluate.h"
#include "tools/mrtplan/graph.h"
#include "tools/mrtplan/report/census.h"

#define CONSTRUCTION_COUNT (MRT_DESTINATION_ROOTED + 1)
/* Optimal, LFA and remote LFA; then two for each construction. */
#define MOST_ROWS (3 + 2 * CONSTRUCTION_COUNT)

/* The optional rows. Those of optimal rerouting, LFA and Lowpoint are always there. */
struct row_choice {
	bool remote_lfa;
	bool constructions[CONSTRUCTION_COUNT];
};

/* One way to repair. */
struct study_row {
	enum scheme scheme;
	const char *construction;	/* NULL if MRT has no part in it */
	const struct outcome *outcomes; /* by enum failure_kind */
};

/* A node or link whose loss splits the network. */
struct weak_point {
	uint32_t index;
	uint32_t cut_off; /* routers parted from the largest piece */
};

struct study {
	const struct network *network;
	struct census census;
	struct islands *islands;
	uint32_t most_central; /* in the largest island; NO_NODE if there is none */
	bool has_remote_lfa;
	struct evaluation *evaluations[CONSTRUCTION_COUNT]; /* NULL where left out */
	struct study_row rows[MOST_ROWS];
	unsigned int row_count;
	GArray *weak_nodes, *weak_links; /* of struct weak_point, the worst first */
};

/* As --rows and the JSON spell them. */
extern const char *const construction_names[CONSTRUCTION_COUNT];

struct study *study_new(const struct network *network, const struct row_choice *choice,
			GError **error);
void study_free(struct study *study);

static inline const struct weak_point *weak_point_at(const GArray *points, unsigned int index)
{
	return (const struct weak_point *)(const void *)points->data + index;
}

void study_print_text(const struct study *study);
void study_print_json(const struct study *study);
bool study_print_html(const struct study *study, GError **error);

#endif
