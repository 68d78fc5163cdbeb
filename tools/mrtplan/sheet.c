// SPDX-License-Identifier: GPL-2.0-or-later
/* Tables for people to read. */
#include "tools/mrtplan/sheet.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define GAP 2

struct sheet *sheet_new(const char *alignment, const char *header)
{
	g_auto(GStrv) names = g_strsplit(header, "|", 0);
	struct sheet *sheet = g_new(struct sheet, 1);

	*sheet = (struct sheet){ alignment, g_ptr_array_new_with_free_func(g_free), *header };
	for (char **name = names; *name; name++)
		sheet_add(sheet, "%s", *name);
	return sheet;
}

void sheet_free(struct sheet *sheet)
{
	g_ptr_array_unref(sheet->cells);
	g_free(sheet);
}

void sheet_add(struct sheet *sheet, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	g_ptr_array_add(sheet->cells, g_strdup_vprintf(format, arguments));
	va_end(arguments);
}

void sheet_take(struct sheet *sheet, char *text)
{
	g_ptr_array_add(sheet->cells, text);
}

void sheet_add_real(struct sheet *sheet, double number, int decimals)
{
	if (isnan(number))
		sheet_add(sheet, "-");
	else
		sheet_add(sheet, "%.*f", decimals, number);
}

double honest_percent(double percent)
{
	return percent > 0 && percent < 100 ? CLAMP(percent, 0.1, 99.9) : percent;
}

void sheet_add_percent(struct sheet *sheet, double percent)
{
	sheet_add_real(sheet, honest_percent(percent), 1);
}

static int width_on_terminal(const char *text)
{
	int width = 0;

	for (; *text; text = g_utf8_next_char(text)) {
		gunichar character = g_utf8_get_char(text);

		width += g_unichar_iszerowidth(character) ? 0 : 1 + g_unichar_iswide(character);
	}
	return width;
}

void sheet_print(const struct sheet *sheet)
{
	size_t columns = strlen(sheet->alignment);
	g_autofree int *widths = g_new0(int, columns);
	char **cells = (char **)sheet->cells->pdata;
	int owed = 0; /* spaces, printed only if something follows them */

	for (size_t at = 0; at < sheet->cells->len; at++)
		widths[at % columns] = MAX(widths[at % columns], width_on_terminal(cells[at]));
	for (size_t at = 0; at < sheet->cells->len; at++) {
		int padding = widths[at % columns] - width_on_terminal(cells[at]);
		int before = sheet->alignment[at % columns] == 'l' ? 0 : padding;

		owed += GAP + before;
		if (*cells[at]) {
			printf("%*s%s", owed, "", cells[at]);
			owed = 0;
		}
		owed += padding - before;
		if (at % columns == columns - 1) {
			putchar('\n');
			owed = 0;
		}
	}
}
