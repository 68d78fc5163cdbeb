// SPDX-License-Identifier: GPL-2.0-or-later
/* The tables that set the schemes side by side, for people. */
#ifndef MRTPLAN_REPORT_COMPARISON_H
#define MRTPLAN_REPORT_COMPARISON_H

#include "tools/mrtplan/prose.h"
#include "tools/mrtplan/report/study.h"

void comparison_write_coverage(const struct page *page, const struct study *study);
void comparison_write_lengths(const struct page *page, const struct study *study,
			      enum failure_kind kind);

#endif
