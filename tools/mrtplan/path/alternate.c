// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts a question to the daemon's planning code, in the daemon's terms. */
#include "tools/mrtplan/path/alternate.h"

/* As much of a topology as choice_make() reads, with the network's indexes. */
static struct topology topology_of(const struct network *network)
{
	struct topology topology = {
		.node_count = network->nodes->len,
		.nodes = g_new0(struct topology_node, network->nodes->len),
		.link_count = network->links->len,
		.links = g_new(struct topology_link, network->links->len),
	};

	for (uint32_t index = 0; index < topology.node_count; index++) {
		const struct node *node = network_node(network, index);

		topology.nodes[index].key.pseudonode = node->is_lan;
		topology.nodes[index].drained = node->drained;
		topology.nodes[index].no_transit = node->overloaded;
	}
	for (uint32_t index = 0; index < topology.link_count; index++) {
		const struct link *link = network_link(network, index);

		topology.links[index] = (struct topology_link){
			.node = { link->ends[0], link->ends[1] },
			.metric = { link->metrics[0], link->metrics[1] },
			.drained = link->drained,
			.ineligible = link->ineligible,
		};
	}
	return topology;
}

static struct choice ask(const struct guide *guide, uint32_t router,
			 const struct choice_request *request)
{
	struct topology topology = topology_of(guide->network);
	struct trees trees = {
		.snapshot = &(struct snapshot){ .topology = &topology, .self = router },
		.graph = guide->graph,
		.workspace = guide->workspace,
		.distances = g_new0(uint64_t *, topology.node_count),
		.crossings = g_new0(bool *, topology.node_count),
	};
	struct choice choice = choice_make(&trees, request);

	for (uint32_t node = 0; node < topology.node_count; node++) {
		free(trees.distances[node]);
		free(trees.crossings[node]);
	}
	g_free(trees.distances);
	g_free(trees.crossings);
	g_free(topology.nodes);
	g_free(topology.links);
	return choice;
}

struct alternate alternate_choose(const struct guide *guide, uint32_t router,
				  const struct neighbour *lost, bool segment)
{
	g_autoptr(GArray) neighbours = guide_neighbours(guide, router);
	g_autofree struct exit *exits = g_new(struct exit, neighbours->len);
	struct choice_request request = {
		.failure = { lost->link, lost->router, segment },
		.owners = &(struct mrt_owner){ .node = guide->destination },
		.owner_count = 1,
		.exits = exits,
		.exit_count = neighbours->len,
		.policy = guide->mrt_only ? POLICY_MRT_ONLY : POLICY_SHORTCUTS_FIRST,
	};
	struct alternate alternate = {
		.choice = { .method = METHOD_NONE, .reason = REASON_NOT_IN_ISLAND },
		.hops = g_array_new(FALSE, FALSE, sizeof(struct neighbour)),
	};

	for (size_t at = 0; at < request.exit_count; at++) {
		const struct neighbour *next = neighbour_at(neighbours, at);

		exits[at] =
			(struct exit){ next->link, next->router, .working = true, .usable = true,
				       .primary = guide_is_primary(guide, router, next) };
	}
	if (workspace_visit(guide->workspace, guide->graph, router, MRT_LOWPOINT))
		alternate.choice = ask(guide, router, &request);
	for (size_t at = 0; at < request.exit_count; at++)
		if (exits[at].chosen)
			g_array_append_vals(alternate.hops, neighbour_at(neighbours, at), 1);
	return alternate;
}

const char *alternate_protection_name(const struct alternate *alternate)
{
	if (alternate->choice.method == METHOD_NONE)
		return "none";
	return alternate->choice.avoids & MRT_AVOIDS_ROUTER ? "node" : "link";
}
