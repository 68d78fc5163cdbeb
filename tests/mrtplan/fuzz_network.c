// SPDX-License-Identifier: GPL-2.0-or-later
/* Fuzzes every reader of mrtplan. The first bytes choose the format, as they do for a user. */
#include <math.h>

#include "tests/fuzz/fuzz.h"
#include "tools/mrtplan/graph.h"
#include "tools/mrtplan/read/read.h"

static void require_printable(const char *text)
{
	FUZZ_REQUIRE(g_utf8_validate(text, -1, NULL));
	for (; *text; text = g_utf8_next_char(text))
		FUZZ_REQUIRE(!g_unichar_iscntrl(g_utf8_get_char(text)));
}

static void require_sound_link(const struct link *link)
{
	for (int side = 0; side < 2; side++) {
		FUZZ_REQUIRE(link->metrics[side] <= LARGEST_METRIC);
		FUZZ_REQUIRE(isfinite(link->capacities[side]) && link->capacities[side] >= 0);
	}
	FUZZ_REQUIRE(isfinite(link->latency) && link->latency >= 0);
	for (const char *const *risk = link->risks; *risk; risk++)
		require_printable(*risk);
}

static void require_sound(const struct network *network)
{
	g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
	struct mrt_graph *graph;

	require_printable(network->metric_source);
	for (uint32_t node = 0; node < network->nodes->len; node++) {
		require_printable(network_name(network, node));
		FUZZ_REQUIRE(g_hash_table_add(names, network_node(network, node)->name));
	}
	for (uint32_t link = 0; link < network->links->len; link++)
		require_sound_link(network_link(network, link));
	/* These abort if libmrt refuses the graph. */
	graph = graph_new(network);
	islands_free(islands_find(graph));
	mrt_graph_free(graph);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const struct read_options choices[] = {
		{ 0 },
		{ .directed = true, .area = "0" },
		{ .metric = "geographic" },
		{ .metric = "delay" },
	};
	g_autoptr(GError) error = NULL;
	struct network *network = network_parse("input", (const char *)data, size,
						&choices[size % 8 < 4 ? size % 4 : 0], &error);

	FUZZ_REQUIRE(!network != !error);
	if (network)
		require_sound(network);
	else
		require_printable(error->message);
	network_free(network);
	return 0;
}
