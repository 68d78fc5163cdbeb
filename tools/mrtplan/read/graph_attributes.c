// SPDX-License-Identifier: GPL-2.0-or-later
/* Finds names, positions and metrics among the attributes of a GraphML or GML graph. */
#include "tools/mrtplan/read/graph_attributes.h"

#include <math.h>
#include <string.h>

static const char *const id_names[] = { "id", NULL };
static const char *const label_names[] = { "label", "name", "hostname", NULL };
static const char *const east_names[] = { "longitude", "lon", "lng", "long", "x", NULL };
static const char *const north_names[] = { "latitude", "lat", "y", NULL };
static const char *const length_names[] = { "dist", "distance", "length", NULL };

/* The attributes of all vertices, or of all edges. */
struct attributes {
	const igraph_t *graph;
	bool of_edges;
	igraph_strvector_t names;
	igraph_vector_int_t types;
};

struct attribute {
	const struct attributes *among;
	const char *name; /* NULL if the graph has none */
	bool numeric;
};

static struct attribute find_attribute(const struct attributes *among, const char *const *wanted)
{
	for (; *wanted; wanted++) {
		for (igraph_integer_t at = 0; at < igraph_strvector_size(&among->names); at++) {
			const char *name = igraph_strvector_get(&among->names, at);
			igraph_integer_t type = VECTOR(among->types)[at];

			if (name_is(name, *wanted) && type != IGRAPH_ATTRIBUTE_BOOLEAN)
				return (struct attribute){ among, name,
							   type == IGRAPH_ATTRIBUTE_NUMERIC };
		}
	}
	return (struct attribute){ .among = among };
}

/* NAN where the value is missing, or is text that spells no number. */
static double number_of(const struct attribute *attribute, igraph_integer_t index)
{
	const igraph_t *graph = attribute->among->graph;
	bool of_edges = attribute->among->of_edges;
	const char *name = attribute->name;
	double value;

	if (!name)
		return NAN;
	if (attribute->numeric)
		return of_edges ? EAN(graph, name, index) : VAN(graph, name, index);
	return number_parse(of_edges ? EAS(graph, name, index) : VAS(graph, name, index), &value)
		       ? value
		       : NAN;
}

/* A vertex's value as new text, or the fallback where it has none. */
static char *text_of(const struct attribute *attribute, igraph_integer_t vertex,
		     const char *fallback)
{
	g_autofree char *text = NULL;

	if (attribute->name && !attribute->numeric)
		text = printable(VAS(attribute->among->graph, attribute->name, vertex));
	else if (!isnan(number_of(attribute, vertex)))
		text = g_strdup_printf("%.17g", number_of(attribute, vertex));
	return g_strdup(text && text[strspn(text, " ")] ? text : fallback);
}

static void read_vertices(struct network *network, const struct attributes *attributes)
{
	struct attribute id = find_attribute(attributes, id_names);
	struct attribute label = find_attribute(attributes, label_names);
	struct attribute east = find_attribute(attributes, east_names);
	struct attribute north = find_attribute(attributes, north_names);
	g_autoptr(GPtrArray) keys = g_ptr_array_new_with_free_func(g_free);

	for (uint32_t vertex = 0; vertex < igraph_vcount(attributes->graph); vertex++) {
		g_autofree char *number = g_strdup_printf("%u", vertex);
		char *key = g_strstrip(text_of(&id, vertex, number));
		g_autofree char *name = text_of(&label, vertex, key);

		g_ptr_array_add(keys, key);
		network_add_node(network, name, 0);
		network_place(network, vertex, number_of(&east, vertex), number_of(&north, vertex));
	}
	ids_prefer_router_ids(network, (const char *const *)keys->pdata);
}

static bool choose_metric(struct reader *reader, const struct attributes *attributes,
			  struct attribute *metric)
{
	const char *const named[] = { reader->metric, NULL };
	g_autoptr(GString) names = g_string_new(NULL);

	/* This finds nothing when the user asked for hops or geography. */
	*metric = find_attribute(attributes, reader->options->metric ? named : metric_names);
	if (!metric->name && !reader->options->metric)
		*metric = find_attribute(attributes, length_names);
	if (metric->name || !reader->metric)
		return true;
	for (igraph_integer_t at = 0; at < igraph_strvector_size(&attributes->names); at++)
		g_string_append_printf(names, "%s, ", igraph_strvector_get(&attributes->names, at));
	return reader_fail(reader, 0, "edges have no attribute \"%s\"; --metric takes: %.200shops",
			   reader->metric, names->str);
}

static bool read_edges(struct reader *reader, const struct attributes *attributes,
		       const GArray *edge_lines)
{
	const igraph_t *graph = attributes->graph;
	struct attribute attribute;

	if (!choose_metric(reader, attributes, &attribute))
		return false;
	for (uint32_t edge = 0; edge < igraph_ecount(graph); edge++) {
		unsigned int line =
			edge < edge_lines->len ? g_array_index(edge_lines, guint, edge) : 0;
		double value = attribute.name ? number_of(&attribute, edge) : 1;
		uint32_t metric;
		const char *fault = metric_from_number(reader, value, &metric);

		if (fault)
			return reader_fail(
				reader, line,
				"this edge's \"%s\" %s; --metric picks another attribute, or hops",
				attribute.name, fault);
		/* Two routers in one city are 0 km apart, but no IGP link is free. */
		reader->rounded_metrics += !metric;
		network_add_link(reader->network, (uint32_t)IGRAPH_FROM(graph, edge),
				 (uint32_t)IGRAPH_TO(graph, edge), MAX(metric, 1), MAX(metric, 1));
	}
	if (igraph_is_directed(graph) || reader->options->directed)
		pair_directions(reader->network);
	if (attribute.name)
		network_set_metric_source(reader->network, "attribute \"%s\"", attribute.name);
	else
		metrics_use_hops(reader->network, "the file has no metric");
	return true;
}

bool network_from_igraph(struct reader *reader, const igraph_t *graph, const GArray *edge_lines)
{
	struct attributes vertices = { .graph = graph };
	struct attributes edges = { .graph = graph, .of_edges = true };
	bool good;

	if (igraph_strvector_init(&vertices.names, 0) || igraph_strvector_init(&edges.names, 0) ||
	    igraph_vector_int_init(&vertices.types, 0) || igraph_vector_int_init(&edges.types, 0) ||
	    igraph_cattribute_list(graph, NULL, NULL, &vertices.names, &vertices.types,
				   &edges.names, &edges.types))
		return reader_fail(reader, 0, "out of memory");
	read_vertices(reader->network, &vertices);
	good = read_edges(reader, &edges, edge_lines);
	igraph_strvector_destroy(&vertices.names);
	igraph_strvector_destroy(&edges.names);
	igraph_vector_int_destroy(&vertices.types);
	igraph_vector_int_destroy(&edges.types);
	return good;
}
