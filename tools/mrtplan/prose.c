// SPDX-License-Identifier: GPL-2.0-or-later
/* Prose on a terminal. */
#include "tools/mrtplan/prose.h"

#include <stdio.h>
#include <string.h>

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
		/* A per cent sign stays with its number. */
		size_t width =
			strlen(*word) + (word[1] && *word[1] == '%' ? 1 + strlen(word[1]) : 0);

		if (!column || column + 1 + width > LINE_WIDTH)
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

const struct page text_page = { print_heading, print_paragraph, print_table, LONGEST_LIST };

void page_say(const struct page *page, const char *format, ...)
{
	g_autofree char *text = NULL;
	va_list arguments;

	va_start(arguments, format);
	text = g_strdup_vprintf(format, arguments);
	va_end(arguments);
	page->paragraph(text);
}

void page_show(const struct page *page, struct sheet *sheet)
{
	page->table(sheet);
	sheet_free(sheet);
}
