// SPDX-License-Identifier: GPL-2.0-or-later
/* Counts how often each number occurs. */
#include "tools/mrtplan/analysis/quantiles.h"

#include <math.h>

struct count {
	double value; /* first, so that a count is its own key */
	uint64_t times;
};

void quantiles_add(struct quantiles *quantiles, double value, uint64_t times)
{
	struct count *count;

	if (!quantiles->counts)
		quantiles->counts =
			g_hash_table_new_full(g_double_hash, g_double_equal, g_free, NULL);
	count = g_hash_table_lookup(quantiles->counts, &value);
	if (!count) {
		count = g_memdup2(&(struct count){ value, 0 }, sizeof(*count));
		g_hash_table_add(quantiles->counts, count);
	}
	count->times += times;
	quantiles->total += times;
}

static GList *list_counts(const struct quantiles *quantiles)
{
	return quantiles->counts ? g_hash_table_get_keys(quantiles->counts) : NULL;
}

void quantiles_merge(struct quantiles *sum, const struct quantiles *part)
{
	g_autoptr(GList) counts = list_counts(part);

	for (const GList *each = counts; each; each = each->next) {
		const struct count *count = each->data;

		quantiles_add(sum, count->value, count->times);
	}
}

static gint compare_counts(gconstpointer left, gconstpointer right)
{
	const struct count *first = left, *second = right;

	return (first->value > second->value) - (first->value < second->value);
}

double quantiles_at(const struct quantiles *quantiles, unsigned int percent)
{
	g_autoptr(GList) counts = g_list_sort(list_counts(quantiles), compare_counts);
	uint64_t so_far = 0;

	for (const GList *each = counts; each; each = each->next) {
		const struct count *count = each->data;

		so_far += count->times;
		if (100 * so_far >= percent * quantiles->total)
			return count->value;
	}
	return NAN;
}

void quantiles_clear(struct quantiles *quantiles)
{
	g_clear_pointer(&quantiles->counts, g_hash_table_unref);
	quantiles->total = 0;
}
