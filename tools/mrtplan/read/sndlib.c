// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads SNDlib's networks and demands, in the library's native format and in its XML. */
#include <string.h>

#include "tools/mrtplan/read/listing.h"
#include "tools/mrtplan/read/xml.h"

#define MOST_WORDS 256
#define FIRST_VALUE 3 /* after the id and the two ends */

/* As the XML names them, in the order of the native format. */
static const char *const link_values[] = { "capacity", "cost", "routingCost", "setupCost" };
#define FIRST_MODULE (FIRST_VALUE + G_N_ELEMENTS(link_values))

struct sndlib {
	struct listing *listing;
	const char *metric;
	bool has_metrics;
	double module;	    /* the largest capacity that could be added to the current link */
	GHashTable *fields; /* XML: the text of the current item's children, by name */
};

static bool add_node(struct sndlib *sndlib, unsigned int line, const char *name, const char *east,
		     const char *north)
{
	if (!listing_add_node(sndlib->listing, line, name))
		return false;
	attributes_set(&sndlib->listing->node_attributes, "x", east);
	attributes_set(&sndlib->listing->node_attributes, "y", north);
	return true;
}

static void offer_module(struct sndlib *sndlib, const char *capacity)
{
	double value;

	if (number_parse(capacity, &value))
		sndlib->module = MAX(sndlib->module, value);
}

static bool is_asked_for(const struct sndlib *sndlib, const char *name)
{
	const char *capacity = sndlib->listing->reader->options->capacity;

	return name_is(name, sndlib->metric) || name_is(name, capacity ? capacity : "capacity");
}

/* The other values are prices. A 0 stands for none. */
static bool add_link(struct sndlib *sndlib, unsigned int line, const char *source,
		     const char *target, const char *const *values)
{
	struct attributes *attributes = &sndlib->listing->link_attributes;
	g_autofree char *module = g_strdup_printf("%.17g", sndlib->module);

	if (!listing_add_link(sndlib->listing, line, source, target))
		return false;
	for (size_t at = 0; at < G_N_ELEMENTS(link_values); at++) {
		bool is_metric = name_is(link_values[at], sndlib->metric);
		double value;
		bool is_none = !*values[at] || (number_parse(values[at], &value) && value == 0);

		if (is_asked_for(sndlib, link_values[at]) && (is_metric || !is_none))
			attributes_set(attributes, link_values[at], is_none ? "0" : values[at]);
		sndlib->has_metrics |= is_metric && !is_none;
	}
	if (is_asked_for(sndlib, "module"))
		attributes_set(attributes, "module", module);
	sndlib->module = 0;
	return true;
}

static void set_unit(struct sndlib *sndlib, const char *text)
{
	const struct rate_unit *unit = rate_unit_find(text);

	if (unit)
		sndlib->listing->capacity_unit = sndlib->listing->reader->demands.unit = unit->name;
}

static bool read_native_row(struct sndlib *sndlib, const char *section, unsigned int line,
			    char *text)
{
	struct reader *reader = sndlib->listing->reader;
	char *words[MOST_WORDS];
	unsigned int count = text_words(g_strdelimit(text, "()", ' '), words, MOST_WORDS);

	if (name_is(section, "NODES") && (count == 1 || count == 3))
		return add_node(sndlib, line, words[0], count > 1 ? words[1] : "",
				count > 1 ? words[2] : "");
	if (name_is(section, "NODES"))
		return reader_fail(reader, line, "expected NAME ( X Y )");
	if (name_is(section, "LINKS") && count < FIRST_MODULE)
		return reader_fail(reader, line, "expected ID ( SOURCE TARGET ) and four numbers");
	if (name_is(section, "LINKS")) {
		for (unsigned int at = FIRST_MODULE; at < MIN(count, MOST_WORDS); at += 2)
			offer_module(sndlib, words[at]);
		return add_link(sndlib, line, words[1], words[2],
				(const char *const *)words + FIRST_VALUE);
	}
	/* ID ( SOURCE TARGET ) ROUTING-UNIT VALUE LONGEST-PATH */
	if (name_is(section, "DEMANDS"))
		reader_add_demand(reader, line, count > 1 ? words[1] : "",
				  count > 2 ? words[2] : "", count > 4 ? words[4] : "");
	else if (name_is(section, "META") && count == 3 && name_is(words[0], "unit"))
		set_unit(sndlib, words[2]);
	return true;
}

static bool read_native(struct sndlib *sndlib)
{
	struct reader *reader = sndlib->listing->reader;
	struct lines lines = { .rest = reader->text.content };
	const char *section = NULL;
	bool has_links = false;

	for (char *line; (line = lines_next(&lines));) {
		line[strcspn(line, "#")] = '\0';
		if (!section && text_matches(line, "^(META|NODES|LINKS|DEMANDS)\\b")) {
			section = line;
			has_links |= name_after(line, "LINKS") || name_after(line, "DEMANDS");
			if (strchr(line, ')'))
				section = NULL;
		} else if (*line == ')') {
			section = NULL;
		} else if (section && *line &&
			   !read_native_row(sndlib, section, lines.number, line)) {
			return false;
		}
	}
	if (section)
		return reader_fail(reader, lines.number, "the %.*s section is never closed",
				   (int)strcspn(section, " \t("), section);
	return has_links || reader_fail(reader, 0, "the LINKS section is missing");
}

static const char *field(const struct sndlib *sndlib, const char *name)
{
	const char *text = g_hash_table_lookup(sndlib->fields, name);

	return text ? text : "";
}

static void keep_field(struct sndlib *sndlib, const struct xml_element *element)
{
	if (!strcmp(element->parent, "meta") && !strcmp(element->name, "unit"))
		set_unit(sndlib, element->text);
	else if (strcmp(element->parent, "addModule") != 0)
		g_hash_table_insert(sndlib->fields, g_strdup(element->name),
				    g_strdup(element->text));
	else if (!strcmp(element->name, "capacity"))
		offer_module(sndlib, element->text);
}

static bool visit_element(const struct xml_element *element, void *context)
{
	struct sndlib *sndlib = context;
	const char *values[G_N_ELEMENTS(link_values)];
	bool good = true;

	if (!strcmp(element->name, "node")) {
		good = add_node(sndlib, element->line, xml_attribute(element, "id"),
				field(sndlib, "x"), field(sndlib, "y"));
	} else if (!strcmp(element->name, "link")) {
		for (size_t at = 0; at < G_N_ELEMENTS(link_values); at++)
			values[at] = field(sndlib, link_values[at]);
		good = add_link(sndlib, element->line, field(sndlib, "source"),
				field(sndlib, "target"), values);
	} else if (!strcmp(element->name, "demand")) {
		reader_add_demand(sndlib->listing->reader, element->line, field(sndlib, "source"),
				  field(sndlib, "target"), field(sndlib, "demandValue"));
	} else {
		keep_field(sndlib, element);
		return true;
	}
	g_hash_table_remove_all(sndlib->fields);
	return good;
}

static bool check_metric(struct reader *reader, const char *metric)
{
	for (size_t at = 0; at < G_N_ELEMENTS(link_values); at++)
		if (name_is(link_values[at], metric))
			return true;
	return reader_fail(
		reader, 0,
		"links have no \"%s\"; they have capacity, cost, routingCost and setupCost",
		metric);
}

static bool read_sndlib(struct reader *reader)
{
	g_autoptr(Listing) listing = listing_new(reader);
	g_autoptr(GHashTable) fields =
		g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
	struct sndlib sndlib = { listing, reader->metric ? reader->metric : "routingCost",
				 .fields = fields };

	if (!check_metric(reader, sndlib.metric) ||
	    (is_xml(reader->text.content) ? !xml_walk(reader, visit_element, &sndlib)
					  : !read_native(&sndlib)))
		return false;
	listing->has_no_ids = true;
	listing->lacks_metrics = !sndlib.has_metrics;
	if (!listing_build(listing))
		return false;
	if (sndlib.has_metrics)
		network_set_metric_source(reader->network, "%s", sndlib.metric);
	else
		metrics_use_hops(reader->network, "the file's costs are all 0");
	return true;
}

static bool recognise_sndlib(const char *content)
{
	if (is_xml(content))
		return strstr(content, "<networkStructure") || strstr(content, "<demandValue");
	return text_matches(content,
			    "\\A\\s*(\\?SNDlib|(#.*\\n\\s*)*+(NODES|META|DEMANDS)\\s*\\(\\s*\\n)");
}

const struct format sndlib_format = { "SNDlib", recognise_sndlib, read_sndlib };
