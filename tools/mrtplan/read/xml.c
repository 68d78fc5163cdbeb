// SPDX-License-Identifier: GPL-2.0-or-later
/* Walks over an XML document with GLib's parser, which never loads or expands entities. */
#include "tools/mrtplan/read/xml.h"

#include <stdio.h>
#include <string.h>

struct walk {
	struct reader *reader;
	xml_visitor *visit;
	void *context;
	GStringChunk *strings;
	GString *texts[DEEPEST_NESTING]; /* of the open elements */
	unsigned int depth;
	struct xml_element open[DEEPEST_NESTING];
};

bool is_xml(const char *content)
{
	return text_matches(content, "\\A\\s*<(\\?xml|!--|!DOCTYPE|graphml[\\s>]|network[\\s>])");
}

static unsigned int current_line(GMarkupParseContext *parser)
{
	gint line, column;

	g_markup_parse_context_get_position(parser, &line, &column);
	/* The parser has stepped past the tag, and counts a line as soon as it sees its end. */
	return (unsigned int)(column > 1 ? line : MAX(line - 1, 1));
}

const char *xml_attribute(const struct xml_element *element, const char *name)
{
	for (size_t at = 0; element->attribute_names[at]; at++)
		if (!strcmp(element->attribute_names[at], name))
			return element->attribute_values[at];
	return "";
}

static void start_element(GMarkupParseContext *parser, const char *name, const char **attributes,
			  const char **values, gpointer context, GError **error)
{
	struct walk *walk = context;
	const struct xml_element *outer = walk->depth ? &walk->open[walk->depth - 1] : NULL;
	const char *prefix_end = strchr(name, ':');

	if (walk->depth == DEEPEST_NESTING) {
		fail(error, "nested deeper than the limit of %d", DEEPEST_NESTING);
		return;
	}
	walk->texts[walk->depth] = g_string_new(NULL);
	walk->open[walk->depth++] = (struct xml_element){
		.name = g_string_chunk_insert_const(walk->strings,
						    prefix_end ? prefix_end + 1 : name),
		.parent = outer ? outer->name : "",
		.outer = outer,
		.attribute_names = g_strdupv((char **)attributes),
		.attribute_values = g_strdupv((char **)values),
		.line = current_line(parser),
	};
}

static void close_element(struct walk *walk)
{
	g_string_free(walk->texts[--walk->depth], TRUE);
	g_strfreev(walk->open[walk->depth].attribute_names);
	g_strfreev(walk->open[walk->depth].attribute_values);
}

static void end_element(G_GNUC_UNUSED GMarkupParseContext *parser, G_GNUC_UNUSED const char *name,
			gpointer context, GError **error)
{
	struct walk *walk = context;
	struct xml_element *element = &walk->open[walk->depth - 1];
	g_autofree char *text = g_strdup(walk->texts[walk->depth - 1]->str);

	element->raw_text = walk->texts[walk->depth - 1]->str;
	element->text = text_trim(text);
	if (!walk->visit(element, walk->context))
		g_propagate_error(error, g_error_copy(*walk->reader->error));
	close_element(walk);
}

static void add_text(G_GNUC_UNUSED GMarkupParseContext *parser, const char *text, gsize length,
		     gpointer context, G_GNUC_UNUSED GError **error)
{
	struct walk *walk = context;

	if (walk->depth)
		g_string_append_len(walk->texts[walk->depth - 1], text, (gssize)length);
}

bool xml_walk(struct reader *reader, xml_visitor *visit, void *context)
{
	static const GMarkupParser handlers = { start_element, end_element, add_text, NULL, NULL };
	g_autoptr(GStringChunk) strings = g_string_chunk_new(BUFSIZ);
	struct walk walk = { reader, visit, context, .strings = strings };
	g_autoptr(GMarkupParseContext) parser =
		g_markup_parse_context_new(&handlers, G_MARKUP_TREAT_CDATA_AS_TEXT, &walk, NULL);
	const char *content = reader->text.content;
	const char *entity = strstr(content, "<!ENTITY");
	g_autoptr(GError) cause = NULL;
	const char *reason;

	if (entity)
		return reader_fail(reader, text_line_of(content, entity),
				   "XML entity declarations are not accepted");
	if (g_markup_parse_context_parse(parser, content, -1, &cause) &&
	    g_markup_parse_context_end_parse(parser, &cause))
		return true;
	while (walk.depth)
		close_element(&walk);
	if (*reader->error)
		return false;
	/* GLib's own messages start "Error on line 1 char 2: ". */
	reason = cause->domain == G_MARKUP_ERROR ? strstr(cause->message, ": ") : NULL;
	return reader_fail(reader, current_line(parser), "%.200s",
			   reason ? reason + 2 : cause->message);
}
