// SPDX-License-Identifier: GPL-2.0-or-later
#include <math.h>

#include "tools/bench/compute-src/bench.h"

#define SEED 7811
#define LARGEST_METRIC 100

static struct topology *topology_new(char *name, uint32_t routers)
{
	struct topology *topology = g_new(struct topology, 1);

	*topology = (struct topology){ name, routers,
				       g_array_new(false, false, sizeof(struct mrt_link)) };
	return topology;
}

void topology_free(struct topology *topology)
{
	g_array_unref(topology->links);
	g_free(topology->name);
	g_free(topology);
}

static void add_link(struct topology *topology, uint32_t from, uint32_t to, uint32_t metric,
		     uint32_t reverse_metric)
{
	struct mrt_link link = { from, to, metric, .reverse_metric = reverse_metric };

	g_array_append_val(topology->links, link);
}

/* A random tree, and then random links, so that nothing lies close together in memory. */
static void add_random_links(struct topology *topology, uint32_t count)
{
	g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
	int routers = topology->routers;

	while (topology->links->len < count) {
		int next = topology->links->len + 1;
		int from = next < routers ? next : g_rand_int_range(random, 0, routers);
		int to = g_rand_int_range(random, 0, MIN(next, routers));
		int metric = g_rand_int_range(random, 1, LARGEST_METRIC + 1);

		if (from != to)
			add_link(topology, from, to, metric, metric);
	}
}

/* With one metric throughout, nearly every destination has several next hops. */
static void add_grid_links(struct topology *topology)
{
	uint32_t width = sqrt(topology->routers);

	for (uint32_t router = 0; router < topology->routers; router++) {
		if (router % width)
			add_link(topology, router - 1, router, 10, 10);
		if (router >= width)
			add_link(topology, router - width, router, 10, 10);
	}
}

struct topology *topology_generate(enum shape shape, uint32_t routers)
{
	static const char *const names[] = { "sparse", "dense", "grid" };
	struct topology *topology =
		topology_new(g_strdup_printf("%s-%u", names[shape], routers), routers);

	if (shape == GRID)
		add_grid_links(topology);
	else
		add_random_links(topology, shape == SPARSE ? routers * 3 / 2 : routers * 10);
	return topology;
}

static void read_link(struct topology *topology, const char *line)
{
	g_auto(GStrv) cells = g_strsplit(line, ",", -1);
	unsigned int width = g_strv_length(cells);
	guint64 values[4] = { 0 };

	for (unsigned int at = 0; at < MAX(width, 3); at++)
		if (at == width || at == G_N_ELEMENTS(values) ||
		    !g_ascii_string_to_unsigned(cells[at], 10, 0, 1 << 24, &values[at], NULL))
			g_error("%s: \"%s\" is not a link", topology->name, line);
	add_link(topology, values[0], values[1], values[2], values[width == 4 ? 3 : 2]);
	topology->routers = MAX(topology->routers, MAX(values[0], values[1]) + 1);
}

struct topology *topology_read(const char *folder, const char *name)
{
	g_autofree char *path = g_strdup_printf("%s/%s.csv", folder, name);
	g_autofree char *text = NULL;
	g_auto(GStrv) lines = NULL;
	struct topology *topology;

	if (!g_file_get_contents(path, &text, NULL, NULL))
		return NULL;
	topology = topology_new(g_strdup(name), 0);
	lines = g_strsplit_set(text, "\r\n", -1);
	for (char **line = lines; *line; line++)
		if (**line)
			read_link(topology, *line);
	return topology;
}

struct mrt_graph *topology_build(const struct topology *topology, uint32_t outsider_step)
{
	struct mrt_graph *graph = mrt_graph_new();

	must(graph ? MRT_OK : MRT_ERROR_MEMORY);
	for (uint32_t router = 0; router < topology->routers; router++) {
		struct mrt_node node = { mrt_key_ospf_router(router), MRT_NODE_SUPPORTS_PROFILE,
					 MRT_DEFAULT_ROOT_PRIORITY };

		if (outsider_step && router % outsider_step == 0)
			node.flags = 0;
		must(mrt_graph_add_node(graph, &node, NULL));
	}
	for (uint32_t link = 0; link < topology->links->len; link++)
		must(mrt_graph_add_link(graph, topology_link(topology, link), NULL));
	must(mrt_graph_finish(graph));
	return graph;
}
