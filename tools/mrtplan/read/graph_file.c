// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads GraphML and GML through igraph, after a first pass for limits and line numbers. */
#include <string.h>

#include "tools/mrtplan/read/graph_attributes.h"
#include "tools/mrtplan/read/xml.h"

struct outline {
	GArray *edge_lines;
	unsigned int graphs;
};

/* igraph merges a GraphML node that is declared twice, and adds one that is not declared. */
struct declarations {
	struct reader *reader;
	struct outline *outline;
	GHashTable *nodes;
	GPtrArray *ends; /* two for each edge */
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

static igraph_error_t parse_graphml(igraph_t *graph, FILE *stream)
{
	return igraph_read_graph_graphml(graph, stream, 0);
}

static bool read_with_igraph(struct reader *reader, const struct outline *outline,
			     igraph_error_t (*parse)(igraph_t *graph, FILE *stream))
{
	FILE *stream = fmemopen(reader->text.content, strlen(reader->text.content), "r");
	igraph_error_t status;
	igraph_t graph;
	bool good;

	if (!stream)
		return reader_fail(reader, 0, "out of memory");
	*igraph_complaint = '\0';
	igraph_set_attribute_table(&igraph_cattribute_table);
	igraph_set_error_handler(keep_first_error);
	igraph_set_warning_handler(igraph_warning_handler_ignore);
	status = parse(&graph, stream);
	(void)fclose(stream);
	if (status != IGRAPH_SUCCESS)
		return reader_fail(reader, 0, "%s", igraph_complaint);
	if (outline->graphs > 1)
		good = reader_fail(reader, 0,
				   "holds several graphs, or nested ones; save just one");
	else
		good = network_from_igraph(reader, &graph, outline->edge_lines);
	igraph_destroy(&graph);
	return good;
}

static bool outline_element(const struct xml_element *element, void *context)
{
	struct declarations *declared = context;
	struct outline *outline = declared->outline;
	const char *prefix_end = strchr(element->name, ':');
	const char *name = prefix_end ? prefix_end + 1 : element->name;

	outline->graphs += !strcmp(name, "graph");
	if (!strcmp(name, "edge")) {
		g_array_append_val(outline->edge_lines, element->line);
		g_ptr_array_add(declared->ends, g_strdup(element->source));
		g_ptr_array_add(declared->ends, g_strdup(element->target));
	}
	if (strcmp(name, "node") != 0)
		return true;
	if (!*element->id)
		return reader_fail(declared->reader, element->line, "this node has no id");
	/* A second graph may use the ids again; it is refused later. */
	return g_hash_table_add(declared->nodes, g_strdup(element->id)) || outline->graphs ||
	       reader_fail(declared->reader, element->line, "node \"%.60s\" is declared twice",
			   element->id);
}

static bool outline_graphml(struct reader *reader, struct outline *outline)
{
	g_autoptr(GHashTable) nodes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GPtrArray) ends = g_ptr_array_new_with_free_func(g_free);
	struct declarations declared = { reader, outline, nodes, ends };

	if (!xml_walk(reader, outline_element, &declared))
		return false;
	for (unsigned int at = 0; at < ends->len; at++)
		if (!g_hash_table_contains(nodes, ends->pdata[at]))
			return reader_fail(reader,
					   g_array_index(outline->edge_lines, guint, at / 2),
					   "this edge's %s, \"%.60s\", is not a declared node",
					   at % 2 ? "target" : "source", (char *)ends->pdata[at]);
	return true;
}

/* The text is UTF-8 by now, whatever its declaration says. */
static void blank_declaration(char *content)
{
	char *start = content + strspn(content, " \t\n");
	const char *end = g_str_has_prefix(start, "<?xml") ? strstr(start, "?>") : NULL;

	for (; end && start < end + 2; start++)
		if (*start != '\n')
			*start = ' ';
}

static bool read_graphml(struct reader *reader)
{
	g_autoptr(GArray) edge_lines = g_array_new(FALSE, FALSE, sizeof(unsigned int));
	struct outline outline = { .edge_lines = edge_lines };

	if (!outline_graphml(reader, &outline))
		return false;
	if (!outline.graphs)
		return reader_fail(reader, 0, "this XML is neither GraphML nor an SNDlib network");
	blank_declaration(reader->text.content);
	return read_with_igraph(reader, &outline, parse_graphml);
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
		if (*at == '[') {
			outline->graphs += depth == 0 && is_word(key, "graph");
			if (depth++ == 1 && is_word(key, "edge"))
				g_array_append_val(outline->edge_lines, line);
		}
		depth -= *at == ']' && depth;
		if (!g_ascii_isspace(*at) && *at != '#')
			key = at;
	}
	return true;
}

static bool read_gml(struct reader *reader)
{
	g_autoptr(GArray) edge_lines = g_array_new(FALSE, FALSE, sizeof(unsigned int));
	struct outline outline = { .edge_lines = edge_lines };

	return outline_gml(reader, &outline) &&
	       read_with_igraph(reader, &outline, igraph_read_graph_gml);
}

static bool recognise_gml(const char *content)
{
	return text_matches(content, "(^|\")[ \\t]*graph\\s*\\[");
}

const struct format graphml_format = { "GraphML", is_xml, read_graphml };
const struct format gml_format = { "GML", recognise_gml, read_gml };
