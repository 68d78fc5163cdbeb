// SPDX-License-Identifier: GPL-2.0-or-later
/* Exact percentiles of many numbers, in memory that grows only with the distinct ones. */
#ifndef MRTPLAN_ANALYSIS_QUANTILES_H
#define MRTPLAN_ANALYSIS_QUANTILES_H

#include <glib.h>
#include <stdint.h>

/* All zero is empty. */
struct quantiles {
	GHashTable *counts;
	uint64_t total;
};

void quantiles_add(struct quantiles *quantiles, double value, uint64_t times);
void quantiles_merge(struct quantiles *sum, const struct quantiles *part);
/* The least value that `percent` of all do not exceed, or NAN. */
double quantiles_at(const struct quantiles *quantiles, unsigned int percent);
void quantiles_clear(struct quantiles *quantiles);

#endif
