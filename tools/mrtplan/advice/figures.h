// SPDX-License-Identifier: GPL-2.0-or-later
/* A study's main figures as a flat list, so that two studies can stand side by side. */
#ifndef MRTPLAN_ADVICE_FIGURES_H
#define MRTPLAN_ADVICE_FIGURES_H

#include "tools/mrtplan/report/study.h"

enum figure_form {
	FORM_COUNT,
	FORM_AMOUNT,
	FORM_PERCENT,
};

struct figure {
	const char *key, *title;
	enum figure_form form;
	double value; /* NAN if unknown */
};

/* Of struct figure: the same ones, in the same order, for all studies of one request. */
GArray *figures_of(const struct study *study);

static inline const struct figure *figure_at(const GArray *figures, unsigned int index)
{
	return (const struct figure *)(const void *)figures->data + index;
}

#endif
