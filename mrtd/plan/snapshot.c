// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdlib.h>

#include "mrtd/plan/snapshot.h"

static uint64_t owner_digest(const struct topology *topology)
{
	uint64_t digest = 0;

	for (uint32_t i = 0; i < topology->node_count; i++) {
		const struct topology_node *node = &topology->nodes[i];

		if (node->advert && node->advert->exits)
			digest =
				stable_hash_number(digest, node->key.id << 2 | node->advert->exits);
	}
	for (uint32_t i = 0; i < topology->border_count; i++) {
		const struct topology_border *border = &topology->borders[i];

		digest = stable_hash_number(digest, border->asbr);
		digest = stable_hash_number(digest, topology->nodes[border->abr].key.id);
		digest = stable_hash_number(digest, border->cost);
	}
	return digest;
}

struct snapshot *snapshot_new(struct topology *topology, const struct node_key *self)
{
	struct snapshot *snapshot = calloc(1, sizeof(*snapshot));

	if (!snapshot) {
		topology_free(topology);
		return NULL;
	}
	snapshot->references = 1;
	snapshot->topology = topology;
	if (topology_find_node(topology, self) != TOPOLOGY_NONE &&
	    topology_keep_reachable(topology, self)) {
		snapshot->self = topology_find_node(topology, self);
		snapshot->membership = island_judge(topology, snapshot->self);
	}
	if (!snapshot->membership) {
		topology_free(topology);
		free(snapshot);
		return NULL;
	}
	snapshot->graph_digest = topology_graph_digest(topology);
	snapshot->owner_digest = owner_digest(topology);
	for (uint32_t i = 0; i < topology->node_count; i++)
		snapshot->irregular |= topology->nodes[i].irregular;
	snapshot->digest = island_digest(topology, snapshot->membership);
	return snapshot;
}

struct snapshot *snapshot_retain(struct snapshot *snapshot)
{
	snapshot->references++;
	return snapshot;
}

void snapshot_release(struct snapshot *snapshot)
{
	if (!snapshot || --snapshot->references)
		return;
	topology_free(snapshot->topology);
	free(snapshot->membership);
	free(snapshot);
}

const struct advert *snapshot_member_advert(const struct snapshot *snapshot, uint32_t node)
{
	if (node == TOPOLOGY_NONE || snapshot->membership[node] != MEMBERSHIP_OK)
		return NULL;
	return snapshot->topology->nodes[node].advert;
}
