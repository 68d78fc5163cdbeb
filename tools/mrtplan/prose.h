// SPDX-License-Identifier: GPL-2.0-or-later
/* Headings, paragraphs and tables for people, on a terminal or in HTML. */
#ifndef MRTPLAN_PROSE_H
#define MRTPLAN_PROSE_H

#include <stdint.h>

#include "tools/mrtplan/sheet.h"

/* Each function takes plain text, and escapes it as its medium needs. */
struct page {
	void (*heading)(const char *text);
	void (*paragraph)(const char *text);
	void (*table)(const struct sheet *sheet);
	unsigned int longest_list;
};

/* Standard output, as a terminal. */
extern const struct page text_page;

void page_say(const struct page *page, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Frees the sheet. */
void page_show(const struct page *page, struct sheet *sheet);

static inline const char *plural(uint64_t count)
{
	return count == 1 ? "" : "s";
}

#endif
