// SPDX-License-Identifier: GPL-2.0-or-later
/* Graphs made by hand. A router's id is its index. */
#ifndef TESTS_LIB_DRAWING_H
#define TESTS_LIB_DRAWING_H

#include "tests/lib/suites.h"

static inline struct mrt_graph *draw_routers(uint32_t count)
{
	struct mrt_graph *graph = mrt_graph_new();

	for (uint32_t id = 0; id < count; id++) {
		struct mrt_node node = { mrt_key_ospf_router(id), MRT_NODE_SUPPORTS_PROFILE,
					 MRT_DEFAULT_ROOT_PRIORITY };

		require_ok(mrt_graph_add_node(graph, &node, NULL));
	}
	return graph;
}

static inline void draw_link(struct mrt_graph *graph, uint32_t from, uint32_t to, uint32_t metric)
{
	struct mrt_link link = { from, to, metric, .reverse_metric = metric };

	require_ok(mrt_graph_add_link(graph, &link, NULL));
}

/* Link N leads from router N to the next. The graph is not yet finished. */
static inline struct mrt_graph *draw_line(uint32_t count, uint32_t metric, bool closed)
{
	struct mrt_graph *graph = draw_routers(count);

	for (uint32_t router = 0; router < count - !closed; router++)
		draw_link(graph, router, (router + 1) % count, metric);
	return graph;
}

static inline struct mrt_workspace *finish_and_compute(struct mrt_graph *graph, uint32_t source,
						       enum mrt_construction construction)
{
	struct mrt_workspace *workspace = mrt_workspace_new();

	require_ok(mrt_graph_finish(graph));
	require_ok(mrt_compute(workspace, graph, source, MRT_NO_INDEX, construction));
	return workspace;
}

static inline void discard(struct mrt_workspace *workspace, struct mrt_graph *graph)
{
	mrt_workspace_free(workspace);
	mrt_graph_free(graph);
}

#endif
