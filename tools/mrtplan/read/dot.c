// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads Graphviz's DOT through its own library. */
#include <cgraph.h>
#include <stdio.h>
#include <string.h>

#include "tools/mrtplan/read/listing.h"

#define COMMENTS "(\\s+|(#|//).*\\n|/\\*(?s:.*?)\\*/)*+"

/* cgraph's handler takes no context. */
static char complaint[200];

static int keep_complaint(char *part)
{
	g_strlcat(complaint, part, sizeof(complaint));
	return 0;
}

static bool is_drawing(const char *name)
{
	return text_matches(name,
			    "^(_|label(font|angle|distance|float|loc))|_lp$|colou?r$|"
			    "^(constraint|decorate|minlen|class|l?(head|tail)|same(head|tail))$");
}

/* \N stands for the node's name, and \n ends the first line of a label. Markup is no name. */
static char *label_text(char *label)
{
	g_auto(GStrv) line = text_capture(label, "\\A(.*?)(\\\\[nlr]|$)");

	if (!line || aghtmlstr(label) || strstr(line[1], "\\N") || strpbrk(line[1], "|{<"))
		return NULL;
	return g_strdup(line[1]);
}

static void copy_attributes(Agraph_t *graph, int kind, void *object, struct attributes *attributes)
{
	for (Agsym_t *symbol = NULL; (symbol = agnxtattr(graph, kind, symbol));) {
		const char *name = symbol->name;
		char *value = agxget(object, symbol);
		g_autofree char *label = !strcmp(name, "label") ? label_text(value) : NULL;
		g_auto(GStrv) place = text_capture(value, "^([^,]+),([^,!]+)!?$");

		if (kind == AGNODE && !strcmp(name, "pos") && place) {
			attributes_set(attributes, "page x", g_strstrip(place[1]));
			attributes_set(attributes, "page y", g_strstrip(place[2]));
		} else if (!strcmp(name, "label")) {
			attributes_set(attributes, name, label);
		} else if (!strcmp(name, "tailport") || !strcmp(name, "headport")) {
			attributes_set(attributes, *name == 't' ? "port" : "remote port", value);
		} else if (!is_drawing(name)) {
			attributes_set(attributes, name, value);
		}
	}
}

static gint compare_edges(gconstpointer left, gconstpointer right)
{
	unsigned int first = AGSEQ(*(Agedge_t *const *)left);
	unsigned int second = AGSEQ(*(Agedge_t *const *)right);

	return (first > second) - (first < second);
}

static bool is_invisible(void *object)
{
	const char *style = agget(object, "style");

	return style && strstr(style, "invis");
}

static bool list_graph(struct listing *listing, Agraph_t *graph)
{
	g_autoptr(GPtrArray) edges = g_ptr_array_new();

	for (Agnode_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
		if (!listing_add_node(listing, 0, agnameof(node)))
			return false;
		copy_attributes(graph, AGNODE, node, &listing->node_attributes);
		/* An invisible edge only steers the layout. */
		for (Agedge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge))
			if (!is_invisible(edge))
				g_ptr_array_add(edges, edge);
	}
	g_ptr_array_sort(edges, compare_edges);
	for (unsigned int at = 0; at < edges->len; at++) {
		Agedge_t *edge = edges->pdata[at];
		g_autofree char *from = g_strdup(agnameof(agtail(edge)));

		if (!listing_add_link(listing, 0, from, agnameof(aghead(edge))))
			return false;
		copy_attributes(graph, AGEDGE, edge, &listing->link_attributes);
	}
	return true;
}

/* Reads to the end of the text, so that cgraph's scanner keeps none of it for the next call. */
static Agraph_t *parse(struct reader *reader, unsigned int *graphs)
{
	FILE *stream = fmemopen(reader->text.content, strlen(reader->text.content), "r");
	agusererrf handler = agseterrf(keep_complaint);
	agerrlevel_t level = agseterr(AGERR);
	Agraph_t *first = NULL;

	*complaint = '\0';
	agreadline(1);
	for (Agraph_t *graph; stream && (graph = agread(stream, NULL));)
		if ((*graphs)++)
			agclose(graph);
		else
			first = graph;
	agreseterrors();
	agseterr(level);
	agseterrf(handler);
	if (stream)
		(void)fclose(stream);
	return first;
}

static bool read_dot(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	unsigned int graphs = 0;
	Agraph_t *graph = parse(reader, &graphs);
	bool good;

	/* As in Graphviz, where a weight is 1 unless it is given. */
	listing->default_metric = 1;
	if (graph && agisdirected(graph))
		listing->directions = DIRECTIONS_APART;
	if (!graph || *complaint)
		good = reader_fail(reader, 0, "this is not sound DOT: %s", g_strchomp(complaint));
	else if (graphs > 1)
		good = reader_fail(reader, 0, "holds several graphs; save just one");
	else
		good = list_graph(listing, graph) && listing_build(listing);
	if (graph)
		agclose(graph);
	return good;
}

static bool recognise_dot(const char *content)
{
	return text_matches(content, "\\A" COMMENTS "(strict\\s+)?(di)?graph\\b\\s*"
				     "(\"[^\"]*\"|[^\\s{[\"]*)" COMMENTS "\\{");
}

const struct format dot_format = { "DOT", recognise_dot, read_dot };
