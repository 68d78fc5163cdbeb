// SPDX-License-Identifier: GPL-2.0-or-later
/* A report as one self-contained page. */
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/error.h"
#include "tools/mrtplan/map/map.h"
#include "tools/mrtplan/map/web.h"
#include "tools/mrtplan/report/page.h"

#define LARGE_MAP_NOTE \
	"The map of so large a network has no paths or loads: use mrtplan path and mrtplan load."

static void print_element(const char *start, const char *text, const char *end)
{
	g_autofree char *escaped = g_markup_escape_text(text, -1);

	printf("%s%s%s", start, escaped, end);
}

static void print_heading(const char *text)
{
	print_element("<h2>", text, "</h2>\n");
}

static void print_paragraph(const char *text)
{
	print_element("<p>", text, "</p>\n");
}

static void print_table(const struct sheet *sheet)
{
	size_t columns = strlen(sheet->alignment);

	fputs("<div><table>", stdout);
	for (size_t at = 0; at < sheet->cells->len; at++) {
		const char *cell = sheet->cells->pdata[at];
		char alignment = sheet->alignment[at % columns];
		bool is_header = sheet->has_header && at < columns;

		printf("%s<%s class=\"%c\"", at % columns ? "" : "\n<tr>", is_header ? "th" : "td",
		       alignment);
		print_element(">", cell, "");
		if (alignment == 'b' && !is_header && *cell)
			printf("<i style=\"height: %.1fpx\"></i>",
			       1 + g_ascii_strtod(cell, NULL) / 2.5);
	}
	puts("\n</table></div>");
}

static void print_head(const char *name)
{
	g_autofree char *scripts = map_script_sources();

	printf("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
	       "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
	       "<meta http-equiv=\"Content-Security-Policy\"\n"
	       "  content=\"default-src 'none'; style-src 'unsafe-inline'; script-src %s\">\n"
	       "<style>\n%s</style>\n",
	       scripts, web_style);
	print_element("<title>MRT plan for ", name, "</title>\n");
}

bool study_print_html(const struct study *study, GError **error)
{
	const struct page page = { print_heading, print_paragraph, print_table, G_MAXUINT };
	const struct network *network = study->network;
	g_autofree char *file = g_path_get_basename(network->path);
	g_autofree char *name = printable(file);
	g_autofree char *map = map_render(study, error);

	if (!map)
		return false;
	print_head(name);
	print_element("<h1>MRT plan for ", name, "</h1>\n");
	for (unsigned int note = 0; note < network->notes->len; note++)
		print_paragraph(network->notes->pdata[note]);
	page_write_summary(&page, study);
	print_heading("Map");
	if (!map_has_paths(study))
		print_paragraph(LARGE_MAP_NOTE);
	fputs(map, stdout);
	page_write_details(&page, study);
	puts("</html>");
	return true;
}
