// SPDX-License-Identifier: GPL-2.0-or-later
/* A report as one self-contained page. */
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/draw/picture.h"
#include "tools/mrtplan/error.h"
#include "tools/mrtplan/report/page.h"

#define MAP_LEGEND                                                                                \
	"A GADAG root has a double border. The loss of a dark router or a thick link splits the " \
	"network. Dashed routers run no MRT, and ovals are LANs. Point at anything for its name."

static const char head[] =
	"<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
	"<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
	"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
	"<style>\n"
	"body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: white;\n"
	"  max-width: 70em; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word }\n"
	"h1 { font-size: 1.6em } h2 { font-size: 1.2em; margin-top: 2em } p { max-width: 50em }\n"
	"div { overflow: auto; max-height: 44em; width: fit-content; max-width: 100%; margin: 1em 0 }\n"
	"table { border-collapse: collapse; font-variant-numeric: tabular-nums }\n"
	"th, td { padding: .2em .8em; border-bottom: 1px solid #ddd; vertical-align: bottom }\n"
	"th { position: sticky; top: 0; background: white }\n"
	".l { text-align: left } .r { text-align: right }\n"
	".b { text-align: center; padding: .2em 1px 0; min-width: 4em; font-size: .9em }\n"
	".b i { display: block; background: #0072b2 }\n"
	".b:last-child i { background: repeating-linear-gradient(45deg, #d55e00 0 3px, white 3px 5px) }\n"
	"svg { max-width: 100%; height: auto }\n"
	"figure { margin: 1em 0; overflow: auto } #zoom:checked ~ figure svg { max-width: none }\n"
	"</style>\n";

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

static char *draw_map(const struct study *study, GError **error)
{
	struct picture *picture = picture_new(study->network, true, error);
	char *svg;

	if (!picture)
		return NULL;
	for (uint32_t island = 0; island < study->islands->count; island++)
		if (study->islands->all[island].routers > 1)
			picture_mark(picture, study->islands->all[island].root, MARK_KEY);
	for (unsigned int at = 0; at < study->weak_nodes->len; at++)
		picture_mark(picture, weak_point_at(study->weak_nodes, at)->index, MARK_WEAK);
	for (unsigned int at = 0; at < study->weak_links->len; at++) {
		uint32_t link = weak_point_at(study->weak_links, at)->index;

		picture_stroke(picture, link, network_link(study->network, link)->ends[0],
			       STROKE_WEAK_LINK);
	}
	svg = picture_render(picture, "svg", error);
	picture_free(picture);
	return svg;
}

bool study_print_html(const struct study *study, GError **error)
{
	const struct page page = { print_heading, print_paragraph, print_table, G_MAXUINT };
	const struct network *network = study->network;
	g_autofree char *file = g_path_get_basename(network->path);
	g_autofree char *name = printable(file);
	g_autofree char *map = draw_map(study, error);

	if (!map)
		return false;
	fputs(head, stdout);
	print_element("<title>MRT plan for ", name, "</title>\n");
	print_element("<h1>MRT plan for ", name, "</h1>\n");
	for (unsigned int note = 0; note < network->notes->len; note++)
		print_paragraph(network->notes->pdata[note]);
	page_write_summary(&page, study);
	print_heading("Map");
	print_paragraph(MAP_LEGEND);
	/* Without the XML prologue. */
	printf("<input type=\"checkbox\" id=\"zoom\"> <label for=\"zoom\">Full size</label>\n<figure>%s</figure>\n",
	       strstr(map, "<svg") ?: map);
	page_write_details(&page, study);
	puts("</html>");
	return true;
}
