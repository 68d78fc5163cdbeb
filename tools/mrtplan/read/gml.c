// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads GML through igraph, after a first pass for limits and line numbers. */
#include <igraph.h>
#include <math.h>
#include <string.h>

#include "tools/mrtplan/read/listing.h"

struct outline {
	GArray *edge_lines;
	unsigned int graphs;
	const char *body; /* of the graph, after its bracket */
	bool is_directed;
};

/* igraph's handlers take no context. */
static char igraph_complaint[200];

static void keep_first_error(const char *reason, G_GNUC_UNUSED const char *file,
			     G_GNUC_UNUSED int line, G_GNUC_UNUSED igraph_error_t code)
{
	if (!*igraph_complaint)
		g_strlcpy(igraph_complaint, reason, sizeof(igraph_complaint));
	IGRAPH_FINALLY_FREE();
}

/* Returns the end of the GML token at "at": a string, a comment, a word or one character. */
static const char *gml_token_end(const char *at)
{
	const char *quote;

	if (*at == '"') {
		quote = strchr(at + 1, '"');
		return quote ? quote + 1 : at + strlen(at);
	}
	if (*at == '#')
		return at + strcspn(at, "\n");
	return at + MAX(1, strcspn(at, " \t\n[]\""));
}

static bool is_word(const char *token, const char *word)
{
	return g_str_has_prefix(token, word) && gml_token_end(token) == token + strlen(word);
}

static bool outline_gml(struct reader *reader, struct outline *outline)
{
	unsigned int line = 1, depth = 0;
	const char *key = "", *end;

	for (const char *at = reader->text.content; *at; at = end) {
		end = gml_token_end(at);
		line += text_line_of(at, end) - 1;
		if (*at == '[' && depth == DEEPEST_NESTING)
			return reader_fail(reader, line, "nested deeper than the limit of %d",
					   DEEPEST_NESTING);
		if (*at == '[' && depth == 0 && is_word(key, "graph") && !outline->graphs++)
			outline->body = end;
		if (*at == '[' && depth++ == 1 && is_word(key, "edge"))
			g_array_append_val(outline->edge_lines, line);
		outline->is_directed |= depth == 1 && is_word(key, "directed") && is_word(at, "1");
		depth -= *at == ']' && depth;
		if (!g_ascii_isspace(*at) && *at != '#')
			key = at;
	}
	return outline->graphs <= 1 ||
	       reader_fail(reader, 0, "holds several graphs; save just one");
}

/* igraph keeps the order of an edge's ends only in a directed graph. */
static bool parse_as_directed(struct reader *reader, const struct outline *outline, igraph_t *graph)
{
	g_autoptr(GString) text = g_string_new(reader->text.content);
	igraph_error_t status;
	FILE *stream;

	if (outline->body)
		g_string_insert(text, outline->body - reader->text.content, " directed 1 ");
	stream = fmemopen(text->str, text->len, "r");
	if (!stream)
		return reader_fail(reader, 0, "out of memory");
	*igraph_complaint = '\0';
	igraph_set_attribute_table(&igraph_cattribute_table);
	igraph_set_error_handler(keep_first_error);
	igraph_set_warning_handler(igraph_warning_handler_ignore);
	status = igraph_read_graph_gml(graph, stream);
	(void)fclose(stream);
	return status == IGRAPH_SUCCESS || reader_fail(reader, 0, "%s", igraph_complaint);
}

/* The attributes of all vertices, or of all edges. */
struct kinds {
	bool of_edges;
	igraph_strvector_t names;
	igraph_vector_int_t types;
};

static void copy_attributes(const igraph_t *graph, const struct kinds *kinds, uint32_t index,
			    struct attributes *attributes)
{
	for (igraph_integer_t at = 0; at < igraph_strvector_size(&kinds->names); at++) {
		const char *name = igraph_strvector_get(&kinds->names, at);
		g_autofree char *text = NULL;
		double value;

		if (VECTOR(kinds->types)[at] == IGRAPH_ATTRIBUTE_STRING) {
			text = printable(kinds->of_edges ? EAS(graph, name, index)
							 : VAS(graph, name, index));
		} else {
			value = kinds->of_edges ? EAN(graph, name, index) : VAN(graph, name, index);
			text = isnan(value) ? NULL : g_strdup_printf("%.17g", value);
		}
		attributes_set(attributes, name, text);
	}
}

static bool list_graph(struct listing *listing, const igraph_t *graph, const struct kinds *vertices,
		       const struct kinds *edges, const GArray *edge_lines)
{
	for (uint32_t vertex = 0; vertex < igraph_vcount(graph); vertex++) {
		g_autofree char *key = g_strdup_printf("%u", vertex);

		if (!listing_add_node(listing, 0, key))
			return false;
		copy_attributes(graph, vertices, vertex, &listing->node_attributes);
	}
	for (uint32_t edge = 0; edge < igraph_ecount(graph); edge++) {
		if (!listing_add_link(
			    listing,
			    edge < edge_lines->len ? g_array_index(edge_lines, guint, edge) : 0,
			    listing_node(listing, (uint32_t)IGRAPH_FROM(graph, edge))->key,
			    listing_node(listing, (uint32_t)IGRAPH_TO(graph, edge))->key))
			return false;
		copy_attributes(graph, edges, edge, &listing->link_attributes);
	}
	return true;
}

static bool read_graph(struct reader *reader, const igraph_t *graph, const struct outline *outline)
{
	g_autoptr(Listing) listing = listing_new(reader);
	struct kinds vertices = { .of_edges = false }, edges = { .of_edges = true };
	bool good;

	if (igraph_strvector_init(&vertices.names, 0) || igraph_strvector_init(&edges.names, 0) ||
	    igraph_vector_int_init(&vertices.types, 0) || igraph_vector_int_init(&edges.types, 0) ||
	    igraph_cattribute_list(graph, NULL, NULL, &vertices.names, &vertices.types,
				   &edges.names, &edges.types))
		return reader_fail(reader, 0, "out of memory");
	listing->directions = outline->is_directed ? DIRECTIONS_APART : DIRECTIONS_UNSTATED;
	listing->is_unordered = true;
	good = list_graph(listing, graph, &vertices, &edges, outline->edge_lines) &&
	       listing_build(listing);
	igraph_strvector_destroy(&vertices.names);
	igraph_strvector_destroy(&edges.names);
	igraph_vector_int_destroy(&vertices.types);
	igraph_vector_int_destroy(&edges.types);
	return good;
}

static bool read_gml(struct reader *reader)
{
	g_autoptr(GArray) edge_lines = g_array_new(FALSE, FALSE, sizeof(unsigned int));
	struct outline outline = { .edge_lines = edge_lines };
	igraph_t graph;
	bool good;

	if (!outline_gml(reader, &outline) || !parse_as_directed(reader, &outline, &graph))
		return false;
	good = read_graph(reader, &graph, &outline);
	igraph_destroy(&graph);
	return good;
}

static bool recognise_gml(const char *content)
{
	return text_matches(content, "(^|\")[ \\t]*graph\\s*\\[");
}

const struct format gml_format = { "GML", recognise_gml, read_gml };
