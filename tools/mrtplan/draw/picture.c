// SPDX-License-Identifier: GPL-2.0-or-later
/* Builds a Graphviz graph of the network, lays it out and renders it. */
#include "tools/mrtplan/draw/picture.h"

#include <gvc.h>
#include <math.h>

#include "tools/mrtplan/error.h"

#define MOST_DRAWN_NODES 10000
#define MOST_DRAWN_LINKS 50000
/* Beyond this, neato takes more than a few seconds. */
#define MOST_NEATO_NODES 300
/* The same for moving dots apart. */
#define MOST_PARTED_DOTS 1500
/* A map's size in points, for each square root of its number of nodes. */
#define MAP_SCALE 150
#define DOT_MAP_SCALE 120
/* Screens and names are wider than they are high. */
#define WIDENING 1.5
#define LINK_INCHES "1.4"

struct picture {
	const struct network *network;
	GVC_t *context;
	Agraph_t *graph;
	Agnode_t **nodes;
	bool *stroked;	   /* by link */
	bool is_schematic; /* laid out without coordinates */
};

static const char graph_style[] =
	"fontname=Helvetica fontsize=12 outputorder=edgesfirst pad=0.15 bgcolor=white "
	"splines=false nodesep=0.12 sep=+12 overlap=prism";
static const char node_style[] =
	"fontname=Helvetica fontsize=11 shape=box style=rounded,filled fillcolor=white "
	"color=#555555 width=0.3 height=0.26 margin=0.07,0.03";
static const char dot_style[] = "shape=point width=0.05 height=0.05 label=";
static const char lan_style[] = "shape=ellipse style=filled";
static const char outsider_style[] = "style=rounded,filled,dashed";

static const char *const mark_styles[] = {
	[MARK_ON_PATH] = "color=black penwidth=1.5",
	[MARK_KEY] = "color=black peripheries=2",
	[MARK_FAILED] = "shape=box style=filled fillcolor=#222222 fontcolor=white",
};

/* Blue and Red are from Okabe and Ito's palette. */
static const char *const stroke_styles[] = {
	[STROKE_LINK] = "dir=none color=#909090",
	[STROKE_FAILED_LINK] = "dir=none style=dotted penwidth=2",
	[STROKE_ARROW] = "arrowsize=0.8",
	[STROKE_TWO_ARROWS] = "dir=both arrowsize=0.8 penwidth=2.5",
	[STROKE_PRIMARY] = "arrowhead=vee arrowsize=0.8 penwidth=1.2",
	[STROKE_BLUE] = "color=#0072b2 arrowsize=0.8 penwidth=2.5",
	[STROKE_RED] = "color=#d55e00 style=dashed arrowhead=empty arrowsize=0.8 penwidth=2",
};

/* Older releases of Graphviz declare their strings without const. */
static void set(void *object, const char *name, const char *value)
{
	agsafeset(object, (char *)name, (char *)value, "");
}

static void apply(void *object, const char *style)
{
	g_auto(GStrv) words = g_strsplit_set(style, " =", 0);

	for (char **pair = words; *pair; pair += 2)
		set(object, pair[0], pair[1]);
}

/* Graphviz reads backslash escapes and HTML entities in every text. */
static void set_text(void *object, const char *name, const char *text)
{
	g_autoptr(GString) escaped = g_string_new(text);

	g_string_replace(escaped, "\\", "\\\\", 0);
	g_string_replace(escaped, "&", "&amp;", 0);
	g_string_replace(escaped, "\n", "\\n", 0);
	set(object, name, escaped->str);
}

static void show_name(const struct picture *picture, uint32_t index)
{
	const struct node *node = network_node(picture->network, index);

	apply(picture->nodes[index], node_style);
	set_text(picture->nodes[index], "label", node->name);
	if (node->is_lan)
		apply(picture->nodes[index], lan_style);
	else if (!node_is_member(node))
		apply(picture->nodes[index], outsider_style);
}

struct picture *picture_new(const struct network *network, GError **error)
{
	struct picture *picture;

	if (network->nodes->len > MOST_DRAWN_NODES || network->links->len > MOST_DRAWN_LINKS) {
		fail_at(error, network->path, 0, "a picture is limited to %d nodes and %d links",
			MOST_DRAWN_NODES, MOST_DRAWN_LINKS);
		return NULL;
	}
	picture = g_new(struct picture, 1);
	picture->network = network;
	picture->context = gvContext();
	picture->graph = agopen("mrtplan", Agdirected, NULL);
	picture->nodes = g_new(Agnode_t *, network->nodes->len);
	picture->stroked = g_new0(bool, network->links->len);
	apply(picture->graph, graph_style);
	for (uint32_t index = 0; index < network->nodes->len; index++) {
		g_autofree char *id = g_strdup_printf("n%u", index);

		picture->nodes[index] = agnode(picture->graph, id, true);
		show_name(picture, index);
		set_text(picture->nodes[index], "tooltip", network_name(network, index));
	}
	return picture;
}

void picture_free(struct picture *picture)
{
	gvFreeLayout(picture->context, picture->graph);
	agclose(picture->graph);
	gvFreeContext(picture->context);
	g_free(picture->nodes);
	g_free(picture->stroked);
	g_free(picture);
}

void picture_mark(struct picture *picture, uint32_t node, enum mark mark)
{
	if (mark == MARK_KEY || mark == MARK_FAILED)
		show_name(picture, node);
	apply(picture->nodes[node], mark_styles[mark]);
}

void picture_stroke(struct picture *picture, uint32_t link, uint32_t from, enum stroke stroke)
{
	const struct network *network = picture->network;
	uint32_t to = link_far_end(network_link(network, link), from);
	Agedge_t *edge =
		agedge(picture->graph, picture->nodes[from], picture->nodes[to], NULL, true);
	g_autofree char *tooltip = g_strdup_printf(
		"%s to %s, metric %u", network_name(network, from), network_name(network, to),
		link_metric_from(network_link(network, link), from));

	apply(edge, stroke_styles[stroke]);
	set(edge, "len", LINK_INCHES);
	set_text(edge, "tooltip", tooltip);
	picture->stroked[link] = true;
}

void picture_caption(struct picture *picture, const char *text)
{
	g_autofree char *spaced = g_strconcat(" \n", text, NULL);

	set_text(picture->graph, "label", spaced);
}

/* Returns the engine that is to do the rest. */
static const char *prepare_layout(struct picture *picture, double scale)
{
	const struct network *network = picture->network;
	uint32_t count = network->nodes->len;
	g_autofree struct place *places = places_find(network, scale * sqrt(count));

	for (uint32_t link = 0; link < network->links->len; link++)
		if (!picture->stroked[link])
			picture_stroke(picture, link, network_link(network, link)->ends[0],
				       STROKE_LINK);
	picture->is_schematic = !places;
	if (!places)
		return count > MOST_NEATO_NODES ? "sfdp" : "neato";
	set(picture->graph, "overlap_scaling", "0");
	for (uint32_t index = 0; index < count; index++) {
		g_autofree char *position =
			g_strdup_printf("%.1f,%.1f", places[index].x, places[index].y);

		set(picture->nodes[index], "pos", position);
	}
	return "nop";
}

static bool lay_out(struct picture *picture, double scale, GError **error)
{
	const char *engine = prepare_layout(picture, scale);

	return !gvLayout(picture->context, picture->graph, engine) ||
	       fail(error, "Graphviz could not draw with its %s engine", engine);
}

char *picture_render(struct picture *picture, const char *format, GError **error)
{
	char *text = NULL;
	size_t size = 0;
	FILE *stream;
	bool broken;

	if (!lay_out(picture, MAP_SCALE, error))
		return NULL;
	stream = open_memstream(&text, &size);
	broken = !stream || gvRender(picture->context, picture->graph, format, stream);
	if ((stream && fclose(stream)) || broken) {
		fail(error, "Graphviz could not write %s", format);
		g_clear_pointer(&text, free);
	}
	return text;
}

struct place *picture_find_places(const struct network *network, GError **error)
{
	struct picture *picture = picture_new(network, error);
	uint32_t count = network->nodes->len;
	struct place *places = NULL;

	if (!picture)
		return NULL;
	for (uint32_t index = 0; index < count; index++)
		apply(picture->nodes[index], dot_style);
	if (count > MOST_PARTED_DOTS)
		set(picture->graph, "overlap", "true");
	if (lay_out(picture, DOT_MAP_SCALE, error))
		places = g_new(struct place, count);
	for (uint32_t index = 0; places && index < count; index++) {
		pointf point = ND_coord(picture->nodes[index]);

		places[index] =
			(struct place){ point.x * (picture->is_schematic ? WIDENING : 1), point.y };
	}
	picture_free(picture);
	return places;
}
