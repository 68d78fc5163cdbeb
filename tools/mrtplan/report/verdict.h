// SPDX-License-Identifier: GPL-2.0-or-later
/* What a study comes to, in plain words. */
#ifndef MRTPLAN_REPORT_VERDICT_H
#define MRTPLAN_REPORT_VERDICT_H

#include "tools/mrtplan/report/study.h"

/* The paragraphs, as plain text, for g_ptr_array_unref(). */
GPtrArray *verdict_new(const struct study *study);

#endif
