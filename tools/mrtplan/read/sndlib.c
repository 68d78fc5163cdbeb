// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads SNDlib networks, in the library's native format and in its XML. */
#include <string.h>

#include "tools/mrtplan/read/xml.h"

#define MOST_WORDS 9
#define ROUTING_COST 2

/* As the XML names them, in the order of the native format. */
static const char *const link_values[] = { "capacity", "cost", "routingCost", "setupCost", NULL };

struct sndlib {
	struct reader *reader;
	GHashTable *nodes;   /* name to index + 1 */
	unsigned int metric; /* index into link_values */
	bool has_metrics;
	GHashTable *fields; /* XML: the text of the current node's or link's children, by name */
};

static bool add_node(struct sndlib *sndlib, unsigned int line, const char *name, const char *east,
		     const char *north)
{
	struct network *network = sndlib->reader->network;
	uint32_t node = network_add_node(network, name, network->nodes->len);
	double x, y;

	network_node(network, node)->has_invented_id = true;
	if (!g_hash_table_insert(sndlib->nodes, g_strdup(name), GUINT_TO_POINTER(node + 1)))
		return reader_fail(sndlib->reader, line, "node %.60s is defined twice", name);
	if (number_parse(east, &x) && number_parse(north, &y))
		network_place(network, node, x, y);
	return true;
}

static bool add_link(struct sndlib *sndlib, unsigned int line, const char *source,
		     const char *target, const char *value)
{
	uint32_t from = GPOINTER_TO_UINT(g_hash_table_lookup(sndlib->nodes, source));
	uint32_t to = GPOINTER_TO_UINT(g_hash_table_lookup(sndlib->nodes, target));
	const char *fault;
	uint32_t metric;
	double number = 0;

	if (!from || !to)
		return reader_fail(sndlib->reader, line, "there is no node \"%.60s\"",
				   from ? target : source);
	if (*value && !sndlib->reader->derives_metrics && !number_parse(value, &number))
		return reader_fail(sndlib->reader, line, "\"%.40s\" is not a number", value);
	fault = metric_from_number(sndlib->reader, number, &metric);
	if (fault)
		return reader_fail(sndlib->reader, line, "metric %s %s", value, fault);
	sndlib->has_metrics |= metric > 0;
	metric = MAX(metric, 1);
	network_add_link(sndlib->reader->network, from - 1, to - 1, metric, metric);
	return true;
}

static bool read_native_row(struct sndlib *sndlib, bool is_link, unsigned int line, char *text)
{
	char *words[MOST_WORDS];
	unsigned int count = text_words(g_strdelimit(text, "()", ' '), words, MOST_WORDS);

	if (is_link && count >= 7)
		return add_link(sndlib, line, words[1], words[2], words[3 + sndlib->metric]);
	if (!is_link && count == 3)
		return add_node(sndlib, line, words[0], words[1], words[2]);
	if (!is_link && count == 1)
		return add_node(sndlib, line, words[0], "", "");
	return reader_fail(sndlib->reader, line, "expected %s",
			   is_link ? "ID ( SOURCE TARGET ) and four numbers" : "NAME ( X Y )");
}

static bool read_native_section(struct sndlib *sndlib, struct lines *lines, const char *keyword)
{
	char *line;

	do
		line = lines_next(lines);
	while (line && g_ascii_strncasecmp(line, keyword, strlen(keyword)) != 0);
	if (!line)
		return reader_fail(sndlib->reader, 0, "the %s section is missing", keyword);
	while ((line = lines_next(lines))) {
		line[strcspn(line, "#")] = '\0';
		if (*line == ')')
			return true;
		if (*line && !read_native_row(sndlib, *keyword == 'L', lines->number, line))
			return false;
	}
	return reader_fail(sndlib->reader, lines->number, "the %s section is never closed",
			   keyword);
}

static bool read_native(struct sndlib *sndlib)
{
	struct lines lines = { .rest = sndlib->reader->text.content };

	return read_native_section(sndlib, &lines, "NODES") &&
	       read_native_section(sndlib, &lines, "LINKS");
}

static const char *field(const struct sndlib *sndlib, const char *name)
{
	const char *text = g_hash_table_lookup(sndlib->fields, name);

	return text ? text : "";
}

static bool visit_element(const struct xml_element *element, void *context)
{
	struct sndlib *sndlib = context;
	bool good = true;

	if (!strcmp(element->name, "node")) {
		good = add_node(sndlib, element->line, element->id, field(sndlib, "x"),
				field(sndlib, "y"));
	} else if (!strcmp(element->name, "link")) {
		good = add_link(sndlib, element->line, field(sndlib, "source"),
				field(sndlib, "target"),
				field(sndlib, link_values[sndlib->metric]));
	} else {
		/* Modules that could be added have a capacity and a cost too. */
		if (strcmp(element->parent, "addModule") != 0)
			g_hash_table_insert(sndlib->fields, g_strdup(element->name),
					    g_strdup(element->text));
		return true;
	}
	g_hash_table_remove_all(sndlib->fields);
	return good;
}

static bool read_sndlib(struct reader *reader)
{
	g_autoptr(GHashTable) nodes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
	g_autoptr(GHashTable) fields =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
	struct sndlib sndlib = { .reader = reader, .nodes = nodes, .fields = fields };
	const char *metric = reader->metric ? reader->metric : link_values[ROUTING_COST];

	while (link_values[sndlib.metric] && !name_is(link_values[sndlib.metric], metric))
		sndlib.metric++;
	if (!link_values[sndlib.metric])
		return reader_fail(
			reader, 0,
			"links have no \"%s\"; they have capacity, cost, routingCost and setupCost",
			metric);
	if (is_xml(reader->text.content) ? !xml_walk(reader, visit_element, &sndlib)
					 : !read_native(&sndlib))
		return false;
	ids_prefer_router_ids(reader->network, NULL);
	if (reader->options->directed)
		pair_directions(reader->network);
	if (sndlib.has_metrics)
		network_set_metric_source(reader->network, "%s", link_values[sndlib.metric]);
	else
		metrics_use_hops(reader->network, "the file's costs are all 0");
	return true;
}

static bool recognise_sndlib(const char *content)
{
	if (is_xml(content))
		return strstr(content, "<networkStructure");
	return text_matches(content, "\\A\\s*(\\?SNDlib|(#.*\\n\\s*)*+(NODES|META)\\s*\\(\\s*\\n)");
}

const struct format sndlib_format = { "SNDlib", recognise_sndlib, read_sndlib };
