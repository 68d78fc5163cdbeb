// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/lib/transcript.h"

struct scribe {
	struct mrt_workspace *workspace;
	const struct mrt_graph *graph;
	struct sample_prefix prefix;
	struct mrt_proxy proxy;
	enum mrt_status status;
};

/* A sequence is mixed; a set is the sum of its mixed members. */
static uint64_t mix(uint64_t digest, uint64_t value)
{
	digest = ((digest << 23 | digest >> 41) + value + 1) * UINT64_C(0x9e3779b97f4a7c15);
	return digest ^ digest >> 32;
}

static void note(struct scribe *scribe, enum mrt_status status)
{
	if (status != MRT_OK)
		scribe->status = status;
}

static uint64_t of_node(const struct scribe *scribe, uint32_t index)
{
	const struct mrt_node *node = mrt_graph_node(scribe->graph, index);

	return node ? mix(node->key.id, node->key.designated_router) : 0;
}

static uint64_t of_hop(const struct scribe *scribe, struct mrt_next_hop hop)
{
	return mix(mrt_graph_link(scribe->graph, hop.link)->tie_key, of_node(scribe, hop.router));
}

static uint64_t of_hops(const struct scribe *scribe, struct mrt_next_hops set)
{
	uint64_t sum = 0;

	for (uint32_t at = 0; at < set.count; at++)
		sum += of_hop(scribe, set.hops[at]);
	return sum;
}

static uint64_t of_alternate(const struct scribe *scribe, const struct mrt_alternate *alternate)
{
	return mix(mix(alternate->choice, alternate->avoids),
		   of_hops(scribe, alternate->next_hops));
}

static uint64_t of_repair(struct scribe *scribe, const struct mrt_failure *failure)
{
	struct mrt_next_hops all = mrt_adjacencies(scribe->workspace);
	struct mrt_exit exits[all.count];
	struct mrt_repair_request request = { *failure, scribe->prefix.owners, scribe->prefix.count,
					      exits, .exit_count = all.count };
	struct mrt_repair repair;
	uint64_t digest;

	for (uint32_t at = 0; at < all.count; at++)
		exits[at] = (struct mrt_exit){ all.hops[at].link, all.hops[at].router,
					       .working = true, .usable = true };
	note(scribe, mrt_select_repair(scribe->workspace, &request, &repair));
	digest = mix(mix(repair.method, repair.avoids), of_node(scribe, repair.endpoint));
	for (uint32_t at = 0; at < all.count; at++)
		digest += exits[at].chosen ? of_hop(scribe, all.hops[at]) : 0;
	return digest;
}

static uint64_t of_failure(struct scribe *scribe, struct mrt_next_hop hop, bool segment)
{
	struct mrt_failure failure = { hop.link, hop.router, segment };
	struct mrt_alternate alternate;
	struct mrt_endpoint endpoint;
	uint64_t digest = 0;

	for (uint32_t node = 0; node < mrt_graph_node_count(scribe->graph); node++) {
		note(scribe, mrt_select_alternate(scribe->workspace, node, &failure, &alternate));
		digest += mix(of_node(scribe, node), of_alternate(scribe, &alternate));
	}
	note(scribe, mrt_proxy_alternate(scribe->workspace, &scribe->proxy, &failure, &alternate));
	digest = mix(digest, of_alternate(scribe, &alternate));
	note(scribe, mrt_select_endpoint(scribe->workspace, scribe->prefix.owners,
					 scribe->prefix.count, &failure, &endpoint));
	digest = mix(mix(digest, endpoint.reason), of_node(scribe, endpoint.router));
	digest = mix(mix(digest, endpoint.cost), of_alternate(scribe, &endpoint.alternate));
	digest = mix(digest, of_repair(scribe, &failure));
	return mix(mix(digest, of_hop(scribe, hop)), segment);
}

static uint64_t of_prefix(struct scribe *scribe)
{
	struct mrt_workspace *workspace = scribe->workspace;
	const struct sample_prefix *prefix = &scribe->prefix;
	struct mrt_next_hops hops;
	uint64_t digest;

	note(scribe, mrt_prefix_next_hops(workspace, prefix->owners, prefix->count, &hops));
	digest = of_hops(scribe, hops);
	note(scribe, mrt_proxy_attach(workspace, prefix->owners, prefix->count, &scribe->proxy));
	for (enum mrt_color color = MRT_BLUE; color <= MRT_RED; color++) {
		note(scribe, mrt_proxy_next_hops(workspace, &scribe->proxy, color, &hops));
		digest = mix(digest, of_node(scribe, scribe->proxy.attachments[color].router));
		digest = mix(digest, of_hops(scribe, hops));
	}
	return digest;
}

static uint64_t of_destination(const struct scribe *scribe, uint32_t node)
{
	struct mrt_workspace *workspace = scribe->workspace;
	uint64_t digest = mix(of_node(scribe, node), mrt_distance(workspace, node));

	digest = mix(digest, of_hops(scribe, mrt_primary_next_hops(workspace, node)));
	digest = mix(digest, of_hops(scribe, mrt_color_next_hops(workspace, node, MRT_BLUE)));
	return mix(digest, of_hops(scribe, mrt_color_next_hops(workspace, node, MRT_RED)));
}

static uint64_t of_link(const struct scribe *scribe, uint32_t index)
{
	const struct mrt_link *link = mrt_graph_link(scribe->graph, index);
	enum mrt_direction direction = mrt_link_direction(scribe->workspace, index);

	return mix(link->tie_key,
		   (direction & MRT_FORWARD ? of_node(scribe, link->to) : 0) +
			   (direction & MRT_BACKWARD ? of_node(scribe, link->from) : 0));
}

struct transcript transcribe(struct mrt_workspace *workspace, const struct mrt_graph *graph,
			     const struct sample_prefix *prefix, const struct placement *placement)
{
	struct scribe scribe = { workspace, graph, .prefix = *prefix };
	struct mrt_next_hops neighbors = mrt_adjacencies(workspace);
	uint64_t digest = of_node(&scribe, mrt_root(workspace));

	for (uint32_t at = 0; placement && at < prefix->count; at++)
		scribe.prefix.owners[at].node = placement->nodes[prefix->owners[at].node];
	digest += of_prefix(&scribe);
	for (uint32_t node = 0; node < mrt_graph_node_count(graph); node++)
		digest += of_destination(&scribe, node);
	for (uint32_t link = 0; link < mrt_graph_link_count(graph); link++)
		digest += of_link(&scribe, link);
	for (uint32_t at = 0; at < neighbors.count; at++)
		digest += of_failure(&scribe, neighbors.hops[at], false) +
			  of_failure(&scribe, neighbors.hops[at], true);
	return (struct transcript){ scribe.status, digest };
}
