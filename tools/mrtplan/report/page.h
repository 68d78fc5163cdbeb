// SPDX-License-Identifier: GPL-2.0-or-later
/* A report for people: one set of sections, written as text or as HTML. */
#ifndef MRTPLAN_REPORT_PAGE_H
#define MRTPLAN_REPORT_PAGE_H

#include "tools/mrtplan/report/study.h"
#include "tools/mrtplan/sheet.h"

/* Each function takes plain text, and escapes it as its medium needs. */
struct page {
	void (*heading)(const char *text);
	void (*paragraph)(const char *text);
	void (*table)(const struct sheet *sheet);
	unsigned int longest_list;
};

/* The network and its coverage; then the path lengths and the weak points. */
void page_write_summary(const struct page *page, const struct study *study);
void page_write_details(const struct page *page, const struct study *study);

#endif
