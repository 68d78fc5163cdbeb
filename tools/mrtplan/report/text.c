// SPDX-License-Identifier: GPL-2.0-or-later
/* A report on a terminal. */
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/report/page.h"

#define LINE_WIDTH 78
#define LONGEST_LIST 20

static void print_heading(const char *text)
{
	printf("\n%s\n", text);
}

static void print_paragraph(const char *text)
{
	g_auto(GStrv) words = g_strsplit(text, " ", 0);
	size_t column = 0;

	for (char **word = words; *word; word++) {
		if (!column || column + 1 + strlen(*word) > LINE_WIDTH)
			column = (size_t)printf("\n ");
		column += (size_t)printf(" %s", *word);
	}
	putchar('\n');
}

static void print_table(const struct sheet *sheet)
{
	putchar('\n');
	sheet_print(sheet);
}

void study_print_text(const struct study *study)
{
	const struct page page = { print_heading, print_paragraph, print_table, LONGEST_LIST };
	g_autofree char *path = printable(study->network->path);

	printf("MRT plan for %s\n", path);
	page_write_summary(&page, study);
	page_write_details(&page, study);
}
