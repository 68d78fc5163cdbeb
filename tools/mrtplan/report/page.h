// SPDX-License-Identifier: GPL-2.0-or-later
/* A report for people: one set of sections, written as text or as HTML. */
#ifndef MRTPLAN_REPORT_PAGE_H
#define MRTPLAN_REPORT_PAGE_H

#include "tools/mrtplan/prose.h"
#include "tools/mrtplan/report/study.h"

/* The verdict and the coverage; then all the rest. */
void page_write_summary(const struct page *page, const struct study *study);
void page_write_details(const struct page *page, const struct study *study);

#endif
