// SPDX-License-Identifier: GPL-2.0-or-later
/* mrtplan draw: the GADAG, both trees to a destination, or one repair. */
#include <stdio.h>

#include "tools/mrtplan/command.h"
#include "tools/mrtplan/deployment.h"
#include "tools/mrtplan/draw/picture.h"
#include "tools/mrtplan/path/trip.h"

#define COLOUR_LEGEND "Blue: thick, with filled arrows. Red: dashed, with hollow arrows."

static char *source, *destination, *failure;
static gboolean as_dot;

static const GOptionEntry options[] = {
	{ "to", 0, 0, G_OPTION_ARG_FILENAME, &destination,
	  "Draw both trees to this router, not the GADAG", "ROUTER" },
	{ "from", 0, 0, G_OPTION_ARG_FILENAME, &source,
	  "With --to: only the paths from this router", "ROUTER" },
	{ "fail", 0, 0, G_OPTION_ARG_FILENAME, &failure,
	  "With --from: the repair around a failed router, LAN, or link A,B", "WHAT" },
	{ "dot", 0, 0, G_OPTION_ARG_NONE, &as_dot, "Write DOT, not SVG", NULL },
	G_OPTION_ENTRY_NULL,
};

static void draw_gadag(struct picture *picture, const struct network *network)
{
	struct mrt_graph *graph = graph_new(network);
	struct mrt_workspace *workspace = workspace_new();
	struct islands *islands = islands_find(graph);

	for (uint32_t island = 0; island < islands->count; island++) {
		workspace_visit(workspace, graph, islands->all[island].root, MRT_LOWPOINT);
		picture_mark(picture, islands->all[island].root, MARK_KEY);
		for (uint32_t link = 0; link < network->links->len; link++) {
			enum mrt_direction direction = mrt_link_direction(workspace, link);

			if (direction != MRT_NOT_IN_GADAG)
				picture_stroke(picture, link,
					       network_link(network, link)
						       ->ends[direction == MRT_BACKWARD],
					       direction == MRT_BOTH_WAYS ? STROKE_TWO_ARROWS
									  : STROKE_ARROW);
		}
	}
	picture_caption(picture, "The GADAG. A root has a double border, a cut-link two arrows.");
	islands_free(islands);
	mrt_workspace_free(workspace);
	mrt_graph_free(graph);
}

/* `drawn` has a bit for each stroke on each link out of a LAN, where several hops may merge. */
static void draw_hop(struct picture *picture, const struct guide *guide, const struct hop *hop,
		     uint32_t *drawn)
{
	enum stroke stroke = hop->way == WAY_BLUE  ? STROKE_BLUE
			     : hop->way == WAY_RED ? STROKE_RED
						   : STROKE_PRIMARY;

	picture_stroke(picture, hop->to.link, hop->from, stroke);
	if (hop->to.lan == NO_NODE)
		return;
	for_each_arc (arc, &guide->arcs, hop->to.lan) {
		if (arc->to == hop->to.router && !(drawn[arc->link] & 1u << stroke)) {
			picture_stroke(picture, arc->link, hop->to.lan, stroke);
			drawn[arc->link] |= 1u << stroke;
		}
	}
}

static bool draw_trees(struct picture *picture, const struct network *network, GError **error)
{
	uint32_t root = network_find_router(network, destination, error);
	g_autofree uint32_t *drawn = g_new0(uint32_t, network->links->len);
	g_autofree char *caption = NULL;
	struct guide guide;

	if (root == NO_NODE)
		return false;
	if (!node_is_member(network_node(network, root)))
		return fail(error, "no tree leads to \"%s\": it is in no island", destination);
	guide_init(&guide, network, root);
	for (uint32_t router = 0; router < network->nodes->len; router++) {
		for (enum mrt_color colour = MRT_BLUE; colour <= MRT_RED; colour++) {
			g_autoptr(GArray) hops = guide_colour_hops(&guide, router, root, colour);

			for (unsigned int at = 0; at < hops->len; at++)
				draw_hop(picture, &guide,
					 &(struct hop){ router, *neighbour_at(hops, at),
							(enum way)colour },
					 drawn);
		}
	}
	picture_mark(picture, root, MARK_KEY);
	caption = g_strdup_printf("The trees to %s.\n" COLOUR_LEGEND, network_name(network, root));
	picture_caption(picture, caption);
	guide_clear(&guide);
	return true;
}

static void draw_journey(struct picture *picture, const struct guide *guide,
			 const struct journey *journey)
{
	g_autofree uint32_t *drawn = g_new0(uint32_t, guide->network->links->len);

	for (unsigned int at = 0; at < journey->hops->len; at++) {
		picture_mark(picture, journey_hop(journey, at)->from, MARK_ON_PATH);
		draw_hop(picture, guide, journey_hop(journey, at), drawn);
	}
}

static void draw_outage(struct picture *picture, const struct network *network,
			const struct outage *outage)
{
	for (uint32_t index = 0; index < network->links->len; index++) {
		const uint32_t *ends = network_link(network, index)->ends;

		if (index == outage->link || ends[0] == outage->node || ends[1] == outage->node)
			picture_stroke(picture, index, ends[0], STROKE_FAILED_LINK);
	}
	if (outage->node != NO_NODE)
		picture_mark(picture, outage->node, MARK_FAILED);
}

static bool draw_trip(struct picture *picture, const struct network *network, GError **error)
{
	struct trip *trip = trip_new(network, source, destination, failure, error);
	g_autofree char *repair = NULL;
	g_autofree char *caption = NULL;

	if (!trip)
		return false;
	picture_mark(picture, trip->source, MARK_KEY);
	picture_mark(picture, trip->guide.destination, MARK_KEY);
	if (failure) {
		draw_journey(picture, &trip->guide, &trip->repaired);
		draw_outage(picture, network, &trip->outage);
		repair = trip_describe_repair(trip);
	} else {
		draw_journey(picture, &trip->guide, &trip->coloured[MRT_BLUE]);
		draw_journey(picture, &trip->guide, &trip->primary);
		draw_journey(picture, &trip->guide, &trip->coloured[MRT_RED]);
	}
	caption = g_strdup_printf("From %s to %s. %s\nPlain routing: thin. " COLOUR_LEGEND,
				  network_name(network, trip->source),
				  network_name(network, trip->guide.destination),
				  repair ? repair : "");
	picture_caption(picture, caption);
	trip_free(trip);
	return true;
}

static bool draw(struct network *network, G_GNUC_UNUSED char **operands, GError **error)
{
	g_autofree char *text = NULL;
	struct picture *picture;

	if ((source && !destination) || (failure && !source))
		return fail_usage(error, "--from needs --to, and --fail needs both");
	picture = picture_new(network, error);
	if (!picture)
		return false;
	if (!destination)
		draw_gadag(picture, network);
	if (!destination ||
	    (source ? draw_trip(picture, network, error) : draw_trees(picture, network, error)))
		text = picture_render(picture, as_dot ? "dot" : "svg", error);
	picture_free(picture);
	if (text)
		fputs(text, stdout);
	return text;
}

const struct command draw_command = {
	.name = "draw",
	.summary = "Draw the GADAG, both trees to a destination, or one repair",
	.options = options,
	.shared_options = { policy_options, deployment_options },
	.run = draw,
};
